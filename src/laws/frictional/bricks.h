/* Small-strain stiffness by bricks (Cudny and Truty, 2020). Each brick is tied to the deviatoric
 * strain by a string, and each that is being dragged takes a step off the shear modulus. */
#ifndef LAWS_FRICTIONAL_BRICKS_H
#define LAWS_FRICTIONAL_BRICKS_H

#include "core/tensor.h"

enum { BRICKS = 10 };

/* The state: the least stiffening so far, then each string as a tensor from its brick to the
 * strain. */
enum { BRICK_STATE = 1 + 6 * BRICKS };

typedef struct {
    double stiffest;       /* G0 / Gur; 0 without bricks */
    double exponent;       /* of the hardening in the least stiffening */
    double length[BRICKS]; /* of the strings, as norms of a deviator */
} Bricks;

Bricks bricks_make(double stiffest, double gamma_07, double exponent);

/* Their means over a step. */
typedef struct {
    double stiffening; /* Gt / Gur */
    double hardening;  /* the factor on both rates of hardening */
} BrickFactors;

BrickFactors bricks_drag(const Bricks *bricks, const Tensor *strain, double state[BRICK_STATE]);

#endif
