#include "study/fit/objective.h"

#include "study/extremes.h"
#include "study/misfit.h"

#include <stdlib.h>

/* A row that is never reached counts as off by this many times the measured range. */
#define UNREACHED 10

#define REFINEMENT 0.1

/* A candidate that needs more sub-steps a row than this is given up as a poor one. */
enum { SUBSTEPS_PER_ROW = 200, SUBSTEPS_AT_LEAST = 200000 };

typedef struct {
    Misfit *misfits;
    double *residuals;
    Schedule *recording;
    long substeps_left;
    double spent;               /* since the last waypoint */
    long row;                   /* the last that was reached in this stage */
    double model[MAX_COMPARED]; /* there */
    Extremes *extremes;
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
    evaluation->extremes->has_last &= event->kind != EVENT_ZERO;
    if (event->kind == EVENT_START || event->kind == EVENT_SUBSTEP || event->kind == EVENT_ROW ||
        event->kind == EVENT_ZERO)
        extremes_add(evaluation->extremes, &event->sample);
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

static void count_as_unreached(const Test *test, double *residuals) {
    for (int i = 0; i < test->single_count; i++)
        residuals[i] = UNREACHED * sqrt(test->single[i].weight / test->single[i].peers);
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        for (long row = 0; row < comparison->stage->steps; row++)
            residuals[comparison->first_residual + row] =
                UNREACHED * residual_weight(comparison, row);
}

static Solver solver_for(const Objective *objective, const Test *test, Stepping stepping) {
    Solver solver = test->solver;
    solver.accuracy *= stepping != STEPS_RECORDED ? 0 : objective->refined ? REFINEMENT : 1;
    solver.hasty = !objective->accurate;
    return solver;
}

/* STATUS_STOPPED if the test is not followed to its end. */
static Status run(Objective *objective, int index, Stepping stepping, double *residuals) {
    const Test *test = &objective->plan->test[index];
    Schedule *schedule = &objective->schedule[index];
    Outcome outcome;
    Extremes extremes;
    Evaluation evaluation = {.extremes = &extremes,
                             .misfits = objective->misfits,
                             .residuals = residuals,
                             .recording = stepping == STEPS_RECORDED ? schedule : NULL,
                             .substeps_left = SUBSTEPS_AT_LEAST + SUBSTEPS_PER_ROW * test->rows};
    extremes_begin_singles(&extremes, test);
    memset(objective->misfits, 0, (size_t)test->comparison_count * sizeof(Misfit));
    if (stepping == STEPS_RECORDED)
        schedule->count = 0;
    simulate(&(Simulation){test, solver_for(objective, test, stepping), schedule->waypoint,
                           stepping == STEPS_REPLAYED ? schedule->count : 0, observe, &evaluation,
                           objective->outlined},
             &outcome);
    if (outcome.given_up && !atomic_exchange(&objective->progress->given_up, true))
        objective->progress->why = outcome.error;
    const Status status = outcome.cancelled ? STATUS_STOPPED : outcome.status;
    for (int i = 0; status == STATUS_OK && i < test->single_count; i++) {
        const Single *single = &test->single[i];
        residuals[i] = sqrt(single->weight / single->peers) *
                       (extremes.single[i].value - single->measured) / single->range;
    }
    return status;
}

static bool run_tests(Objective *objective, Stepping stepping, double *residuals) {
    const Plan *plan = objective->plan;
    Status status = STATUS_OK;
    for (int i = 0; i < plan->test_count; residuals += plan->test[i++].residual_count) {
        const Test *test = &plan->test[i];
        if (test->held_out) {
            memset(residuals, 0, (size_t)test->residual_count * sizeof *residuals);
            continue;
        }
        count_as_unreached(test, residuals);
        if (test->residual_count > 0 && (status == STATUS_OK || !objective->screening))
            status = run(objective, i, stepping, residuals);
        TRY(status != STATUS_BAD_INPUT);
    }
    return true;
}

bool objective_bind(Objective *objective, const double *t, Error *error) {
    double values[MAX_UNKNOWNS];
    for (int i = 0; i < objective->unknowns; i++)
        values[i] = unknown_value(&objective->plan->unknown[i], t[i]);
    return plan_bind_unknowns(objective->plan, values, error);
}

double objective_evaluate(Objective *objective, const double *t, Stepping stepping,
                          double *residuals) {
    const Plan *plan = objective->plan;
    Error ignored;
    bool valid = objective_bind(objective, t, &ignored);
    double cost = 0;
    size_t used = 0;
    for (int i = 0; valid && i < plan->test_count; i++)
        used += (size_t)plan->test[i].residual_count;
    /* An unknown may choose other rows, but not more or fewer. */
    valid &= used + (size_t)objective->unknowns == objective->residuals;
    valid = valid && run_tests(objective, stepping, residuals);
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
    const double cost = objective_evaluate(
        objective, t, objective->accurate ? STEPS_RECORDED : STEPS_OF_ROWS, residuals);
    if (cost < objective->progress->best_cost)
        objective->progress->best_cost = cost;
    return cost;
}
