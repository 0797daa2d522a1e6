/* Six linear conditions A sigma + B epsilon = g, arranged for the Newton loop. Conditions on
 * strain alone are met directly; the loop moves only in the directions that they leave free. */
#ifndef DRIVER_CONTROL_H
#define DRIVER_CONTROL_H

#include "core/linear.h"
#include "core/quantity.h"
#include "laws/law.h"

/* A stage loads a point by six conditions, the temperature, and the externals. */
enum { LOAD_TEMPERATURE = 6, LOAD_EXTERNAL, MAX_LOADS = LOAD_EXTERNAL + MAX_EXTERNALS };

typedef struct {
    LinearForm form[6];
    double stress_size[6], strain_size[6]; /* the sums of |A| and of |B| along each row */

    int fixed_count;
    int fixed[6];   /* the conditions on strain alone */
    Tensor dual[6]; /* the strain that moves one of them by 1, and no other */

    int open_count;
    int open[6];    /* the conditions that involve stress */
    Tensor free[6]; /* an orthonormal basis of the strains that leave `fixed` alone */

    /* The open conditions again, side by side: entry k of each is that of condition open[k]. */
    Tensor by_stress[6], by_strain[6];
    Tensor open_stress_size, open_strain_size; /* the first is 1 past the last */
    bool has_spring;                           /* one of them involves strain too */

    Externals externals;
} Control;

/* Where a step is to end. */
typedef struct {
    double value[MAX_LOADS];
    double elapsed; /* since the stage began */
} Goal;

static inline int control_load_count(const Control *control) {
    return LOAD_EXTERNAL + control->externals.count;
}

/* The present value of a load. */
double control_value(const Control *control, int load, const State *state);

/* With no strain yet. It points into the goal. */
static inline Increment increment_to(const Control *control, const State *from, const Goal *goal) {
    return (Increment){.duration = goal->elapsed - from->elapsed,
                       .heating = goal->value[LOAD_TEMPERATURE] - from->temperature,
                       .externals = control->externals.count > 0 ? &control->externals : NULL,
                       .external = &goal->value[LOAD_EXTERNAL]};
}

/* Within one stage. `end` is filled, for it to point into. */
Increment increment_between(const Control *control, const State *from, const State *to, Goal *end);

/* The index of the first condition that an elastic material could not meet independently of
 * those before it, or -1. */
int control_first_dependent(const LinearForm *forms, int count);

/* The conditions must be independent. */
void control_arrange(Control *control, const LinearForm forms[6]);

/* weight (A D + B), for the open conditions along the free directions. */
void control_jacobian(const Control *control, const Stiffness *tangent, const double weight[6],
                      System *jacobian);

/* Corrects an increment from `strain` so that it meets the conditions on strain. */
static inline void control_impose(const Control *control, const Goal *goal, const Tensor *strain,
                                  Tensor *increment) {
    for (int k = 0; k < control->fixed_count; k++) {
        const Tensor *row = &control->form[control->fixed[k]].strain;
        const double defect =
            (goal->value[control->fixed[k]] - dot(row, strain)) - dot(row, increment);
        *increment = plus(increment, defect, &control->dual[k]);
    }
}

/* How much of each free direction a strain has. */
static inline Tensor control_amounts(const Control *control, const Tensor *strain) {
    Tensor amounts = {{0}};
    for (int j = 0; j < control->open_count; j++)
        amounts.v[j] = dot(&control->free[j], strain);
    return amounts;
}

/* The strain that has these amounts of the free directions. */
static inline Tensor control_strain(const Control *control, const Tensor *amounts) {
    Tensor strain = {{0}};
    for (int j = 0; j < control->open_count; j++)
        strain = plus(&strain, amounts->v[j], &control->free[j]);
    return strain;
}

#endif
