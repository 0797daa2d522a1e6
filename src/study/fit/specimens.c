/* Each test is one cluster of a sandwich estimator. Its leverage h on a combination of the unknowns
 * is the share of its specimen's departure that the fit follows, and that the residuals therefore
 * hide: all of it, where a value rests on one specimen. That share is filled in from one variance
 * for all unknowns. */
#include "study/fit/specimens.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <stdlib.h>

/* A test with less leverage than this on a combination says nothing of its specimen's. */
#define LEAST_LEVERAGE 1e-3

/* A modulus that scatters by 8 % goes with an angle that scatters by 1 % of its usual range. */
#define SIZES_PER_RANGE 8

enum { VARIANCE_ITERATIONS = 30 };

/* Unknowns are taken to scatter in proportion to this, which no bounds change. One that belongs to
 * a single test describes its specimen, and has no scatter. */
static double spread_of(const Domain *domain, double t) {
    const Unknown *unknown = domain->unknown;
    const Usual *usual = unknown->usual;
    const double value = domain_value(domain, t);
    if (unknown->test)
        return 0;
    return (usual && !usual->expected.logarithmic && !usual->base
                ? usual->range.high - usual->range.low
                : SIZES_PER_RANGE *
                      hypot(value, domain->bounds.low > 0 && !(usual && usual->range.low <= 0)
                                       ? 0
                                       : domain->knee)) /
           domain_slope(domain, t);
}

/* The combinations in which one test's share of the curvature H is diagonal. */
typedef struct {
    size_t p;
    double spread[MAX_UNKNOWNS]; /* in positions */
    double leverage[MAX_UNKNOWNS];
    Square direction; /* columns v, with v' H v = 1 */
    Square amount;    /* columns H v, which find how much of v a change holds */
    Square scratch;
} Modes;

static bool find_modes(const gsl_matrix *rows, const gsl_matrix *root, Modes *modes) {
    gsl_matrix_view own = square_view(&modes->scratch, modes->p),
                    direction = square_view(&modes->direction, modes->p),
                    amount = square_view(&modes->amount, modes->p);
    gsl_vector_view values = gsl_vector_view_array(modes->leverage, modes->p);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, rows, rows, 0, &own.matrix);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, root, &own.matrix);
    gsl_blas_dtrsm(CblasRight, CblasLower, CblasTrans, CblasNonUnit, 1, root, &own.matrix);
    gsl_eigen_symmv_workspace *solver = gsl_eigen_symmv_alloc(modes->p);
    TRY(solver);
    gsl_eigen_symmv(&own.matrix, &values.vector, &direction.matrix, solver);
    gsl_eigen_symmv_free(solver);
    gsl_matrix_memcpy(&amount.matrix, &direction.matrix);
    gsl_blas_dtrmm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, root, &amount.matrix);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasTrans, CblasNonUnit, 1, root, &direction.matrix);
    for (size_t k = 0; k < modes->p; k++)
        modes->leverage[k] = clamp(modes->leverage[k], 0, 1);
    return true;
}

/* A departure of one unknown moves the fit by h times each mode of it; h of the square is hidden.
 */
static void add_hidden(const Modes *modes, Square *hidden) {
    for (size_t unknown = 0; unknown < modes->p; unknown++) {
        double move[MAX_UNKNOWNS] = {0};
        for (size_t k = 0; k < modes->p; k++) {
            const double size =
                pow(modes->leverage[k], 1.5) * modes->amount.m[unknown][k] * modes->spread[unknown];
            for (size_t j = 0; j < modes->p; j++)
                move[j] += size * modes->direction.m[j][k];
        }
        square_add(hidden, modes->p, 1, move);
    }
}

/* `own` becomes the step from the specimen's own best values to those of the fit. */
static void add_seen(const Modes *modes, const double *pull, Specimens *specimens, double *own) {
    double influence[MAX_UNKNOWNS] = {0};
    for (size_t k = 0; k < modes->p; k++) {
        const double h = modes->leverage[k];
        double along = 0, curvature = 0;
        for (size_t j = 0; j < modes->p; j++) {
            along += modes->direction.m[j][k] * pull[j];
            curvature += pow(modes->amount.m[j][k] * modes->spread[j], 2);
        }
        for (size_t j = 0; j < modes->p; j++) {
            influence[j] += modes->direction.m[j][k] * along;
            own[j] += modes->direction.m[j][k] * along / (h + LEAST_LEVERAGE);
        }
        if (h > LEAST_LEVERAGE && curvature > 0)
            specimens->departure[specimens->departures++] =
                (Departure){pow(along / h, 2) / curvature, 1 - h, h * curvature};
    }
    square_add(&specimens->seen, modes->p, 1, influence);
}

static bool add_specimen(const gsl_matrix *rows, const gsl_matrix *root, double *residuals,
                         Modes *modes, Specimens *specimens) {
    double pull[MAX_UNKNOWNS], own[MAX_UNKNOWNS] = {0};
    TRY(find_modes(rows, root, modes));
    find_pull(rows, residuals, pull);
    add_seen(modes, pull, specimens, own);
    add_hidden(modes, &specimens->hidden);
    for (size_t row = 0; row < rows->size1; row++)
        for (size_t j = 0; j < modes->p; j++)
            residuals[row] -= gsl_matrix_get(rows, row, j) * own[j];
    return true;
}

bool specimens_find(const Objective *objective, const gsl_matrix *jacobian, const gsl_matrix *root,
                    const double *t, double *residuals, Specimens *specimens) {
    const Plan *plan = objective->plan;
    const size_t p = jacobian->size2;
    Modes *modes = calloc(1, sizeof *modes);
    specimens->departure = calloc((size_t)plan->test_count * p, sizeof(Departure));
    bool good = modes && specimens->departure;
    size_t first = 0;
    for (size_t i = 0; good && i < p; i++)
        modes->spread[i] = spread_of(&objective->domain[i], t[i]);
    for (const Test *test = plan->test; good && test < plan->test + plan->test_count; test++) {
        const size_t count = objective_judges(objective, test) ? (size_t)test->residual_count : 0;
        if (test_is_fitted_to(test)) {
            const gsl_matrix_const_view rows =
                gsl_matrix_const_submatrix(jacobian, first, 0, count, p);
            modes->p = p;
            good = add_specimen(&rows.matrix, root, residuals + first, modes, specimens);
        }
        first += count;
    }
    free(modes);
    return good;
}

/* The most likely variance, if each departure has visible * (variance + rest / information). */
double specimens_variance(const Specimens *specimens, double rest) {
    double variance = 1;
    for (int i = 0; i < VARIANCE_ITERATIONS; i++) {
        double sum = 0, weights = 0;
        for (size_t k = 0; k < specimens->departures; k++) {
            const Departure *d = &specimens->departure[k];
            const double blur = rest / d->information, weight = pow(variance + blur, -2);
            sum += weight * (d->square - d->visible * blur);
            weights += weight * d->visible;
        }
        variance = sum > 0 && weights > 0 ? sum / weights : 0;
    }
    return variance;
}
