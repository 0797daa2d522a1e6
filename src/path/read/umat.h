/* The settings of `material umat`. */
#ifndef PATH_READ_UMAT_H
#define PATH_READ_UMAT_H

#include "path/terms/scope.h"

/* The cursor is at the name of the file. */
bool read_umat(Scope *scope, const Statement *statement, Cursor *cursor);

/* The line `orientation = ...` of any law of the user's. */
bool read_orientation(Scope *scope, Cursor cursor);

#endif
