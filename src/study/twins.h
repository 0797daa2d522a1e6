/* The same strain increments, given to a point and to its twins: one rotated, one with its axes
 * renamed, one in other units. */
#ifndef STUDY_TWINS_H
#define STUDY_TWINS_H

#include "laws/material.h"

typedef enum {
    AUDIT_ADMISSIBLE,
    AUDIT_TANGENT,
    AUDIT_ROTATION,
    AUDIT_PERMUTATION,
    AUDIT_UNITS,
    AUDIT_REFINEMENT,
    AUDIT_PROPERTIES,
} Property;

typedef struct {
    long samples;
    double worst, allowed;
    long step;
    const char *skipped; /* why it cannot be tested, or NULL */
} Trial;

typedef struct {
    Material material;
    Matrix3 rotation;
    double factor; /* on stresses */
    bool alive;
    State state;
    double list[MAX_LIST];
} Twin;

enum { TWIN_PLAIN, TWIN_ROTATED, TWIN_PERMUTED, TWIN_SCALED, TWINS };

typedef struct {
    Twin twin[TWINS];
    Trial *trial;
    double largest_stress;
    unsigned seed;
} Twins;

/* `trial` receives the first five properties. */
bool twins_begin(Twins *twins, const Material *material, const Values *values, const Start *start,
                 Trial *trial, Error *error);

void twins_begin_stage(Twins *twins);

/* Returns false, with nothing moved, if the law refuses the increment. */
bool twins_advance(Twins *twins, const Increment *increment, long step, bool test_tangent);

void trial_add(Trial *trial, double error, long step);

#endif
