/* The sets of parameters in a plan, whose tests may each have their own. */
#ifndef STUDY_SETS_H
#define STUDY_SETS_H

#include "plan/plan.h"

bool same_set(const Test *a, const Test *b);

/* Whether no earlier test has its set. */
bool begins_set(const Plan *plan, const Test *test);

int count_sets(const Plan *plan);

#endif
