/* The forms of `check`. */
#ifndef PATH_READ_CHECK_H
#define PATH_READ_CHECK_H

#include "path/terms/scope.h"

/* `above` is the stage or the loop that it follows, or NULL. */
bool read_check(Scope *scope, const Statement *statement, const Action *above, Check *check);

#endif
