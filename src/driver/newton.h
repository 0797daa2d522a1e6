/* Solves one step under mixed control: finds the strain increment at which six conditions hold. */
#ifndef DRIVER_NEWTON_H
#define DRIVER_NEWTON_H

#include "driver/control.h"
#include "driver/solver.h"
#include "laws/material.h"

/* No gauge reads less than this strain, a nanometre on a specimen of 100 mm. */
#define LEAST_STRAIN 1e-8

typedef struct {
    const Material *material;
    const Control *control;
    TangentKind tangent;
    bool hasty;
    double tolerance;

    double aim; /* a tighter tolerance, pursued while that is quick */
    Counters counters;
    const char *given_up; /* why the law has, in any call; or NULL */

    double largest_stress;      /* of the accepted states; the caller keeps it */
    double modulus;             /* a typical elastic stiffness */
    double stiffest, softening; /* its largest value so far, and its share of that */
    double weight[6];           /* turns the residual of each condition into a strain */

    Tensor open_weight; /* the same, by open condition */

    bool examine; /* the next guess may be right, and yet not the least strain that is */

    /* What the last solve left for the next. */
    bool corrected; /* its guess was off, so the next will want a tangent too */
    bool secant;    /* the law's tangent proved inexact: `jacobian` is carried on instead */
    double unit;    /* the strain that its tolerance was a share of: about the elastic one */
    Tensor residual;
    double slack; /* that residual over the aim */
    System jacobian;
    Factors factors;
} Newton;

typedef enum {
    NEWTON_CONVERGED,
    NEWTON_STALLED, /* no strain nearby meets the conditions, unless by running away */
    NEWTON_LAW_FAILED,
} NewtonStatus;

typedef struct {
    NewtonStatus status;
    Update update; /* from the law, if it failed */
} NewtonResult;

/* Over a step, or per unit of its length. */
typedef struct {
    Tensor stress, strain;
    double epsp_eq;
} Change;

static inline Change change_between(const State *from, const State *to) {
    return (Change){plus(&to->stress, -1, &from->stress), plus(&to->strain, -1, &from->strain),
                    to->epsp_eq - from->epsp_eq};
}

static inline Change change_scaled(double factor, const Change *change) {
    return (Change){scaled(factor, &change->stress), scaled(factor, &change->strain),
                    factor * change->epsp_eq};
}

/* The shortest strain whose quarters a user's law still answers. */
static inline double least_increment(const Newton *newton) {
    return 8 * newton->counters.dead_zone;
}

/* The same for a difference quotient, which needs some digits. */
static inline double least_perturbation(const Newton *newton) {
    return larger(least_increment(newton), 1e2 * newton->counters.noise / newton->modulus);
}

void newton_begin(Newton *newton, const Material *material, const Solver *solver);

/* `to` holds the result only on convergence. Where the conditions leave the strain open, the
 * plastic strain is the least that meets them. */
NewtonResult newton_solve(Newton *newton, const State *from, const Goal *goal, const Tensor *guess,
                          State *to);

/* The correction that the last solve had no need to make. */
Tensor newton_remainder(const Newton *newton);

/* How an elastic material would reach the goal, while its stress relaxes as the law's does. */
Update newton_predict_elastic(Newton *newton, const State *from, const Goal *goal, Change *change);

/* What a step asks of the conditions, as an elastic strain. */
double newton_load(const Newton *newton, const State *from, const Goal *goal);

/* The same for its duration and heat: the stress that the law would lose, or gain, at constant
 * strain. */
double newton_time_load(Newton *newton, const State *from, const Goal *goal);

#endif
