/* The `solver` blocks of a test. */
#ifndef PATH_READ_SOLVER_H
#define PATH_READ_SOLVER_H

#include "path/terms/scope.h"

bool read_solver(Scope *scope);

#endif
