/* What each row of a comparison weighs, and the range that its misfit is divided by. */
#ifndef PLAN_WEIGHTS_H
#define PLAN_WEIGHTS_H

#include "plan/test.h"

/* `path` is the length of the driven path up to each row. Returns that with the holds added. */
const double *length_with_holds(const Stage *stage, const double *path, Arena *arena, Error *error);

bool weigh(Comparison *comparison, const double *path, Arena *arena, Error *error);

#endif
