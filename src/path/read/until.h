/* `until`, in a stage or a loop. */
#ifndef PATH_READ_UNTIL_H
#define PATH_READ_UNTIL_H

#include "path/terms/scope.h"

/* Appends to the list. The cursor is at the word. */
bool read_until(Scope *scope, Cursor *cursor, const Stage *stage, Until **list);

#endif
