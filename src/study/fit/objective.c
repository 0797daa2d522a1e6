#include "study/fit/objective.h"

#include "plan/singles.h"
#include "study/misfit.h"

#include <stdlib.h>

/* A row that is never reached counts as off by this many times the measured range. */
#define UNREACHED 10

#define REFINEMENT 0.1

/* A candidate that needs more sub-steps a row than this is given up as a poor one. */
enum { SUBSTEPS_PER_ROW = 200, SUBSTEPS_AT_LEAST = 200000 };

typedef enum { STEPS_OF_ROWS, STEPS_RECORDED, STEPS_REPLAYED } Stepping;

typedef struct {
    Misfit *misfits;
    double *residuals;
    Schedule *recording;
    long substeps_left;
    double spent;               /* since the last waypoint */
    long row;                   /* the last that was reached in this stage */
    double model[MAX_COMPARED]; /* there */
    const Test *test;
    double single[MAX_SINGLES];
} Evaluation;

static bool is_logarithmic(const Unknown *unknown) {
    return unknown->low * unknown->high > 0 &&
           (unknown->high / unknown->low > 10 || unknown->low / unknown->high > 10);
}

double unknown_value(const Unknown *unknown, double t) {
    if (t <= 0 || t >= 1)
        return t <= 0 ? unknown->low : unknown->high;
    return is_logarithmic(unknown) ? unknown->low * pow(unknown->high / unknown->low, t)
                                   : unknown->low + t * (unknown->high - unknown->low);
}

double unknown_position(const Unknown *unknown, double value) {
    return is_logarithmic(unknown) ? log(value / unknown->low) / log(unknown->high / unknown->low)
                                   : (value - unknown->low) / (unknown->high - unknown->low);
}

double unknown_slope(const Unknown *unknown, double t) {
    return is_logarithmic(unknown) ? unknown_value(unknown, t) * log(unknown->high / unknown->low)
                                   : unknown->high - unknown->low;
}

bool objective_open(Objective *objective) {
    objective->unknowns = objective->plan->unknown_count;
    objective->residuals = 0;
    size_t comparisons = 1;
    for (int i = 0; i < objective->plan->test_count; i++) {
        objective->residuals += (size_t)objective->plan->test[i].residual_count;
        comparisons += (size_t)objective->plan->test[i].comparison_count;
    }
    objective->misfits = calloc(comparisons, sizeof(Misfit));
    /* GSL wants no fewer residuals than unknowns; the extra ones stay zero. */
    objective->residuals += (size_t)objective->unknowns;
    objective->schedule = calloc((size_t)objective->plan->test_count + 1, sizeof(Schedule));
    objective->base = calloc(objective->residuals, sizeof(double));
    objective->moved = calloc(objective->residuals, sizeof(double));
    return objective->misfits && objective->schedule && objective->base && objective->moved;
}

void objective_close(Objective *objective) {
    for (int i = 0; objective->schedule && i < objective->plan->test_count; i++)
        free(objective->schedule[i].waypoint);
    free(objective->schedule);
    free(objective->misfits);
    free(objective->base);
    free(objective->moved);
}

/* A sub-step that only resolved a corner, and hardly changed the result, is left out. */
static bool record(Evaluation *evaluation, const Event *event) {
    Schedule *schedule = evaluation->recording;
    evaluation->spent += event->spent;
    if (evaluation->spent < 0.5)
        return true;
    evaluation->spent = 0;
    if (schedule->count == schedule->capacity) {
        Waypoint *grown =
            realloc(schedule->waypoint, (size_t)(2 * schedule->capacity + 256) * sizeof *grown);
        TRY(grown);
        *schedule = (Schedule){grown, schedule->count, 2 * schedule->capacity + 256};
    }
    schedule->waypoint[schedule->count++] = (Waypoint){event->sample.step, event->fraction};
    return true;
}

static double residual_weight(const Comparison *comparison, long row) {
    return sqrt(comparison->weight * comparison->share[row]);
}

/* Up to this row, from the last: the model is taken as straight between them. */
static void add_residuals(Evaluation *evaluation, const Comparison *comparison,
                          const Event *event) {
    const double *along = comparison->stage->along, before = evaluation->model[comparison->slot],
                 model = test_value(comparison->test, comparison->quantity, &event->sample);
    const long last = event->index, first = last == 0 ? 0 : evaluation->row + 1;
    const double span = last == 0 ? 0 : along[last] - along[evaluation->row];
    Misfit *misfit = &evaluation->misfits[comparison->index];
    misfit_add(misfit, comparison, last, &event->sample);
    for (long row = first; row <= last; row++) {
        const double measured = comparison->measured[row] + misfit->offset,
                     behind = span > 0 ? (along[last] - along[row]) / span : 0;
        evaluation->residuals[comparison->first_residual + row] =
            isnan(measured)
                ? 0
                : residual_weight(comparison, row) *
                      (model + behind * (before - model) - measured) / comparison->range;
    }
    evaluation->model[comparison->slot] = model;
}

static bool observe(void *context, const Event *event) {
    Evaluation *evaluation = context;
    if (event->kind == EVENT_START || event->kind == EVENT_SUBSTEP || event->kind == EVENT_ROW)
        singles_add(evaluation->test, &event->sample, evaluation->single);
    if (event->kind == EVENT_SUBSTEP)
        return --evaluation->substeps_left > 0 &&
               (!evaluation->recording || record(evaluation, event));
    if (event->kind != EVENT_ROW || event->fraction < 1)
        return true;
    const Stage *stage = event->action->stage;
    const Comparison *comparison = stage->comparisons;
    for (int i = 0; i < stage->comparison_count; i++, comparison = comparison->next)
        add_residuals(evaluation, comparison, event);
    evaluation->row = event->index;
    return true;
}

static bool run(Objective *objective, int index, Stepping stepping, double *residuals) {
    const Test *test = &objective->plan->test[index];
    Schedule *schedule = &objective->schedule[index];
    Outcome outcome;
    Evaluation evaluation = {objective->misfits,
                             residuals,
                             stepping == STEPS_RECORDED ? schedule : NULL,
                             SUBSTEPS_AT_LEAST + SUBSTEPS_PER_ROW * test->rows,
                             0,
                             0,
                             {0},
                             test,
                             {0}};
    if (test->held_out) {
        memset(residuals, 0, (size_t)test->residual_count * sizeof *residuals);
        return true;
    }
    for (int i = 0; i < test->single_count; i++)
        evaluation.single[i] = NAN;
    memset(objective->misfits, 0, (size_t)test->comparison_count * sizeof(Misfit));
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        for (long row = 0; row < comparison->stage->steps; row++)
            residuals[comparison->first_residual + row] =
                UNREACHED * residual_weight(comparison, row);
    Simulation simulation = {
        test,    test->solver, schedule->waypoint, stepping == STEPS_REPLAYED ? schedule->count : 0,
        observe, &evaluation,  objective->outlined};
    if (stepping == STEPS_RECORDED)
        schedule->count = 0;
    else
        simulation.solver.accuracy = 0;
    if (test->residual_count == 0)
        return true;
    simulation.solver.accuracy *= objective->refined ? REFINEMENT : 1;
    simulate(&simulation, &outcome);
    for (int i = 0; i < test->single_count; i++) {
        const Single *single = &test->single[i];
        residuals[i] =
            sqrt(single->weight / single->peers) *
            (outcome.status == STATUS_OK ? (evaluation.single[i] - single->measured) / single->range
                                         : UNREACHED);
    }
    return outcome.status != STATUS_BAD_INPUT;
}

static double evaluate(Objective *objective, const double *t, Stepping stepping,
                       double *residuals) {
    double values[MAX_UNKNOWNS], cost = 0;
    for (int i = 0; i < objective->unknowns; i++)
        values[i] = unknown_value(&objective->plan->unknown[i], t[i]);
    Plan *plan = objective->plan;
    Error ignored;
    bool valid = plan_bind_unknowns(plan, values, &ignored);
    size_t used = 0;
    for (int i = 0; valid && i < plan->test_count; i++)
        used += (size_t)plan->test[i].residual_count;
    /* An unknown may choose other rows, but not more or fewer. */
    valid &= used + (size_t)objective->unknowns == objective->residuals;
    double *next = residuals;
    for (int i = 0; valid && i < plan->test_count; next += plan->test[i++].residual_count)
        valid = run(objective, i, stepping, next);
    objective->progress->evaluations++;
    for (size_t i = 0; valid && i < objective->residuals; i++) {
        residuals[i] = i < used ? residuals[i] : 0;
        cost += residuals[i] * residuals[i];
    }
    if (valid && cost < INVALID_COST)
        return cost;
    for (size_t i = 0; i < objective->residuals; i++)
        residuals[i] = sqrt(INVALID_COST / (double)objective->residuals);
    return INVALID_COST;
}

double objective_residuals(Objective *objective, const double *t, double *residuals) {
    const double cost =
        evaluate(objective, t, objective->accurate ? STEPS_RECORDED : STEPS_OF_ROWS, residuals);
    if (cost < objective->progress->best_cost)
        objective->progress->best_cost = cost;
    return cost;
}

/* A forward difference is best at the root of the noise. */
static double difference_step(const Plan *plan) {
    double noise = 0;
    for (int i = 0; i < plan->test_count; i++)
        noise = larger(noise, material_precision(&plan->test[i].material));
    return sqrt(noise);
}

/* Perturbed runs keep the sub-steps of the base run, or the Jacobian would be noise. A side on
 * which the cost leaps is invalid or stops early, and the other side is tried. */
void objective_jacobian(Objective *objective, const double *t, const double *residuals,
                        gsl_matrix *jacobian) {
    const Stepping stepping = objective->accurate ? STEPS_REPLAYED : STEPS_OF_ROWS;
    const double *base = objective->accurate ? objective->base : residuals;
    double cost = 0, moved[MAX_UNKNOWNS];
    if (objective->accurate)
        evaluate(objective, t, stepping, objective->base);
    for (size_t i = 0; i < objective->residuals; i++)
        cost += base[i] * base[i];
    gsl_matrix_set_zero(jacobian);
    for (int j = 0; j < objective->unknowns; j++)
        for (int side = 0; side < 2; side++) {
            const double step = difference_step(objective->plan) * (side ? -1 : 1);
            memcpy(moved, t, (size_t)objective->unknowns * sizeof *t);
            moved[j] += step;
            if (moved[j] < 0 || moved[j] > 1 ||
                !(fabs(sqrt(evaluate(objective, moved, stepping, objective->moved)) - sqrt(cost)) <
                  0.02 * (1 + sqrt(cost))))
                continue;
            for (size_t i = 0; i < objective->residuals; i++)
                jacobian->data[i * jacobian->tda + (size_t)j] =
                    (objective->moved[i] - base[i]) / step;
            break;
        }
}
