/* The exact return to a Mohr-Coulomb pyramid with a tension cut-off, in principal stresses
 * s0 >= s1 >= s2. Its faces are f = si - sj + (si + sj) sin phi - strength, and si - tension. */
#ifndef LAWS_FRICTIONAL_PYRAMID_H
#define LAWS_FRICTIONAL_PYRAMID_H

#include "laws/elasticity.h"

typedef struct {
    Elasticity elasticity;
    double sin_phi, sin_psi;
    double strength;  /* 2 c cos phi */
    double hardening; /* the slope of the strength with the slip */
    double tension;   /* may be infinite */
} Pyramid;

typedef enum { FACE_02, FACE_12, FACE_01, CUT_0, CUT_1, CUT_2 } Face;

typedef struct {
    double stress[3];
    double slip; /* the sum of the multipliers of the frictional faces */
    bool at_apex;
    int count; /* of active faces; 0 when elastic or at the apex */
    Face face[3];
    double multiplier[3];
    double normal[3][3]; /* of each active face */
    double relax[3][3];  /* D times its flow direction */
    Matrix3 inverse;     /* of normal . relax + hardening */
} PyramidReturn;

/* A small change in what a return was given. */
typedef struct {
    double strain[3];
    double strength;
    double sin_phi, sin_psi;
} PyramidChange;

/* The largest of the yield functions. */
double pyramid_excess(const Pyramid *pyramid, const double stress[3]);

/* False if no set of faces has a solution, which takes a softening steeper than the elasticity. */
bool pyramid_return(const Pyramid *pyramid, const double trial[3], PyramidReturn *result);

/* Writes the first-order change of the stress, and returns that of the slip. */
double pyramid_respond(const Pyramid *pyramid, const PyramidReturn *result,
                       const PyramidChange *change, double stress[3]);

static inline bool pyramid_yielded(const PyramidReturn *result) {
    return result->count > 0 || result->at_apex;
}

#endif
