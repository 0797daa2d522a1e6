/* The sequence of stages, loops and checks. */
#ifndef PATH_READ_ACTIONS_H
#define PATH_READ_ACTIONS_H

#include "path/terms/scope.h"

bool read_actions(Scope *scope);

#endif
