/* Hardening Soil, after Schanz, Vermeer and Bonnier (1999).
 *
 * The shear surfaces of the three principal pairs form a Mohr-Coulomb pyramid whose friction is
 * mobilised by u = q / qa. Solved for u, the published yield function is u = U(sigma_3, gamma_p),
 * and failure is u = Rf. */
#ifndef LAWS_FRICTIONAL_HARDENING_SOIL_H
#define LAWS_FRICTIONAL_HARDENING_SOIL_H

#include "laws/frictional/bricks.h"
#include "laws/frictional/pyramid.h"
#include "laws/law.h"

typedef struct {
    Elasticity unloading; /* at the reference stress, as are the next two */
    double Ei, Eur;
    double m, Rf;
    double attraction; /* c cot phi */
    double reference;  /* p_ref + attraction */
    double sin_phi, sin_cv;
    double asymptote; /* qa / (sigma_3 + attraction) */
    double tension;
    double alpha, cap_modulus; /* the cap is (q / alpha)^2 + p^2 = pc^2 */
    double uniaxial_p;         /* p / pc where q = 3 p */
    Bricks bricks;
} HardeningSoil;

enum { SOIL_PC, SOIL_GAMMA, SOIL_BRICKS };

/* U and its derivatives. */
typedef struct {
    double u, by_confinement, by_gamma;
} Mobilisation;

/* `confinement` is sigma_3 + attraction, in compression. */
Mobilisation soil_mobilisation(const HardeningSoil *soil, double confinement, double gamma);

/* The pyramid for a mobilisation u; `rate`, unless NULL, receives its derivative by u. */
Pyramid soil_pyramid(const HardeningSoil *soil, double u, PyramidChange *rate);

/* The factor on a reference modulus at a compressive stress. */
static inline double soil_stiffening(const HardeningSoil *soil, double stress) {
    return power_law((stress + soil->attraction) / soil->reference, soil->m);
}

static inline double soil_cap_size(const HardeningSoil *soil, double p, double q) {
    return sqrt(q * q / (soil->alpha * soil->alpha) + p * p);
}

/* Without the small-strain stiffness. */
Elasticity soil_elasticity(const Material *material, const State *state);
Update soil_update(const Material *material, const State *old, const Increment *increment,
                   State *new, Stiffness *tangent);

#endif
