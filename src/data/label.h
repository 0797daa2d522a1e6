/* A number that stands beside a label above a table, as the size of a specimen does. */
#ifndef DATA_LABEL_H
#define DATA_LABEL_H

#include "data/table.h"

/* The result is a column of one value, in the arena. */
bool table_label(const Table *table, Arena *arena, const char *label, Column *found, Error *error);

#endif
