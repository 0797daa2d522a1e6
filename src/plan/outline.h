/* The rows that give a replay its shape. Between them a fit may interpolate. */
#ifndef PLAN_OUTLINE_H
#define PLAN_OUTLINE_H

#include "plan/test.h"

/* For a stage whose series, comparisons and `along` are bound. */
bool outline_bind(Stage *stage, Arena *arena, Error *error);

#endif
