/* The panels of a test's picture: those of its `plot` lines, or those that suit its stages. */
#ifndef PATH_READ_PANELS_H
#define PATH_READ_PANELS_H

#include "path/terms/scope.h"

bool read_panels(Scope *scope);

#endif
