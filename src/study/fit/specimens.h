/* The scatter between specimens: the part of each test's residuals that other values of the
 * unknowns would remove. */
#ifndef STUDY_FIT_SPECIMENS_H
#define STUDY_FIT_SPECIMENS_H

#include "study/fit/objective.h"
#include "study/fit/square.h"

/* How far one specimen lies from the fit, in one combination of the unknowns. */
typedef struct {
    double square;      /* of that distance, in spreads */
    double visible;     /* the share of its variance that the fit has not taken up */
    double information; /* the curvature that its test gives to the cost */
} Departure;

typedef struct {
    Square seen;   /* the covariance of the unknowns, from the departures that the residuals show */
    Square hidden; /* and from those that the fit has followed, if each scatters by its spread */
    Departure *departure; /* to be freed */
    size_t departures;
} Specimens;

/* Into zeroed `specimens`. `root` is the Cholesky factor of the curvature of the cost. The scatter
 * is taken out of `residuals`. */
bool specimens_find(const Objective *objective, const gsl_matrix *jacobian, const gsl_matrix *root,
                    const double *t, double *residuals, Specimens *specimens);

/* The variance from specimen to specimen, in spreads and pooled over all unknowns. `rest` is the
 * variance that is left in the residuals. */
double specimens_variance(const Specimens *specimens, double rest);

#endif
