/* Warnings that need the whole of a test, but no run. */
#ifndef PATH_READ_DOUBTS_H
#define PATH_READ_DOUBTS_H

#include "path/terms/scope.h"

void doubt_test(const Scope *scope);

#endif
