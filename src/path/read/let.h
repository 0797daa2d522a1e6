/* `let`: names for values and formulas. */
#ifndef PATH_READ_LET_H
#define PATH_READ_LET_H

#include "path/terms/names.h"
#include "path/terms/term.h"

/* All but those inside a `for`, which are read for each of its values. */
bool read_lets(Scope *scope);
bool read_let(Scope *scope, const Statement *statement);

/* Gives the name at the cursor to a constant. */
bool define_name(Scope *scope, const Cursor *at, const Term *term, Override *override);

/* Reads the formulas that nothing has used, among the names defined after `until`. */
bool check_formulas(Scope *scope, const Name *until);
bool check_shadows(const Scope *scope);

#endif
