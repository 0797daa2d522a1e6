/* How far the fitted values would move with other specimens and another miss of the law. All is
 * in positions between the bounds. */
#ifndef STUDY_FIT_COVARIANCE_H
#define STUDY_FIT_COVARIANCE_H

#include "study/fit/objective.h"
#include "study/fit/square.h"

/* The variance of a position that may be anywhere between its bounds. */
#define UNIFORM_VARIANCE (1.0 / 12)

typedef struct {
    size_t p;
    Square inverse; /* of the curvature of the cost */
    Square within;  /* from noise, the law's miss and the expectations */
    Square between; /* from the scatter of the specimens, less what noise explains */
    Square bounds;  /* from what only the bounds hold */
    int tests;
    bool unjudged; /* there are no more measurements than unknowns */
} Covariance;

/* From the residuals and their Jacobian at the minimum. It leaves the series measured. */
bool covariance_find(Objective *objective, const double *t, const double *residuals,
                     const gsl_matrix *jacobian, Covariance *covariance);

/* Half the gradient of the cost of these residuals, and the Gauss-Newton step back from them. */
void covariance_step(const Covariance *covariance, const gsl_matrix *jacobian,
                     const double *residuals, double *pull, double *step);

/* Adds the move of the minimum that such a change of the residuals would cause. */
void covariance_add_shift(Covariance *covariance, const gsl_matrix *jacobian, const double *change);

/* Nine in ten values lie within so many standard deviations, if the deviation itself is known only
 * from the tests of the fit: Student's t. */
double covariance_nine_in_ten(const Covariance *covariance);

/* The variance of a value with this gradient. */
double covariance_of(const Covariance *covariance, const double *gradient);

#endif
