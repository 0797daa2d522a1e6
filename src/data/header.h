/* The names and units of a table's columns, from the lines above its data. */
#ifndef DATA_HEADER_H
#define DATA_HEADER_H

#include "data/layout.h"
#include "data/table.h"

bool header_read(const Lines *lines, const Layout *layout, Fields *fields, Table *table,
                 Error *error);

bool header_read_tagged(const Lines *lines, const Layout *layout, Fields *fields, Table *table,
                        Error *error);

#endif
