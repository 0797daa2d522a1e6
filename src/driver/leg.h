/* A leg is the straight way to one goal. Positions and lengths along it are fractions of it. */
#ifndef DRIVER_LEG_H
#define DRIVER_LEG_H

#include "driver/control.h"

typedef struct {
    Goal from, to;
    double change[6]; /* of the last leg that was no pause */
    double share;     /* of its stage */
    double done;
    bool moves; /* some condition changes along it */
} Leg;

static inline Goal leg_goal(const Leg *leg, double fraction) {
    if (fraction == 1)
        return leg->to;
    Goal goal;
    for (int i = 0; i < 6; i++)
        goal.value[i] = leg->from.value[i] + fraction * (leg->to.value[i] - leg->from.value[i]);
    goal.elapsed = leg->from.elapsed + fraction * (leg->to.elapsed - leg->from.elapsed);
    return goal;
}

#endif
