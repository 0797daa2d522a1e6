/* Writes a path file that fits a law to raw files. What it cannot tell, it marks. */
#ifndef DRAFT_DRAFT_H
#define DRAFT_DRAFT_H

#include "core/error.h"

#include <stdio.h>

bool draft_write(FILE *stream, const char *law_name, char *const *files, int count, Error *error);

#endif
