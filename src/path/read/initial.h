/* The `initial` blocks of a test. */
#ifndef PATH_READ_INITIAL_H
#define PATH_READ_INITIAL_H

#include "path/terms/scope.h"

/* Ahead of the rest, for a material that depends on it. */
bool read_initial_temperature(Scope *scope);

bool read_initial(Scope *scope);

#endif
