/* `compare`, in a stage that replays data. */
#ifndef PATH_READ_COMPARE_H
#define PATH_READ_COMPARE_H

#include "path/terms/scope.h"

/* The cursor is past the word. `varies` is set if the measurement depends on a slot. */
bool read_compare(Scope *scope, Cursor *cursor, Stage *stage, bool *varies);

/* A whole line such as `compare max q = entry "Peak"`. */
bool read_single(Scope *scope, Cursor cursor);

#endif
