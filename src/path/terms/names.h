/* What a name in an expression stands for: a `let`, or a quantity. */
#ifndef PATH_TERMS_NAMES_H
#define PATH_TERMS_NAMES_H

#include "path/terms/scope.h"

typedef struct Name {
    const char *name;
    const Line *line;
    Operation value; /* a constant, or a slot */
    bool is_formula; /* of quantities or columns: its line is read anew wherever it is used */
    Dimension dimension;
    bool raw;           /* its line names a raw unit */
    Override *override; /* or NULL */
    int first_use;      /* a line index, or INT_MAX */
    struct Name *next;
} Name;

/* The `let` that a line sees, or NULL. */
Name *find_name(Scope *scope, const char *name, const Line *from);

/* Whether the clause at the cursor, on either side of its relation, names a raw unit. */
bool names_raw_unit(const Scope *scope, const Cursor *at);

/* Fails, saying why the name at the cursor has no value. `quantities` are allowed there, or not. */
bool reject_name(Scope *scope, const Cursor *at, bool quantities);

#endif
