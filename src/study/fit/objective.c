#include "study/fit/objective.h"

#include "study/extremes.h"
#include "study/misfit.h"

#include <stdlib.h>

#define REFINEMENT 0.1

/* Until the series have been measured, each is taken to be known to 3 % of its range. */
#define FIRST_UNIT (0.03 * 0.03)

/* A candidate that needs more sub-steps a row than this is given up as a poor one. */
enum { SUBSTEPS_PER_ROW = 200, SUBSTEPS_AT_LEAST = 200000 };
/* A quasi-random point is one of many, and gets this small a part of that. */
enum { SCREENING_PART = 200 };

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

bool objective_open(Objective *objective) {
    const Plan *plan = objective->plan;
    size_t lines = 1;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++)
        lines += (size_t)(test->comparison_count + test->single_count);
    objective->series = calloc(lines, sizeof(Series));
    for (const Test *test = plan->test; objective->series && test < plan->test + plan->test_count;
         test++)
        if (objective_judges(objective, test)) {
            series_add(objective->series, &objective->series_count, test, objective->measurements);
            objective->measurements += (size_t)test->residual_count;
        }
    objective->unknowns = plan->unknown_count;
    objective->residuals = objective->measurements + (size_t)objective->unknowns;
    objective->unit = FIRST_UNIT;
    for (int i = 0; !objective->only && i < objective->unknowns; i++)
        objective->expects |= objective->domain[i].free && is_expected(&plan->unknown[i]);
    objective->misfits = calloc(lines, sizeof(Misfit));
    objective->schedule = calloc((size_t)plan->test_count + 1, sizeof(Schedule));
    objective->base = calloc(objective->residuals + 1, sizeof(double));
    objective->moved = calloc(objective->residuals + 1, sizeof(double));
    return objective->series && objective->misfits && objective->schedule && objective->base &&
           objective->moved;
}

void objective_close(Objective *objective) {
    for (int i = 0; objective->schedule && i < objective->plan->test_count; i++)
        free(objective->schedule[i].waypoint);
    free(objective->schedule);
    free(objective->series);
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
    return root_weight(comparison->weight * comparison->share[row]);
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

static void track_singles(Extremes *extremes, const Event *event) {
    extremes->has_last &= event->kind != EVENT_ZERO;
    if (event->kind == EVENT_START || event->kind == EVENT_SUBSTEP || event->kind == EVENT_ROW ||
        event->kind == EVENT_ZERO)
        extremes_add(extremes, &event->sample);
}

static bool observe(void *context, const Event *event) {
    Evaluation *evaluation = context;
    if (evaluation->extremes->test->single_count > 0)
        track_singles(evaluation->extremes, event);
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
        residuals[i] = UNREACHED * root_weight(test->single[i].weight / test->single[i].peers);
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
                             .substeps_left =
                                 test->rows + (SUBSTEPS_AT_LEAST + SUBSTEPS_PER_ROW * test->rows) /
                                                  (objective->screening ? SCREENING_PART : 1)};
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
        residuals[i] = root_weight(single->weight / single->peers) *
                       (extremes.single[i].value - single->measured) / single->range;
    }
    return status;
}

static bool run_tests(Objective *objective, Stepping stepping, double *residuals) {
    const Plan *plan = objective->plan;
    Status status = STATUS_OK;
    objective->stopped = false;
    for (int i = 0; i < plan->test_count; i++) {
        const Test *test = &plan->test[i];
        if (!objective_judges(objective, test))
            continue;
        count_as_unreached(test, residuals);
        if (test->residual_count > 0 && (status == STATUS_OK || !objective->screening))
            status = run(objective, i, stepping, residuals);
        TRY(status != STATUS_BAD_INPUT);
        objective->stopped |= status != STATUS_OK;
        residuals += test->residual_count;
    }
    return true;
}

/* An unknown may choose other rows, but not more or fewer. */
static bool keeps_its_rows(const Objective *objective) {
    for (const Series *s = objective->series; s < objective->series + objective->series_count; s++)
        TRY(s->single || s->rows == s->comparison->stage->steps);
    return true;
}

bool objective_bind(Objective *objective, const double *t, Error *error) {
    double values[MAX_UNKNOWNS];
    for (int i = 0; i < objective->unknowns; i++)
        values[i] = domain_value(&objective->domain[i], t[i]);
    return plan_bind_tests(objective->plan, values, objective->only, error);
}

static double expectation_residual(const Objective *objective, const Domain *domain) {
    const Unknown *unknown = domain->unknown;
    if (!objective->expects || !domain->free || !is_expected(unknown))
        return 0;
    return sqrt(objective->unit) *
           expectation_distance(&unknown->expected,
                                unknown->value / (domain->base ? *domain->base : 1));
}

/* Adds the emphasis of the series, and the expectations. Returns the sum of the squares. */
static double complete(Objective *objective, double *residuals) {
    double cost = 0;
    objective->misfit = 0;
    for (const Series *s = objective->series; s < objective->series + objective->series_count; s++)
        for (size_t i = s->first; i < s->first + (size_t)s->rows; i++) {
            objective->misfit += residuals[i] * residuals[i];
            residuals[i] *= s->emphasis;
        }
    for (int i = 0; i < objective->unknowns; i++)
        residuals[objective->measurements + (size_t)i] =
            expectation_residual(objective, &objective->domain[i]);
    for (size_t i = 0; i < objective->residuals; i++)
        cost += residuals[i] * residuals[i];
    return cost;
}

double objective_evaluate(Objective *objective, const double *t, Stepping stepping,
                          double *residuals) {
    Error ignored;
    const bool valid = objective_bind(objective, t, &ignored) && keeps_its_rows(objective) &&
                       run_tests(objective, stepping, residuals);
    const double cost = valid ? complete(objective, residuals) : INVALID_COST;
    objective->progress->evaluations++;
    if (cost < INVALID_COST)
        return cost;
    for (size_t i = 0; i < objective->residuals; i++)
        residuals[i] = sqrt(INVALID_COST / (double)objective->residuals);
    return objective->misfit = INVALID_COST;
}

double objective_residuals(Objective *objective, const double *t, double *residuals) {
    const double cost = objective_evaluate(
        objective, t, objective->accurate ? STEPS_RECORDED : STEPS_OF_ROWS, residuals);
    if (objective->misfit < objective->progress->best_cost)
        objective->progress->best_cost = objective->misfit;
    return cost;
}

/* A series weighs by the inverse of its variance. Their mean is the unit, which keeps the cost near
 * the sum of the squared misfits. A path that stops would be weighed away, so then nothing changes.
 */
double objective_balance(Objective *objective, const double *t) {
    Series *const end = objective->series + objective->series_count;
    if (!objective->expects || objective_residuals(objective, t, objective->base) >= INVALID_COST ||
        objective->stopped)
        return 0;
    series_measure(objective->series, objective->series_count, objective->base, 0, NULL);
    double sum = 0, count = 0, change = 0;
    for (const Series *s = objective->series; s < end; s++) {
        sum += series_weight(s) > 0 ? series_variance(s) : 0;
        count += series_weight(s) > 0;
    }
    for (Series *s = objective->series; s < end; s++) {
        if (series_weight(s) == 0)
            continue;
        change =
            larger(change, fabs(log(series_variance(s) * pow(s->emphasis, 2) / objective->unit)));
        s->emphasis = sqrt(sum / count / series_variance(s));
    }
    objective->unit = sum / count;
    return change;
}
