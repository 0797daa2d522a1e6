/* Small symmetric matrices, with a row for each unknown. */
#ifndef STUDY_FIT_SQUARE_H
#define STUDY_FIT_SQUARE_H

#include "plan/plan.h"

#include <gsl/gsl_matrix.h>

typedef struct {
    double m[MAX_UNKNOWNS][MAX_UNKNOWNS];
} Square;

static inline gsl_matrix_view square_view(Square *square, size_t p) {
    return gsl_matrix_view_array_with_tda(square->m[0], p, p, MAX_UNKNOWNS);
}

/* Adds factor * vector * vector'. */
static inline void square_add(Square *square, size_t p, double factor, const double *vector) {
    for (size_t i = 0; i < p; i++)
        for (size_t j = 0; j < p; j++)
            square->m[i][j] += factor * vector[i] * vector[j];
}

/* vector' * square * vector. */
static inline double square_along(const Square *square, size_t p, const double *vector) {
    double sum = 0;
    for (size_t i = 0; i < p; i++)
        for (size_t j = 0; j < p; j++)
            sum += vector[i] * square->m[i][j] * vector[j];
    return sum;
}

/* J' * residuals. */
static inline void find_pull(const gsl_matrix *J, const double *residuals, double *pull) {
    memset(pull, 0, J->size2 * sizeof *pull);
    for (size_t row = 0; row < J->size1; row++)
        for (size_t j = 0; j < J->size2; j++)
            pull[j] += gsl_matrix_get(J, row, j) * residuals[row];
}

#endif
