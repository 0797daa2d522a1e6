/* A material and its state as plain arrays, the way a finite-element code holds them. */
#ifndef LAWS_PROPS_H
#define LAWS_PROPS_H

#include "laws/material.h"

/* PROPS holds the law's parameters in the order of their table, and its `initial` table
 * after them, or after the leading ones. */
enum { MAX_PROPS = 2 * MAX_PARAMETERS };

int props_pack(const Law *law, const Values *values, const Start *start, double *props,
               const char **names);

/* Those past `count` are not given. Fails if there are too many. */
bool props_unpack(const Law *law, const double *props, int count, Values *values, Start *start,
                  Error *error);

/* The plastic strain (tensor components), epsp_eq, then the internal variables. */
enum { FLAT_INTERNAL = 7 };

static inline int flat_state_size(const Material *material) {
    return FLAT_INTERNAL + material->internal_count;
}

void flat_state_store(const Material *material, const State *state, double *flat);

void flat_stiffness(const Material *material, const double stress[6], const double *flat,
                    double temperature, double stiffness[36]);

/* The update of a point held in Voigt form, from this temperature. With `accuracy` 0 it is one
 * plain step. On failure nothing is changed.
 */
Update flat_update(const Material *material, const Increment *increment, double temperature,
                   double accuracy, double stress[6], double *flat, double tangent[36]);

#endif
