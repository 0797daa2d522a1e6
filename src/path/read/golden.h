/* `check file`: which columns of an earlier table are compared, and on what scale. */
#ifndef PATH_READ_GOLDEN_H
#define PATH_READ_GOLDEN_H

#include "path/terms/scope.h"

/* For all such checks of the test, once its columns are known. */
bool match_golden(Scope *scope);

#endif
