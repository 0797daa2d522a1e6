/* A leg is the way to one goal, along which no load turns back. Positions and lengths along it are
 * fractions of it. */
#ifndef DRIVER_LEG_H
#define DRIVER_LEG_H

#include "driver/control.h"

/* Corrects the loads that are not straight along a leg. */
typedef struct {
    void (*apply)(const void *context, double fraction, Goal *goal); /* or NULL */
    const void *context;
} Bend;

typedef struct {
    Goal from, to;
    Bend bend;
    double change[MAX_LOADS]; /* of the last leg that was no pause */
    double share;             /* of its stage */
    double done;
    bool moves; /* some condition changes along it */
} Leg;

static inline Goal leg_goal(const Leg *leg, double fraction) {
    if (fraction == 1)
        return leg->to;
    Goal goal;
    for (int i = 0; i < MAX_LOADS; i++)
        goal.value[i] = leg->from.value[i] + fraction * (leg->to.value[i] - leg->from.value[i]);
    goal.elapsed = leg->from.elapsed + fraction * (leg->to.elapsed - leg->from.elapsed);
    if (leg->bend.apply)
        leg->bend.apply(leg->bend.context, fraction, &goal);
    return goal;
}

#endif
