/* Comparisons of one number a test. */
#ifndef PLAN_SINGLES_H
#define PLAN_SINGLES_H

#include "plan/plan.h"

/* The one of `test` that comes from the same line as `single` of `owner`, or -1. */
int single_like(const Test *test, const Test *owner, const Single *single);

/* The same, if they make one misfit: held-out tests have their own. */
int single_peer(const Test *test, const Test *owner, const Single *single);

/* Finds each one's range and peers. */
bool singles_pool(Plan *plan, Error *error);

/* The same again, after tests have been held out or let in. */
void singles_count_peers(Plan *plan);

#endif
