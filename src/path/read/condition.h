/* The lines of a stage that load it: conditions, the temperature, and externals. */
#ifndef PATH_READ_CONDITION_H
#define PATH_READ_CONDITION_H

#include "path/terms/term.h"

typedef struct {
    Condition given[7]; /* a seventh, to be refused by name */
    Term left[7];
    int count;
    const Line *field[1 + MAX_EXTERNALS];
    bool varies;
} Loads;

bool read_load(Scope *scope, Cursor *cursor, Loads *loads, Stage *stage);

#endif
