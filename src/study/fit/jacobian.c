/* Forward differences. Perturbed runs keep the sub-steps of the base run, or they would be noise.
 */
#include "os/pool.h"
#include "study/fit/objective.h"

typedef struct {
    Objective *objective;
    const double *t, *base;
    double cost;
    Stepping stepping;
    gsl_matrix *jacobian;
} Differences;

/* A forward difference is best at the root of the noise. */
static double difference_step(const Objective *objective) {
    double noise = objective->accurate ? 0 : HASTY_TOLERANCE;
    for (int i = 0; i < objective->plan->test_count; i++)
        if (objective_judges(objective, &objective->plan->test[i]))
            noise = larger(noise, material_precision(&objective->plan->test[i].material));
    return sqrt(noise);
}

/* Into objective->moved. A side on which the cost leaps is invalid or stops early, and the other
 * side is tried; then both with a shorter step, in case the slope is merely steep. */
static void find_column(const Differences *d, long j) {
    Objective *objective = d->objective;
    double t[MAX_UNKNOWNS], *column = objective->moved;
    memcpy(t, d->t, (size_t)objective->unknowns * sizeof *t);
    static const double STEPS[] = {1, -1, 1e-3, -1e-3};
    for (int k = 0; k < COUNT(STEPS) && (objective->domain[j].free || objective->only); k++) {
        const double step = STEPS[k] * difference_step(objective);
        t[j] = d->t[j] + step;
        if (t[j] < 0 || t[j] > 1 ||
            !(fabs(sqrt(objective_evaluate(objective, t, d->stepping, column)) - sqrt(d->cost)) <
              0.02 * (1 + sqrt(d->cost))))
            continue;
        for (size_t i = 0; i < objective->residuals; i++)
            column[i] = (column[i] - d->base[i]) / step;
        return;
    }
    memset(column, 0, objective->residuals * sizeof *column);
}

static void send_column(void *context, long j, FILE *reply) {
    const Differences *d = context;
    find_column(d, j);
    fwrite(d->objective->moved, sizeof(double), d->objective->residuals, reply);
}

static bool keep_column(void *context, long j, const char *bytes, size_t size) {
    const Differences *d = context;
    for (size_t i = 0; i < size / sizeof(double); i++)
        memcpy(gsl_matrix_ptr(d->jacobian, i, (size_t)j), bytes + i * sizeof(double),
               sizeof(double));
    return true;
}

void objective_jacobian(Objective *objective, const double *t, const double *residuals,
                        gsl_matrix *jacobian) {
    Differences d = {objective,
                     t,
                     objective->accurate ? objective->base : residuals,
                     0,
                     objective->accurate ? STEPS_REPLAYED : STEPS_OF_ROWS,
                     jacobian};
    Error ignored;
    if (objective->accurate)
        objective_evaluate(objective, t, d.stepping, objective->base);
    for (size_t i = 0; i < objective->residuals; i++)
        d.cost += d.base[i] * d.base[i];
    if (objective->workers != 1 && objective->unknowns > 1 &&
        pool_run(
            &(Pool){objective->unknowns, objective->workers, &d, send_column, keep_column, NULL},
            &ignored))
        return;
    for (long j = 0; j < objective->unknowns; j++) {
        find_column(&d, j);
        keep_column(&d, j, (const char *)objective->moved, objective->residuals * sizeof(double));
    }
}
