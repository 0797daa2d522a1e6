/* The rate problem: the strain rate at which a state can follow its conditions. The law is a black
 * box, so it is posed as one very short step, over which the response is linear by pieces. Newton's
 * method finds a solution only from a piece that leads to it, so every side is tried. */
#ifndef DRIVER_RATES_H
#define DRIVER_RATES_H

#include "driver/estimator.h"

typedef enum {
    RATE_BOUNDED,
    RATE_UNBOUNDED, /* there are solutions, but only far away */
    RATE_NONE,
} RateVerdict;

/* A solution is bounded if it is within the accuracy of `from`. It is then in `to`. */
RateVerdict rates_solve(Newton *newton, const Estimator *estimator, const State *from,
                        const Goal *goal, State *to);

#endif
