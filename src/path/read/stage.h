/* The lines of a `stage`. */
#ifndef PATH_READ_STAGE_H
#define PATH_READ_STAGE_H

#include "path/terms/scope.h"

bool read_stage(Scope *scope, const Statement *statement, bool in_loop, Stage *stage);

#endif
