/* The integrator that laws in rate form share. Each gives its rates, and little else. */
#ifndef LAWS_SAND_RATE_FORM_H
#define LAWS_SAND_RATE_FORM_H

#include "laws/law.h"

enum { RATE_TENSORS = 4 };

/* What changes along an increment. Tensor 0 is the stress, and the others are the law's. */
typedef union {
    struct {
        Tensor tensor[RATE_TENSORS];
        double e;
        double floored; /* the strain over which the floor under p has acted */
        double epsp_eq;
        double impossible; /* in a rate: above 0 if the law has none here */
    };
    double v[6 * RATE_TENSORS + 4];
} RatePoint;

typedef struct RateProblem RateProblem;

struct RateProblem {
    const void *law;
    Tensor strain;               /* the whole increment; rates are per unit of it */
    double floor;                /* under p */
    double weight[RATE_TENSORS]; /* on the error of each tensor but the stress; 0 to ignore it */
    bool hasty;
    Tensor *memory; /* for `settle` */
    bool yielding;  /* likewise */

    /* `rate` arrives zeroed. The void ratio and the floor are not the law's business. */
    void (*rates)(const RateProblem *problem, const Tensor *strain, const RatePoint *point,
                  RatePoint *rate);

    /* These two are for a law with modes. A step ends where `event` rises through zero, and
     * `settle` removes the drift and chooses the mode before each step. */
    double (*event)(const RateProblem *problem, const RatePoint *point);
    void (*settle)(RateProblem *problem, RatePoint *point);
};

/* `tangent`, unless NULL, receives that of the rates at the end; but not for a zero increment. */
Update rate_integrate(RateProblem *problem, RatePoint *point, Stiffness *tangent);

/* For the start of a sand. */
bool require_compression(const Material *material, const State *state, Error *error);

#define RATE_FORM_TRAITS                                                                           \
    .rate_form = true, .rough = true, .inexact_tangent = true, .needs_pressure = true

#define FLOOR_REMARK(floor)                                                                        \
    "p has reached its floor, " floor "; the strains from there on depend on that choice"

#endif
