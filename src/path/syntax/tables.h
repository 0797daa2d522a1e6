/* How a line names a table, and a column of it. */
#ifndef PATH_SYNTAX_TABLES_H
#define PATH_SYNTAX_TABLES_H

#include "path/syntax/source.h"

/* Reads `sheet "Test 1"`, `group "CONS"` or `table 2` if it is there, and opens that. */
const Table *source_table(Source *source, const char *file, Cursor *cursor);

/* A name in quotes, or a number. */
bool parse_column_name(Cursor *cursor, const Table *table, int *index);

#endif
