/* The sandwich rule, inverse * meat * inverse, with a meat for each source of error: noise, the
 * law's miss, the expectations and the bounds. The scatter of the specimens is added to these. */
#include "study/fit/covariance.h"

#include "study/fit/specimens.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>

/* A combination with less than this of an unknown's squared effect is lost in the error of the
 * differences; and so is a variance of the residuals below the second. */
#define NULL_DIRECTION 1e-9
#define LEAST_NOISE 1e-10

typedef struct {
    Objective *objective;
    const gsl_matrix *J;
    const double *t;
    size_t p;
    double *rest; /* the residuals, less the scatter of each specimen */
    double hold[MAX_UNKNOWNS];
    Square root; /* the Cholesky factor of the curvature */
    Square meat, noise, from_noise, scratch;
    Specimens specimens;
} Workspace;

static const double *row_of(const gsl_matrix *J, size_t row) {
    return gsl_matrix_const_ptr(J, row, 0);
}

static double mean_variance(const Objective *objective) {
    double sum = 0, count = 0;
    for (const Series *s = objective->series; s < objective->series + objective->series_count;
         s++) {
        sum += series_weight(s) * s->emphasis * s->emphasis * series_variance(s);
        count += series_weight(s) > 0;
    }
    return larger(sum / count, LEAST_NOISE);
}

static bool has_expectation(const Workspace *w, size_t i) {
    return gsl_matrix_get(w->J, w->objective->measurements + i, i) != 0;
}

/* Of a position, before the tests are heard. */
static double variance_before(const Workspace *w, size_t i) {
    return has_expectation(w, i)
               ? w->objective->unit /
                     pow(gsl_matrix_get(w->J, w->objective->measurements + i, i), 2)
               : UNIFORM_VARIANCE;
}

/* The bounds hold each unknown as a wide expectation would. So one that the tests leave free has a
 * finite error, and passes to the others only what its range allows. */
static bool invert(Workspace *w, Covariance *covariance) {
    const double held = mean_variance(w->objective) / UNIFORM_VARIANCE;
    gsl_matrix_view root = square_view(&w->root, w->p),
                    inverse = square_view(&covariance->inverse, w->p);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, w->J, w->J, 0, &root.matrix);
    double stiffest =
        0; /* of the expected ones, which are held in the ratio of their expectations */
    for (size_t i = 0; i < w->p; i++)
        stiffest = has_expectation(w, i) ? larger(stiffest, w->root.m[i][i] * variance_before(w, i))
                                         : stiffest;
    for (size_t i = 0; i < w->p; i++) {
        w->hold[i] = has_expectation(w, i) ? NULL_DIRECTION * stiffest / variance_before(w, i)
                                           : NULL_DIRECTION * w->root.m[i][i] + held;
        w->root.m[i][i] += w->hold[i];
    }
    TRY(gsl_linalg_cholesky_decomp1(&root.matrix) == GSL_SUCCESS);
    covariance->inverse = w->root;
    return gsl_linalg_cholesky_invert(&inverse.matrix) == GSL_SUCCESS;
}

static void add_noise(Workspace *w, const Series *series) {
    for (long row = 0; row < series->rows; row++)
        square_add(&w->noise, w->p, series->own.noise * pow(series_factor(series, row), 2),
                   row_of(w->J, series->first + (size_t)row));
}

static void add_smooth_miss(Workspace *w, const Series *series) {
    const double variance =
        series_weight(series) * pow(series->emphasis, 2) * series_smooth_variance(series);
    for (long row = 0; row < series->rows; row++)
        square_add(&w->meat, w->p, variance, row_of(w->J, series->first + (size_t)row));
}

static void sandwich(Workspace *w, Square *inverse, Square *meat, Square *result) {
    gsl_matrix_view bread = square_view(inverse, w->p), filling = square_view(meat, w->p),
                    half = square_view(&w->scratch, w->p), whole = square_view(result, w->p);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &bread.matrix, &filling.matrix, 0, &half.matrix);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &half.matrix, &bread.matrix, 0, &whole.matrix);
}

/* One test has no scatter to estimate. */
double covariance_nine_in_ten(const Covariance *covariance) {
    return covariance->tests > 1 ? gsl_cdf_tdist_Pinv(0.95, covariance->tests)
                                 : gsl_cdf_ugaussian_Pinv(0.95);
}

/* A scatter from few tests is itself uncertain. Student's t widens it, so that 1.645 standard
 * errors still hold nine cases in ten. */
static void combine(Workspace *w, Covariance *c) {
    const double few = pow(covariance_nine_in_ten(c) / gsl_cdf_ugaussian_Pinv(0.95), 2);
    const double scatter = specimens_variance(&w->specimens, mean_variance(w->objective));
    sandwich(w, &c->inverse, &w->meat, &c->within);
    sandwich(w, &c->inverse, &w->noise, &w->from_noise);
    for (size_t i = 0; i < w->p; i++) {
        square_add(&c->bounds, w->p, w->hold[i] * w->hold[i] * variance_before(w, i),
                   c->inverse.m[i]);
        for (size_t j = 0; j < w->p; j++) {
            c->within.m[i][j] += w->from_noise.m[i][j];
            c->between.m[i][j] =
                c->tests > 1 ? few * (w->specimens.seen.m[i][j] +
                                      scatter * w->specimens.hidden.m[i][j] - w->from_noise.m[i][j])
                             : 0;
        }
    }
}

static bool find(Workspace *w, const double *residuals, Covariance *covariance) {
    Objective *o = w->objective;
    int free_count = 0;
    for (size_t i = 0; i < w->p; i++)
        free_count += o->domain[i].free;
    const double typical = series_measure(o->series, o->series_count, residuals, free_count, NULL);
    covariance->unjudged = isnan(o->series->own.noise);
    for (int i = 0; !covariance->unjudged && i < o->series_count; i++)
        add_noise(w, &o->series[i]);
    const gsl_matrix_view root = square_view(&w->root, w->p);
    TRY(invert(w, covariance) &&
        specimens_find(o, w->J, &root.matrix, w->t, w->rest, &w->specimens));
    covariance->tests = plan_count_fitted(o->plan);
    series_measure(o->series, o->series_count, w->rest, free_count, &typical);
    for (int i = 0; i < o->series_count; i++)
        add_smooth_miss(w, &o->series[i]);
    for (size_t row = o->measurements; row < o->residuals; row++)
        square_add(&w->meat, w->p, o->unit, row_of(w->J, row));
    combine(w, covariance);
    series_measure(o->series, o->series_count, residuals, free_count, NULL);
    return true;
}

bool covariance_find(Objective *objective, const double *t, const double *residuals,
                     const gsl_matrix *jacobian, Covariance *covariance) {
    Workspace *w = calloc(1, sizeof *w);
    double *rest = malloc(objective->residuals * sizeof *rest);
    bool found = w && rest;
    memset(covariance, 0, sizeof *covariance);
    if (found) {
        w->objective = objective;
        w->t = t;
        w->J = jacobian;
        w->p = covariance->p = jacobian->size2;
        w->rest = memcpy(rest, residuals, objective->residuals * sizeof *rest);
        found = find(w, residuals, covariance);
        free(w->specimens.departure);
    }
    free(rest);
    free(w);
    return found;
}

void covariance_step(const Covariance *covariance, const gsl_matrix *jacobian,
                     const double *residuals, double *pull, double *step) {
    find_pull(jacobian, residuals, pull);
    for (size_t i = 0; i < covariance->p; i++) {
        step[i] = 0;
        for (size_t j = 0; j < covariance->p; j++)
            step[i] += covariance->inverse.m[i][j] * pull[j];
    }
}

void covariance_add_shift(Covariance *covariance, const gsl_matrix *jacobian,
                          const double *change) {
    double pull[MAX_UNKNOWNS], shift[MAX_UNKNOWNS];
    covariance_step(covariance, jacobian, change, pull, shift);
    square_add(&covariance->within, covariance->p, 1, shift);
}

double covariance_of(const Covariance *c, const double *gradient) {
    return larger(0, square_along(&c->within, c->p, gradient) +
                         square_along(&c->bounds, c->p, gradient)) +
           larger(0, square_along(&c->between, c->p, gradient));
}
