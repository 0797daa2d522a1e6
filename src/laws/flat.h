/* A point's state as a plain array, the way a finite-element code holds it. */
#ifndef LAWS_FLAT_H
#define LAWS_FLAT_H

#include "laws/material.h"

/* The plastic strain (tensor components), epsp_eq, then the internal variables. */
enum { FLAT_INTERNAL = 7 };

static inline int flat_state_size(const Material *material) {
    return FLAT_INTERNAL + material->internal_count;
}

void flat_state_store(const Material *material, const State *state, double *flat);

/* NaN if the parameters have no values at this temperature. */
void flat_stiffness(const Material *material, const double stress[6], const double *flat,
                    double temperature, double stiffness[36]);

/* The update of a point held in Voigt form, from this temperature. With `accuracy` 0 it is one
 * plain step. On failure nothing is changed.
 */
Update flat_update(const Material *material, const Increment *increment, double temperature,
                   double accuracy, double stress[6], double *flat, double tangent[36]);

#endif
