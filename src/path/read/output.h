/* The `output` blocks of a test. */
#ifndef PATH_READ_OUTPUT_H
#define PATH_READ_OUTPUT_H

#include "path/terms/scope.h"

bool read_output(Scope *scope);

#endif
