/* One iterate of Newton's method: the law's answer to a strain increment, the residual of the
 * conditions, and its derivative. Private to the solver of one step. */
#ifndef DRIVER_ITERATE_H
#define DRIVER_ITERATE_H

#include "driver/newton.h"

/* Stiffnesses below these shares of the elastic one are the noise of a zero. */
#define EXACT_CUTOFF 1e-11
#define DIFFERENCED_CUTOFF 1e-7

typedef struct {
    Newton *newton;
    const State *from;
    const Goal *goal;
    State *to;
    Tensor wanted; /* the goal of each open condition */
    double guess_size;
    double least_stress; /* under the stress that the tolerance is a share of */

    Increment increment;
    Stiffness tangent;
    bool has_tangent;
    Tensor residual; /* weighted, by open condition */
    double size;
    double excess; /* the largest relative residual, beyond rounding */
    Update update;

    bool factorised; /* in this solve */
    bool difference; /* take the next tangent from differences */
    int escapes;
} Iterate;

static inline bool iterate_converged(const Iterate *it) {
    return it->excess <= it->newton->tolerance;
}

/* What the tolerance is a share of. A stress near zero is met to a part of the largest so far; but
 * to its own size where the stiffness vanishes with it, or the strain would be arbitrary. The last
 * floor keeps the finest tolerance above the rounding of the total strain. */
static inline double stress_to_meet(const Newton *newton, const State *state) {
    const double own = larger(largest_component(&state->stress),
                              1e-2 * newton->largest_stress * newton->softening);
    return larger(own, newton->modulus * (1e-3 * largest_component(&state->strain) + LEAST_STRAIN));
}

/* False if the law refuses. */
bool iterate_evaluate(Iterate *it, const Tensor *strain, bool with_tangent);

/* Weighs the conditions by the law's moduli at the start of the step, if it tells them. */
void iterate_reweigh(Iterate *it);

/* Brings newton->jacobian to this iterate, and factorises it. */
bool iterate_linearise(Iterate *it);

/* The same, if this solve has not done so and it costs no call of the law. */
void iterate_keep_tangent(Iterate *it);

/* After a move, for a law whose tangent is in doubt. */
void iterate_judge_tangent(Iterate *it, const Tensor *move, const Tensor *old_residual);

bool tangent_is_doubted(const Newton *newton);
double rank_cutoff(const Iterate *it);
Tensor system_times(const System *system, const Tensor *x);

/* elastic.c */
void set_modulus(Newton *newton, double modulus);
Update elastic_tangent(Newton *newton, const State *from, double duration, Stiffness *stiffness);

#endif
