/* The `initial` blocks of a test. */
#ifndef PATH_READ_INITIAL_H
#define PATH_READ_INITIAL_H

#include "path/terms/scope.h"

bool read_initial(Scope *scope);

#endif
