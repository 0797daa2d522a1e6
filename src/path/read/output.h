/* The `output` blocks of a test. */
#ifndef PATH_READ_OUTPUT_H
#define PATH_READ_OUTPUT_H

#include "path/terms/scope.h"

/* All but the columns, which depend on what the rest of the test uses. */
bool read_output(Scope *scope);
bool read_columns(Scope *scope);

#endif
