/* Whether a user's law can follow the components that a stage moves. */
#ifndef PLAN_COMPONENTS_H
#define PLAN_COMPONENTS_H

#include "plan/test.h"

/* `moved` has a bit for each component that the stages above have moved, and gains this one's. */
bool check_components(const Test *test, const Stage *stage, unsigned *moved, Error *error);

#endif
