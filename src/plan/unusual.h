/* Warnings for parameters that lie outside the ranges and ratios of real materials. */
#ifndef PLAN_UNUSUAL_H
#define PLAN_UNUSUAL_H

#include "plan/plan.h"

/* Of the values that are `fitted`, or else of those that are typed. */
void doubt_unusual(Plan *plan, const Test *test, bool fitted);

/* Zero and the law's default switch a mechanism off, which is never unusual. */
bool may_be_unusual(const Test *test, int parameter);

#endif
