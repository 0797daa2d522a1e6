/* Estimates the error of a step. This is the error model; docs/accuracy.md says it at length.
 *
 * Differences of stress, strain and epsp_eq are measured in the maximum norm, each over its scale:
 * the largest value among the accepted states and the step's end, or the strain that the stage is
 * sure to impose, and never less than LEAST_STRAIN or its elastic stress. A step passes two tests.
 *
 * Its bend, the distance of its end from the line of the step before, is within the accuracy. So
 * the path is within the accuracy of its chords, corners included.
 *
 * Its local error is within its share of the stage's budget. A step is of first order, so that
 * error is bounded by the bend, and measured by step doubling where the bound will not do. Errors
 * of first order add up, so a step may spend its share of the stage (error per unit step). After
 * doubling, local extrapolation leaves an error of the next order, and the sum of those is in
 * proportion to the error of one step: that step may spend the whole budget (error per step).
 * So may an error that the next step takes back, as when a user's law lags by one increment. */
#ifndef DRIVER_ESTIMATOR_H
#define DRIVER_ESTIMATOR_H

#include "driver/leg.h"
#include "driver/newton.h"

/* The local error over its bound, as step doubling last measured it. */
typedef struct {
    int steps_left;
    double ratio;
    double bend, share; /* of that step */
} ErrorConstant;

typedef struct {
    double accuracy;
    const Material *material;
    Scale scale;
    double budget, extrapolated_budget; /* of this stage */
    double total;                       /* of the local errors so far */
    ErrorConstant constant;
    State *middle, *fine; /* scratch */
} Estimator;

/* A step that has been solved. */
typedef struct {
    const State *from;
    State *to;
    const Leg *leg;
    double end;        /* along the leg, from its `done` */
    double share;      /* of the stage */
    Change line;       /* where the step before it points */
    double line_share; /* the share of that step; 0 if the line is a mere guess */
} Step;

/* The first two are over what is allowed: a step passes if neither is above 1. */
typedef struct {
    double bend, error;
    double spent; /* the local error over the stage's whole budget */
} StepError;

void estimator_begin(Estimator *estimator, const Material *material, double accuracy,
                     State scratch[2]);

/* `number` counts from 1; `strain` is the largest that the stage is sure to impose. */
void estimator_begin_stage(Estimator *estimator, long number, double strain);

static inline void estimator_accept(Estimator *estimator, const State *state) {
    estimator->scale.stress = larger(estimator->scale.stress, largest_component(&state->stress));
    estimator->scale.strain = larger(estimator->scale.strain, largest_component(&state->strain));
}

/* About how far the results may be from exact: nothing on a path that the law follows exactly. */
double estimator_uncertainty(const Estimator *estimator);

/* In the norm of the error model, for a step that ends at `b`. */
double estimator_distance(const Estimator *estimator, const Newton *newton, const State *a,
                          const State *b);

/* If the step passes, step->to may be replaced by a better state, and the old one kept as scratch.
 */
StepError estimator_judge(Estimator *estimator, Newton *newton, Step *step);

#endif
