/* The value of a parameter or a `let`: as the file gives it, fitted, or set from the command line.
 */
#ifndef PATH_TERMS_SETTABLE_H
#define PATH_TERMS_SETTABLE_H

#include "path/terms/term.h"

Override *find_override(const Scope *scope, const char *name);

/* From `override` if there is one, else from the cursor. `unknown` is NULL unless it is fitted. */
bool parse_settable(Scope *scope, Cursor *cursor, Allowed allowed, const char *name,
                    Override *override, Term *term, Unknown **unknown);

#endif
