/* f = sqrt(3/2) |s - X| - R(a), with linear and Voce hardening in R, and linear and Chaboche parts
 * in X. */
#ifndef LAWS_METAL_VON_MISES_H
#define LAWS_METAL_VON_MISES_H

#include "laws/law.h"

enum { MAX_PARTS = 4 };

/* The internal variables: X as tensor components, R, then each Chaboche part in Mandel form. */
enum { BACK_STRESS = 0, RADIUS = 6, PARTS = 7 };

typedef struct {
    Elasticity elasticity;
    double sigma_y, H_iso, Q, b, H_kin;
    int parts;
    double C[MAX_PARTS], gamma[MAX_PARTS];
} VonMises;

static inline Tensor relative_stress(const Tensor *stress, const State *state) {
    const Tensor back = stress_from_voigt(&state->internal[BACK_STRESS]);
    const Tensor relative = plus(stress, -1, &back);
    return deviator(&relative);
}

Update von_mises_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent);

#endif
