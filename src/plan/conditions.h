/* From a kind of stage and the user's conditions to six independent ones. */
#ifndef PLAN_CONDITIONS_H
#define PLAN_CONDITIONS_H

#include "plan/test.h"

/* The left side as a form plus a constant; fails if it is none. */
bool condition_linearise(const Condition *condition, LinearForm *form, double *constant,
                         Error *error);

/* Sets the stage's control, its loads, and what describes it. */
bool conditions_bind(Stage *stage, double K_water, Error *error);

#endif
