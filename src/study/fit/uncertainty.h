/* What is known of each fitted value, and of the curves that follow from them. */
#ifndef STUDY_FIT_UNCERTAINTY_H
#define STUDY_FIT_UNCERTAINTY_H

#include "study/fit/covariance.h"

/* Fills the estimates, bands and predictions of the fit. */
void estimate_uncertainty(Objective *objective, const Candidate *best, Fit *fit);

/* band.c: for the tests of the objective, from its residuals and Jacobian; then for the others. */
void find_bands(const Objective *objective, const double *t, const double *residuals,
                const gsl_matrix *jacobian, const Covariance *covariance, Fit *fit);

#endif
