/* Standard errors by the sandwich rule, G+ (J' diag(r^2) J) G+ with G = J'J. The weights of a fit
 * are shares of path length, not inverse variances, so the usual s^2 G+ would be wrong. It still
 * takes the residuals to be independent. */
#include "core/text.h"
#include "study/fit/objective.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>

/* The misfit that an unknown causes over its whole range, below which it has no effect. */
#define NO_EFFECT 1e-6
/* A combination with less than this of the strongest one's squared effect is lost in the error of
 * the differences. */
#define NULL_DIRECTION 1e-9
#define STRONG_CORRELATION 0.99
/* Of an unknown's range. */
#define PROBE 2e-3

typedef struct {
    size_t p;

    double size[MAX_UNKNOWNS]; /* of each column, before it was normalised */
    double inverse[MAX_UNKNOWNS][MAX_UNKNOWNS];
    double null[MAX_UNKNOWNS][MAX_UNKNOWNS]; /* the projector on what the data leave free */
    double covariance[MAX_UNKNOWNS][MAX_UNKNOWNS];
} Analysis;

static void normalise_columns(gsl_matrix *J, Analysis *analysis) {
    for (size_t j = 0; j < analysis->p; j++) {
        gsl_vector_view column = gsl_matrix_column(J, j);
        analysis->size[j] = gsl_blas_dnrm2(&column.vector);
        gsl_vector_scale(&column.vector, analysis->size[j] > NO_EFFECT ? 1 / analysis->size[j] : 0);
    }
}

static void pseudo_invert(const gsl_matrix *J, Analysis *analysis) {
    const size_t p = analysis->p;
    double gram[MAX_UNKNOWNS * MAX_UNKNOWNS] = {0}, vectors[MAX_UNKNOWNS * MAX_UNKNOWNS],
                               values[MAX_UNKNOWNS], work[MAX_UNKNOWNS];
    gsl_matrix_view G = gsl_matrix_view_array(gram, p, p), V = gsl_matrix_view_array(vectors, p, p);
    gsl_vector_view S = gsl_vector_view_array(values, p), scratch = gsl_vector_view_array(work, p);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, J, J, 0, &G.matrix);
    gsl_linalg_SV_decomp(&G.matrix, &V.matrix, &S.vector, &scratch.vector);
    for (size_t k = 0; k < p; k++)
        for (size_t i = 0; i < p; i++)
            for (size_t j = 0; j < p; j++) {
                const double product = vectors[i * p + k] * vectors[j * p + k];
                if (values[k] > NULL_DIRECTION * values[0])
                    analysis->inverse[i][j] += product / values[k];
                else
                    analysis->null[i][j] += product;
            }
}

/* NaN if there are no more rows than unknowns. */
static double mean_variance(const gsl_matrix *J, const double *residuals) {
    double squares = 0, spare = -(double)J->size2;
    for (size_t row = 0; row < J->size1; row++) {
        const gsl_vector_const_view gradient = gsl_matrix_const_row(J, row);
        squares += residuals[row] * residuals[row];
        spare += !gsl_vector_isnull(&gradient.vector);
    }
    return spare > 0 ? squares / spare : NAN;
}

/* Each residual is first raised by its leverage, for the share of it that the fit has absorbed. One
 * that is absorbed whole is taken to be like the others. */
static void add_covariance(const gsl_matrix *J, const double *residuals, Analysis *analysis) {
    const double usual = mean_variance(J, residuals);
    for (size_t row = 0; row < J->size1; row++) {
        const double *gradient = gsl_matrix_const_ptr(J, row, 0);
        double influence[MAX_UNKNOWNS] = {0}, leverage = 0;
        for (size_t i = 0; i < analysis->p; i++) {
            for (size_t j = 0; j < analysis->p; j++)
                influence[i] += analysis->inverse[i][j] * gradient[j];
            leverage += influence[i] * gradient[i];
        }
        const double variance =
            leverage > 1 - 1e-6 ? usual : residuals[row] * residuals[row] / (1 - leverage);
        for (size_t i = 0; i < analysis->p; i++)
            for (size_t j = 0; j < analysis->p; j++)
                analysis->covariance[i][j] += variance * influence[i] * influence[j];
    }
}

static void find_partner(size_t p, const double (*matrix)[MAX_UNKNOWNS], size_t i, double least,
                         Estimate *estimate) {
    for (size_t j = 0; j < p; j++) {
        const double correlation =
            matrix[j][j] > 1e-6 ? matrix[i][j] / sqrt(matrix[i][i] * matrix[j][j]) : 0;
        if (j != i && fabs(correlation) > least) {
            least = fabs(correlation);
            estimate->partner = (int)j;
        }
    }
}

static Estimate judge(const Analysis *analysis, size_t i, const Unknown *unknown, double t) {
    Estimate estimate = {.std_error = NAN,
                         .at_bound = t <= 1e-9 || t >= 1 - 1e-9,
                         .determinacy = UNDETERMINED_ALONE,
                         .partner = -1};
    if (analysis->size[i] <= NO_EFFECT)
        return estimate;
    if (analysis->null[i][i] > 1e-4) {
        estimate.determinacy = UNDETERMINED_TOGETHER;
        find_partner(analysis->p, analysis->null, i, 0, &estimate);
        return estimate;
    }
    const double spread = sqrt(analysis->covariance[i][i]) / analysis->size[i];
    estimate.std_error = spread * fabs(unknown_slope(unknown, t));
    find_partner(analysis->p, analysis->inverse, i, STRONG_CORRELATION, &estimate);
    /* An error of half the range says no more than the bounds did. */
    if (!(spread >= 0.5))
        estimate.determinacy = DETERMINED;
    else if (estimate.partner >= 0)
        estimate.determinacy = UNDETERMINED_TOGETHER;
    return estimate;
}

/* Step control errs alike in all rows, so it shifts the minimum however small the residuals are.
 * A run at a tighter accuracy measures that shift. */
static void add_bias(Objective *objective, const Candidate *best, const gsl_matrix *J,
                     const double *residuals, Analysis *analysis) {
    double pull[MAX_UNKNOWNS] = {0};
    objective->refined = true;
    const bool valid =
        objective_residuals(objective, best->t, objective->moved) < 2 * best->cost + 1e-3;
    objective->refined = false;
    for (size_t row = 0; valid && row < J->size1; row++)
        for (size_t j = 0; j < analysis->p; j++)
            pull[j] += gsl_matrix_get(J, row, j) * objective->moved[row] -
                       gsl_matrix_get(J, row, j) * residuals[row];
    for (size_t i = 0; i < analysis->p; i++) {
        double shift = 0;
        for (size_t j = 0; j < analysis->p; j++)
            shift += analysis->inverse[i][j] * pull[j];
        analysis->covariance[i][i] += shift * shift;
    }
}

/* At the edge of a plateau the slope is that of one side. So a tiny error is put to the test: the
 * unknown is moved both ways, the others making up for it, and the cost must rise as foretold. */
static bool lies_on_plateau(Objective *objective, const Candidate *best, const Analysis *a,
                            size_t i) {
    const double foretold = PROBE * PROBE * a->size[i] * a->size[i] / a->inverse[i][i];
    TRY(sqrt(a->covariance[i][i]) / a->size[i] < PROBE / 3 && best->cost < foretold);
    for (int side = -1; side <= 1; side += 2) {
        double t[MAX_UNKNOWNS] = {0};
        for (size_t j = 0; j < a->p; j++)
            t[j] = best->t[j] + (a->size[j] > NO_EFFECT
                                     ? side * PROBE * a->inverse[j][i] / a->inverse[i][i] *
                                           a->size[i] / a->size[j]
                                     : 0);
        if (t[i] >= 0 && t[i] <= 1 &&
            objective_residuals(objective, t, objective->moved) - best->cost < 0.05 * foretold)
            return true;
    }
    return false;
}

/* The law refuses a value just beside this one, and blames it. */
static bool is_at_limit(Objective *objective, const Candidate *best, size_t i) {
    const Unknown *unknown = &objective->plan->unknown[i];
    for (int side = -1; side <= 1; side += 2) {
        Candidate moved = *best;
        Error error = {.subject = NULL};
        moved.t[i] += side * 1e-4;
        if (!objective_bind(objective, moved.t, &error) && error.subject &&
            same_word(error.subject, unknown->name))
            return true;
    }
    return false;
}

static void give_up_on(Estimate *estimate) {
    estimate->std_error = NAN;
    estimate->determinacy = estimate->partner >= 0 ? UNDETERMINED_TOGETHER : UNDETERMINED_ALONE;
}

static void judge_all(Objective *objective, const Candidate *best, const Analysis *analysis,
                      Estimate *estimate) {
    for (size_t i = 0; i < analysis->p; i++) {
        estimate[i] = judge(analysis, i, &objective->plan->unknown[i], best->t[i]);
        estimate[i].at_limit = !estimate[i].at_bound && is_at_limit(objective, best, i);
        if (estimate[i].determinacy == DETERMINED && lies_on_plateau(objective, best, analysis, i))
            give_up_on(&estimate[i]);
    }
    /* Two that trade against each other until the law's limit stops them are set by that limit. */
    for (size_t i = 0; i < analysis->p; i++)
        if (estimate[i].at_limit && estimate[i].partner >= 0) {
            give_up_on(&estimate[i]);
            give_up_on(&estimate[estimate[i].partner]);
        }
}

void estimate_uncertainty(Objective *objective, const Candidate *best, Estimate *estimate) {
    Analysis *analysis = calloc(1, sizeof *analysis);
    double *residuals = calloc(objective->residuals, sizeof *residuals);
    gsl_matrix *J = gsl_matrix_alloc(objective->residuals, (size_t)objective->unknowns);
    if (!analysis || !residuals || !J)
        abort(); /* in a worker, whose loss the pool reports */
    analysis->p = J->size2;

    objective_residuals(objective, best->t, residuals);
    objective_jacobian(objective, best->t, residuals, J);
    normalise_columns(J, analysis);
    pseudo_invert(J, analysis);
    add_covariance(J, residuals, analysis);
    add_bias(objective, best, J, residuals, analysis);
    judge_all(objective, best, analysis, estimate);
    gsl_matrix_free(J);
    free(residuals);
    free(analysis);
}
