/* Cam-Clay and CASM differ only in the shape of the surface and in the flow rule. Here p and
 * volume strains are positive in compression, q is the von Mises stress, and eta = q / p. */
#ifndef LAWS_CLAY_CLAY_H
#define LAWS_CLAY_CLAY_H

#include "laws/law.h"

typedef enum { SHAPE_ELLIPSE, SHAPE_CASM } ClayShape;

typedef struct {
    ClayShape shape;
    double lambda, kappa, M;
    double log_r, n;
    double G;             /* if constant */
    double shear_ratio;   /* G / K otherwise */
    double mu, tau;       /* of creep */
    bool constant_volume; /* the moduli use the initial 1 + e */
} Clay;

/* The internal variables. Two have no name: 1 + e, and ln(yield_ratio) after the last flow. */
enum { CLAY_PC, CLAY_YIELD_RATIO, CLAY_VOLUME, CLAY_DRIFT, CLAY_INTERNAL_COUNT };

/* A function of eta and its derivative. */
typedef struct {
    double value, slope;
} Sloped;

/* ln(pc / p) on the surface, and its inverse. */
Sloped clay_surface(const Clay *clay, double eta);
double clay_surface_eta(const Clay *clay, double log_ratio);

/* The plastic volume and shear strains are in the ratio of these two. */
Sloped clay_flow_volume(const Clay *clay, double eta);
Sloped clay_flow_shear(const Clay *clay, double eta);

/* The pc that would put a stress on the surface. */
double clay_pc_through(const Clay *clay, const Tensor *stress);

Elasticity clay_moduli(const Clay *clay, double volume, double p);

/* Backward Euler. With `elastic` the surface is ignored. */
Update clay_implicit(const Clay *clay, const State *old, const Tensor *strain, bool elastic,
                     State *new, Stiffness *tangent);

/* The same for Cam-Clay that creeps. */
Update clay_creep(const Clay *clay, const State *old, const Increment *increment, State *new,
                  Stiffness *tangent);

/* The integrators that do not return to the surface. They give no tangent. */
Update clay_uncorrected(const Clay *clay, Integrator integrator, const State *old,
                        const Tensor *strain, State *new);

#endif
