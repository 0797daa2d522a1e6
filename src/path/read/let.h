/* `let` */
#ifndef PATH_READ_LET_H
#define PATH_READ_LET_H

#include "path/terms/scope.h"

bool read_lets(Scope *scope);

/* After all else of the test is read. */
bool check_shadows(const Scope *scope);

#endif
