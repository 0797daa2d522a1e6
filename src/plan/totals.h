/* What follows from a whole test: its counts, and whether its parts suit its material. */
#ifndef PLAN_TOTALS_H
#define PLAN_TOTALS_H

#include "plan/test.h"

/* `before` is the test above it, or NULL. */
bool totals_bind(Test *test, const Test *before, Arena *arena, Error *error);

#endif
