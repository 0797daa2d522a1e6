/* The band in which nine in ten points of one more test are expected. Its variance is that of the
 * computed curve, from the errors of the fitted values, and the mean square miss of like tests. */
#include "study/fit/uncertainty.h"

#include <stdlib.h>

typedef struct {
    const Objective *fitted;
    const Covariance *covariance;
    Fit *fit;
} Forecast;

static const Series *fitted_like(const Objective *fitted, const Series *series) {
    for (const Series *s = fitted->series; s < fitted->series + fitted->series_count; s++)
        if (s->members > 0 && series_alike(s, series))
            return s;
    return NULL;
}

/* A kind of series that was not fitted is taken to be missed like the worst that was. The fit has
 * taken up about one curve's share of the smooth miss, which a new test has in full. */
static double expected_miss(const Objective *fitted, const Series *like) {
    double worst = 0;
    for (const Series *s = fitted->series; s < fitted->series + fitted->series_count; s++)
        if (s->members > 0 && (!like || s == like))
            worst =
                larger(worst, s->pooled.noise + s->pooled.smooth * (s->members + 1) / s->members);
    return worst;
}

/* A single value that is left out is measured against the range of those that are fitted. */
static double range_ratio(const Series *series, const Series *like) {
    return !series->comparison && series->test->held_out && like && !like->comparison
               ? series->single->range / like->single->range
               : 1;
}

/* Returns its mean square miss, or NaN if the path stops before its end. */
static double add_series(const Forecast *f, const Series *series, const double *residuals,
                         const gsl_matrix *J, double *band, Validation *prediction) {
    const Comparison *comparison = series->comparison;
    const Series *like = fitted_like(f->fitted, series);
    const double rescale = range_ratio(series, like);
    const double scatter = expected_miss(f->fitted, like),
                 deviations = covariance_nine_in_ten(f->covariance);
    double squares = 0;
    for (long row = 0; row < series->rows; row++) {
        const size_t at = series->first + (size_t)row;
        const double factor = series_factor(series, row) / rescale, miss = residuals[at] / factor,
                     own = covariance_of(f->covariance, gsl_matrix_const_ptr(J, at, 0)),
                     width = deviations * sqrt(own / (factor * factor) + scatter);
        if (comparison)
            band[comparison->first_residual + row] = width * comparison->range;
        if (comparison && isnan(comparison->measured[row]))
            continue;
        squares +=
            fabs(miss / rescale - UNREACHED) < 1e-9 ? NAN : series_share(series, row) * miss * miss;
        prediction->points++;
        prediction->inside += fabs(miss) <= width;
    }
    return squares;
}

/* The series of one test, which begin at `series`. Returns the first after them. */
static const Series *add_test(const Forecast *f, const Series *series, const double *residuals,
                              const gsl_matrix *J) {
    const Test *test = series->test;
    const Plan *plan = f->fitted->plan;
    Validation *prediction = &f->fit->prediction[test - plan->test];
    double *band = f->fit->band + fit_first_row(plan, test), squares[MAX_COMPARED] = {0},
           stages[MAX_COMPARED] = {0};
    prediction->points = 0;
    for (int i = 0; i < test->single_count; i++, series++)
        prediction->single[i] = sqrt(add_series(f, series, residuals, J, band, prediction));
    for (const Comparison *c = test->comparisons; c; c = c->next, series++) {
        squares[c->slot] += add_series(f, series, residuals, J, band, prediction);
        stages[c->slot]++;
    }
    for (int i = 0; i < test->measured_count; i++)
        prediction->misfit[i] = sqrt(squares[i] / stages[i]);
    prediction->has_band = !f->covariance->unjudged;
    prediction->inside =
        prediction->has_band ? prediction->inside / (double)prediction->points : NAN;
    return series;
}

static void add_held_out(const Forecast *f, const Test *test, const double *t) {
    const Objective *fitted = f->fitted;
    FitProgress unseen = {.best_cost = 0};
    Objective objective = {.plan = fitted->plan,
                           .domain = fitted->domain,
                           .progress = &unseen,
                           .only = test,
                           .accurate = true,
                           .workers = test->rows > 100 ? fitted->workers : 1};
    if (!objective_open(&objective))
        abort();
    double *residuals = calloc(objective.residuals, sizeof *residuals);
    gsl_matrix *J = gsl_matrix_alloc(objective.residuals, (size_t)objective.unknowns);
    if (residuals && J && objective_residuals(&objective, t, residuals) < INVALID_COST) {
        Error ignored;
        objective_jacobian(&objective, t, residuals, J);
        if (objective_bind(&objective, t, &ignored))
            add_test(f, objective.series, residuals, J);
    }
    gsl_matrix_free(J);
    free(residuals);
    objective_close(&objective);
}

void find_bands(const Objective *objective, const double *t, const double *residuals,
                const gsl_matrix *jacobian, const Covariance *covariance, Fit *fit) {
    const Forecast forecast = {objective, covariance, fit};
    const Plan *plan = objective->plan;
    for (const Series *s = objective->series; s < objective->series + objective->series_count;)
        s = add_test(&forecast, s, residuals, jacobian);
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++)
        if (test->held_out && test->residual_count > 0)
            add_held_out(&forecast, test, t);
}
