/* The material block of a draft: what each law frees, and the reading that it starts from. */
#ifndef DRAFT_RECIPE_H
#define DRAFT_RECIPE_H

#include "draft/record.h"
#include "laws/law.h"

#include <stdio.h>

/* No path file takes this for a value. */
#define MARK "???"

void write_material(FILE *stream, const Law *law, const double reading[READINGS], bool has_units);

#endif
