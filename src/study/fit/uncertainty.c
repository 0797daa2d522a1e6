#include "study/fit/uncertainty.h"

#include "core/text.h"

#include <stdlib.h>

#define STRONG_CORRELATION 0.99
/* With this share of a variance from the bounds, the data say nothing, and no error is given. */
#define BOUNDS_ALONE 0.99
/* Both are shares of an unknown's range. */
#define LEAST_PROBE 2e-3
#define LEAST_FREEDOM 0.03
/* A cost that rises by less than this share of what its curvature foretells lies on a plateau. */
#define FLAT 0.05

typedef struct {
    Objective *objective;
    const Candidate *best;
    double *residuals;
    gsl_matrix *J;
    Covariance covariance;
} Analysis;

static double position_variance(const Analysis *a, size_t i) {
    double gradient[MAX_UNKNOWNS] = {0};
    gradient[i] = 1;
    return covariance_of(&a->covariance, gradient);
}

static int partner_of(const Analysis *a, size_t i, double least) {
    const Square *matrix = &a->covariance.inverse;
    int partner = -1;
    for (size_t j = 0; j < a->covariance.p; j++) {
        const double correlation = fabs(matrix->m[i][j]) / sqrt(matrix->m[i][i] * matrix->m[j][j]);
        if (j != i && correlation > least) {
            least = correlation;
            partner = (int)j;
        }
    }
    return partner;
}

/* The error that the expectation alone would leave. */
static double expected_error(const Unknown *unknown, double value) {
    const Expectation *expected = &unknown->expected;
    return expected->deviation * (expected->logarithmic ? fabs(value)
                                  : unknown->base >= 0  ? fabs(unknown->start / expected->mean)
                                                        : 1);
}

static void give_up_on(const Analysis *a, size_t i, Estimate *estimate) {
    const Domain *domain = &a->objective->domain[i];
    estimate->from_data = 0;
    if (is_expected(domain->unknown)) {
        estimate->std_error = expected_error(domain->unknown, domain_value(domain, a->best->t[i]));
        estimate->determinacy = FROM_EXPECTATION;
    } else {
        estimate->std_error = NAN;
        estimate->determinacy = estimate->partner >= 0 ? UNDETERMINED_TOGETHER : UNDETERMINED_ALONE;
    }
}

/* The diagonal of the resolution matrix: how much of a change in the true value the fit would
 * follow. A value that only a ratio ties to the tests gets none. */
static double share_from_data(const Analysis *a, size_t i) {
    double share = 0;
    for (size_t row = 0; row < a->objective->measurements; row++) {
        const double *slope = gsl_matrix_const_ptr(a->J, row, 0);
        for (size_t j = 0; j < a->covariance.p; j++)
            share += a->covariance.inverse.m[i][j] * slope[j] * slope[i];
    }
    return clamp(share, 0, 1);
}

/* Its error is as large as its range, or comes mostly from the range of another. */
static bool is_held_by_bounds(const Analysis *a, size_t i) {
    const double variance = position_variance(a, i), held = a->covariance.bounds.m[i][i];
    return variance > 0.7 * UNIFORM_VARIANCE ||
           (held > 0.5 * variance && sqrt(held) > LEAST_FREEDOM);
}

static Estimate judge(const Analysis *a, size_t i) {
    const Domain *domain = &a->objective->domain[i];
    const double t = a->best->t[i];
    Estimate estimate = {.std_error = sqrt(position_variance(a, i)) * fabs(domain_slope(domain, t)),
                         .from_data = 1,
                         .at_bound = domain->free && is_at_bound(t),
                         .at_low = t < 0.5,
                         .partner = partner_of(a, i, STRONG_CORRELATION)};
    if (!domain->free) {
        give_up_on(a, i, &estimate);
    } else if (is_expected(domain->unknown)) {
        estimate.from_data = share_from_data(a, i);
        estimate.distance =
            fabs(a->residuals[a->objective->measurements + i]) / sqrt(a->objective->unit);
        estimate.determinacy = estimate.from_data < 0.5 ? FROM_EXPECTATION : DETERMINED;
    } else if (is_held_by_bounds(a, i)) {
        const double error = estimate.std_error;
        estimate.partner = partner_of(a, i, 0.7);
        give_up_on(a, i, &estimate);
        if (a->covariance.bounds.m[i][i] < BOUNDS_ALONE * position_variance(a, i))
            estimate.std_error = error;
    }
    if (a->covariance.unjudged && estimate.determinacy != FROM_EXPECTATION)
        estimate.std_error = NAN;
    return estimate;
}

/* Step control errs alike in all rows, so it shifts the minimum however small the residuals are.
 * A run at a tighter accuracy measures that shift. */
static void add_bias(Analysis *a) {
    Objective *objective = a->objective;
    objective->refined = true;
    const bool valid =
        objective_residuals(objective, a->best->t, objective->moved) < 2 * a->best->cost + 1e-3;
    objective->refined = false;
    for (size_t row = 0; row < objective->residuals; row++)
        objective->moved[row] -= a->residuals[row];
    if (valid)
        covariance_add_shift(&a->covariance, a->J, objective->moved);
}

/* The cost at `t`, less what a Gauss-Newton step of all unknowns but one would remove. */
static double profile_cost(const Analysis *a, const double *t, size_t kept) {
    Objective *objective = a->objective;
    const double cost = objective_residuals(objective, t, objective->moved);
    double pull[MAX_UNKNOWNS], step[MAX_UNKNOWNS], removed = 0;
    covariance_step(&a->covariance, a->J, objective->moved, pull, step);
    for (size_t j = 0; j < a->covariance.p; j++)
        removed += pull[j] * step[j];
    removed -= step[kept] * step[kept] / a->covariance.inverse.m[kept][kept];
    return cost < INVALID_COST ? cost - removed : cost;
}

/* At the edge of a plateau the slope is that of one side. So a small error is put to the test: the
 * unknown is moved both ways, the others making up for it, and the cost must rise as foretold. */
static bool find_plateau(const Analysis *a, size_t i, double *t) {
    const Square *inverse = &a->covariance.inverse;
    const double probe = larger(LEAST_PROBE, 3 * sqrt(position_variance(a, i))),
                 foretold = probe * probe / inverse->m[i][i];
    for (int side = -1; side <= 1; side += 2) {
        const double move = side * probe, wanted = a->best->t[i] + move;
        for (size_t j = 0; j < a->covariance.p; j++)
            t[j] = clamp(a->best->t[j] + move * inverse->m[j][i] / inverse->m[i][i], 0, 1);
        if (wanted >= 0 && wanted <= 1 &&
            fabs(profile_cost(a, t, i) - a->best->cost) < FLAT * foretold)
            return true;
    }
    return false;
}

/* The slopes are those at `t`. */
static bool linearise(Analysis *a, const double *t, double *scratch) {
    objective_residuals(a->objective, t, scratch);
    objective_jacobian(a->objective, t, scratch, a->J);
    return covariance_find(a->objective, t, a->residuals, a->J, &a->covariance);
}

/* A point on a plateau is as good a minimum as one at its edge, and its slopes show all that is
 * free. */
static bool linearise_on_plateau(Analysis *a, double *scratch) {
    double t[MAX_UNKNOWNS] = {0};
    for (size_t i = 0; i < a->covariance.p; i++)
        if (sqrt(position_variance(a, i)) < LEAST_FREEDOM && find_plateau(a, i, t))
            return linearise(a, t, scratch);
    return true;
}

/* The law refuses a value just beside this one, and blames it. */
static bool is_at_limit(const Analysis *a, size_t i) {
    for (int side = -1; side <= 1; side += 2) {
        Candidate moved = *a->best;
        Error error = {.subject = NULL};
        moved.t[i] += side * 1e-4;
        if (!objective_bind(a->objective, moved.t, &error) && error.subject &&
            same_word(error.subject, a->objective->plan->unknown[i].name))
            return true;
    }
    return false;
}

static void judge_all(const Analysis *a, Estimate *estimate) {
    for (size_t i = 0; i < a->covariance.p; i++) {
        estimate[i] = judge(a, i);
        estimate[i].at_limit = !estimate[i].at_bound && is_at_limit(a, i);
    }
    /* Two that trade against each other until the law's limit stops them are set by that limit. */
    for (size_t i = 0; i < a->covariance.p; i++)
        if (estimate[i].at_limit && estimate[i].partner >= 0) {
            give_up_on(a, i, &estimate[i]);
            give_up_on(a, (size_t)estimate[i].partner, &estimate[estimate[i].partner]);
        }
}

void estimate_uncertainty(Objective *objective, const Candidate *best, Fit *fit) {
    Analysis *a = calloc(1, sizeof *a);
    double *residuals = calloc(2 * objective->residuals, sizeof *residuals),
           *scratch = residuals + objective->residuals;
    gsl_matrix *J = gsl_matrix_alloc(objective->residuals, (size_t)objective->unknowns);
    if (!a || !residuals || !J)
        abort(); /* in a worker, whose loss the pool reports */
    Candidate balanced = *best;
    a->objective = objective;
    a->best = &balanced;
    a->residuals = residuals;
    a->J = J;

    objective_balance(objective, best->t);
    balanced.cost = objective_residuals(objective, best->t, residuals);
    objective_jacobian(objective, best->t, residuals, J);
    if (balanced.cost < INVALID_COST &&
        covariance_find(objective, best->t, residuals, J, &a->covariance) &&
        linearise_on_plateau(a, scratch)) {
        add_bias(a);
        judge_all(a, fit->estimate);
        Error ignored;
        if (objective_bind(objective, best->t, &ignored))
            find_bands(objective, best->t, residuals, J, &a->covariance, fit);
    }
    gsl_matrix_free(J);
    free(residuals);
    free(a);
}
