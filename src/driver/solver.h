/* The settings of the driver, and its counts. */
#ifndef DRIVER_SOLVER_H
#define DRIVER_SOLVER_H

#include "core/tensor.h"

typedef enum { TANGENT_CONSISTENT, TANGENT_NUMERICAL, TANGENT_ELASTIC } TangentKind;

typedef struct {
    double accuracy;  /* 0 takes the stated steps */
    double tolerance; /* 0 leaves it to the law's precision */
    TangentKind tangent;
    bool hasty; /* for a fit's search: it is content with HASTY_TOLERANCE, and gives up soon */
} Solver;

#define DEFAULT_ACCURACY 1e-3

/* So many `edges` are no accident. */
enum { ALONG_AN_EDGE = 2 };

typedef struct {
    long substeps;
    long iterations;
    long law_calls;
    long jumps;        /* of a user's law, that were passed */
    Tensor first_jump; /* the strain there */
    double largest_jump;
    long edges;        /* steps that ended right on a jump */
    Tensor last_edge;  /* the strain there */
    double dead_zone;  /* a user's law ignores strain increments below this */
    double noise;      /* and its stress scatters by this much */
    long coarse_steps; /* that could not be shortened, for the dead zone */
} Counters;

/* Sizes that errors are measured against. */
typedef struct {
    double stress, strain;
} Scale;

#endif
