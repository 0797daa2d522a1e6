/* f = sqrt(3/2) |s - X| - R(a), with linear and Voce hardening or a curve in R, and linear and
 * Chaboche parts in X. With viscosity, da/dt = (f / sigma_v)^n_v. */
#ifndef LAWS_METAL_VON_MISES_H
#define LAWS_METAL_VON_MISES_H

#include "laws/law.h"

enum { MAX_PARTS = 4 };

/* The internal variables: X as tensor components, R, then each Chaboche part in Mandel form. */
enum { BACK_STRESS = 0, RADIUS = 6, PARTS = 7 };

typedef struct {
    Elasticity elasticity;
    double sigma_y, H_iso, Q[2], b[2], H_kin;
    double sigma_v, n_v; /* 0 without viscosity */
    const double *curve;
    int points;
    int parts;
    double C[MAX_PARTS], gamma[MAX_PARTS];
    bool strain_like; /* a part is kept over its C, as that may change */
} VonMises;

static inline Tensor relative_stress(const Tensor *stress, const State *state) {
    const Tensor back = stress_from_voigt(&state->internal[BACK_STRESS]);
    const Tensor relative = plus(stress, -1, &back);
    return deviator(&relative);
}

/* R, and its slope. */
double von_mises_radius(const VonMises *law, double a, double *slope);

Update von_mises_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent);

#endif
