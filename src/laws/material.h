/* Making a material from a law, and calling it. Every caller goes through here. */
#ifndef LAWS_MATERIAL_H
#define LAWS_MATERIAL_H

#include "laws/law.h"

/* The built-in laws; ends with NULL. */
extern const Law *const LAWS[];

bool law_find(const char *name, const Law **law, Error *error);

/* Completes `values` with the defaults. */
bool material_prepare(Material *material, const Law *law, Values *values, Integrator integrator,
                      Error *error);

/* What a point starts from. */
typedef struct {
    Tensor stress;
    double temperature;
    double void_ratio; /* 0 if not given */
    Values values;     /* for the law's `initial` table */
} Start;

/* For the law's `initial` table, with the void ratio if that has it. */
Values start_values(const Law *law, const Start *start);

/* The relative noise in the stress of an update, with a margin: what a solver can ask for. */
static inline double material_precision(const Material *material) {
    return material->traits.rough ? 1e-8 : 1e-12;
}

/* Refuses a stress outside the yield surface. */
bool material_start(const Material *material, const Start *start, State *state, Error *error);

/* Never succeeds with a stress or variable that is not finite. `tangent` may be NULL. */
Update material_update(const Material *material, const State *old, const Increment *increment,
                       State *new, Stiffness *tangent);

/* The same with the law's own tangent, which its traits may say is inexact or missing. */
Update material_try(const Material *material, const State *old, const Increment *increment,
                    State *new, Stiffness *tangent);

/* Repeats an increment that stands, for a law that keeps history, and tells it so. */
void material_commit(const Material *material, const State *old, const Increment *increment);

/* Forward differences round an update that gave `new`. It costs six more updates. No
 * perturbation is shorter than `least`. */
Update material_numerical_tangent(const Material *material, const State *old,
                                  const Increment *increment, const State *new, double least,
                                  Stiffness *tangent);

/* For a law that tells them. */
Elasticity material_elasticity(const Material *material, const State *state);

/* The stiffness for unloading. A law that does not give it is probed with small increments of both
 * signs, no shorter than `least`. */
Update material_elastic_stiffness(const Material *material, const State *state,
                                  const Increment *increment, double least, Stiffness *stiffness);

#endif
