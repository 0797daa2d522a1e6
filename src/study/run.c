#include "study/run.h"

#include "study/advice.h"
#include "study/cycle.h"

enum { EVENTS_BETWEEN_TICKS = 4096, TRACE_ROWS_PER_RAMP = 500, MOST_TRACED_BETWEEN = 50000 };

/* Passes on every n-th row, and each that ends a stage. */
typedef struct {
    bool (*receive)(void *context, const Row *row);
    long every, countdown;
    long last_step;
} Feed;

typedef struct {
    const Test *test;
    const Receivers *receivers;
    const Monitor *monitor;
    TestResult *result;
    Error *error;
    Feed table, trace;
    LinearForm gauge; /* its two halves give the gauge's stress and strain */
    bool has_golden;
    Extremes *extremes;
    ReferenceMemory *memories; /* by check */
    double measured[MAX_COMPARED];
    Cycle cycle[MAX_LOOP_DEPTH];
    int depth;

    long events, traced_between;
    Adviser adviser;
} Recorder;

int row_values(const Test *test, const Output *output, const Row *row, double *values) {
    for (int i = 0; i < output->column_count; i++)
        values[i] = test_value(test, output->columns[i], row->sample);
    for (int i = 0; i < test->measured_count; i++)
        values[output->column_count + i] = row->measured[i];
    return output->column_count + test->measured_count;
}

static void keep_last(TestResult *result, const Sample *sample) {
    state_copy(&result->last_state, sample->state, result->test->material.internal_count);
    result->last = *sample;
    result->longest_stage = larger(result->longest_stage, sample->state->elapsed);
    result->last.state = &result->last_state;
    if (sample->beside)
        result->last.beside =
            memcpy(result->last_tangent, sample->beside, sizeof result->last_tangent);
}

/* On a plateau the peak is where it begins. */
static void track(Recorder *recorder, const Sample *sample) {
    TestResult *result = recorder->result;

    const Tensor *sigma = &sample->state->stress;
    const double stress = dot(&recorder->gauge.stress, sigma),
                 q = 0.5 * (sigma->v[XX] + sigma->v[YY]) - sigma->v[ZZ],
                 noise = 1e-10 * result->reached.stress;
    if (stress > result->highest.stress + noise)
        result->highest = (Reading){stress, dot(&recorder->gauge.strain, &sample->state->strain)};
    if (stress < result->lowest.stress - noise)
        result->lowest = (Reading){stress, dot(&recorder->gauge.strain, &sample->state->strain)};
    result->p_min = smaller(result->p_min, pressure(&sample->state->stress));
    result->q_min = smaller(result->q_min, q);
    result->q_max = larger(result->q_max, q);
    result->reached.stress =
        larger(result->reached.stress, largest_component(&sample->state->stress));
    result->reached.strain =
        larger(result->reached.strain, largest_component(&sample->state->strain));
    for (int i = 0; i < recorder->depth; i++)
        cycle_add(&recorder->cycle[i], sample);
    if (recorder->extremes->open_count + recorder->test->single_count > 0)
        extremes_add(recorder->extremes, sample);
}

static bool is_due(Feed *feed, const Event *event) {
    if (event->kind == EVENT_STOP)
        return feed->last_step != event->sample.step;
    const bool due = --feed->countdown <= 0;
    feed->countdown = due ? feed->every : feed->countdown;
    feed->last_step = due || event->last ? event->sample.step : feed->last_step;
    return due || event->last;
}

static bool deliver(Recorder *recorder, const Event *event) {
    const Row row = {&event->sample, recorder->measured, false};
    void *context = recorder->receivers->context;
    if (event->last || event->kind == EVENT_STOP)
        keep_last(recorder->result, &event->sample);
    const bool *outline = event->kind == EVENT_ROW && recorder->test->measured_count > 0
                              ? event->action->stage->outline
                              : NULL;
    if (recorder->trace.receive &&
        (is_due(&recorder->trace, event) || (outline && outline[event->index])))
        TRY(recorder->trace.receive(context, &row));
    if (!is_due(&recorder->table, event))
        return true;
    for (const Check *check = recorder->has_golden ? recorder->test->checks : NULL; check;
         check = check->next)
        if (check->kind == CHECK_FILE)
            verdict_add_row(&recorder->result->verdicts[check->index], recorder->test, check,
                            &event->sample);
    return !recorder->table.receive || recorder->table.receive(context, &row);
}

/* Starts the stage's references, or compares a row with them. */
static bool consult(Recorder *recorder, const Event *event) {
    double row[REFERENCE_ROW] = {0};
    for (int i = 0; i < REFERENCE_ROW && i < Q_VARIABLE + recorder->test->material.variable_count;
         i++)
        row[i] = i <= Q_TEMPERATURE || i >= Q_VARIABLE ? quantity_value((Quantity)i, &event->sample)
                                                       : NAN;
    for (const ReferenceUse *use = event->action->stage->references; use; use = use->next) {
        const Check *check = use->check;
        ReferenceMemory *memory = &recorder->memories[check->index];
        const bool begins = event->kind == EVENT_STAGE;
        Solution solution;
        Error why;
        if (!begins && check->reference->last_row_only && !event->last)
            continue;
        if (!(begins
                  ? reference_begin(check->reference, &use->problem, row, memory, &why)
                  : reference_solve(check->reference, &use->problem, memory, row, &solution, &why)))
            return FAIL_AT(recorder->error, &check->place, "reference %s does not apply: %s",
                           check->reference->name, why.message);
        if (begins)
            continue;
        verdict_add_solution(&recorder->result->verdicts[check->index], &solution,
                             event->sample.step);
        if (recorder->receivers->solution)
            recorder->receivers->solution(recorder->receivers->context, &solution);
    }
    return true;
}

static void clear_measured(Recorder *recorder) {
    for (int i = 0; i < recorder->test->measured_count; i++)
        recorder->measured[i] = NAN;
}

static bool on_row(Recorder *recorder, const Event *event) {
    const Stage *stage = event->action->stage;
    track(recorder, &event->sample);
    clear_measured(recorder);
    const Comparison *comparison = stage->comparisons;
    for (int i = 0; i < stage->comparison_count && event->fraction == 1;
         i++, comparison = comparison->next)
        recorder->measured[comparison->slot] =
            misfit_add(&recorder->result->misfits[comparison->index], comparison, event->index,
                       &event->sample);
    if (recorder->receivers->overlay && stage->comparison_count > 0 && event->fraction == 1)
        overlay_add(recorder->receivers->overlay, stage, event->index, &event->sample,
                    recorder->measured);
    return (!stage->references || consult(recorder, event)) && deliver(recorder, event);
}

/* A state that is no row, for the picture alone. */
static bool trace_between(Recorder *recorder, const Event *event) {
    if (!recorder->trace.receive || ++recorder->traced_between > MOST_TRACED_BETWEEN)
        return true;
    clear_measured(recorder);
    return recorder->trace.receive(
        recorder->receivers->context,
        &(Row){&event->sample, recorder->measured, event->kind == EVENT_STAGE});
}

static bool on_stage(Recorder *recorder, const Event *event) {
    const Stage *stage = event->action->stage;
    TRY(!(recorder->test->has_history || recorder->test->zero_count > 0) ||
        trace_between(recorder, event));
    advise_stage(&recorder->adviser, stage, &event->sample);
    const long thinned = stage->replays ? 1 : stage->steps / TRACE_ROWS_PER_RAMP;
    recorder->trace.every = recorder->trace.countdown =
        thinned > recorder->receivers->trace_every ? thinned : recorder->receivers->trace_every;
    for (const Until *until = stage->until; until; until = until->next)
        recorder->result->meetings[until->index].until = until;
    return !stage->references || consult(recorder, event);
}

static void on_check(Recorder *recorder, const Event *event) {
    TestResult *result = recorder->result;
    const Check *check = event->action->check;
    const double misfit =
        check->comparison
            ? misfit_value(&result->misfits[check->comparison->index], check->comparison)
            : 0;
    verdict_judge(&result->verdicts[check->index], check, &event->sample, result->reached, misfit,
                  extremes_read(recorder->extremes, check, recorder->depth > 0));
}

static bool on_cycle(Recorder *recorder, const Event *event) {
    if (event->kind == EVENT_CYCLE_BEGIN) {
        for (const Until *until = event->action->loop->until; until; until = until->next)
            recorder->result->meetings[until->index].until = until;
        cycle_begin(&recorder->cycle[recorder->depth++], event);
        return true;
    }
    double values[CYCLE_COLUMNS];
    cycle_finish(&recorder->cycle[--recorder->depth], event, values);
    return !recorder->receivers->cycle ||
           recorder->receivers->cycle(recorder->receivers->context, values);
}

static void on_zero(Recorder *recorder, const Event *event) {
    recorder->adviser.last = NULL;
    recorder->adviser.sheared = false;
    recorder->extremes->has_last = false;
    if (recorder->result->consolidation_stages == 0)
        recorder->result->consolidation_stages = event->sample.stage;
    track(recorder, &event->sample);
}

static void on_until(Recorder *recorder, const Event *event) {
    Meeting *meeting = &recorder->result->meetings[event->until->index];
    if (meeting->times++ == 0)
        *meeting = (Meeting){event->until, 1, event->index, event->sample.step};
}

static bool observe(void *context, const Event *event) {
    Recorder *recorder = context;
    TestResult *result = recorder->result;
    if (event->kind == EVENT_WAITING)
        return monitor_poll(recorder->monitor, recorder->error);
    if (++recorder->events % EVENTS_BETWEEN_TICKS == 0)
        TRY(monitor_go_on(
            recorder->monitor, recorder->test->name ? recorder->test->name : "running",
            (double)event->sample.step / (double)recorder->test->rows, recorder->error));
    switch (event->kind) {
    case EVENT_ROW:
        return on_row(recorder, event);
    case EVENT_SUBSTEP:
        track(recorder, &event->sample);
        return !stage_has_history(recorder->test, event->action->stage) ||
               trace_between(recorder, event);
    case EVENT_STAGE:
        return on_stage(recorder, event);
    case EVENT_CHECK:
        on_check(recorder, event);
        return true;
    case EVENT_UNTIL:
        on_until(recorder, event);
        return true;
    case EVENT_ZERO:
        on_zero(recorder, event);
        return true;
    case EVENT_STOP:
        return deliver(recorder, event);
    case EVENT_START:
        result->started = true;
        state_copy(&result->first_state, event->sample.state,
                   recorder->test->material.internal_count);
        track(recorder, &event->sample);
        return deliver(recorder, event);
    default:
        return on_cycle(recorder, event);
    }
}

static bool prepare(Arena *arena, Recorder *recorder) {
    const Test *test = recorder->test;
    TestResult *result = recorder->result;
    memset(result, 0, offsetof(TestResult, first_state));
    result->test = test;
    result->overlay = recorder->receivers->overlay;
    result->lowest.stress = INFINITY;
    result->highest.stress = -INFINITY;
    result->verdicts = NEW(arena, Verdict, test->check_count, recorder->error);
    result->misfits = NEW(arena, Misfit, test->comparison_count, recorder->error);
    result->meetings = NEW(arena, Meeting, test->until_count, recorder->error);
    recorder->memories = NEW(arena, ReferenceMemory, test->check_count, recorder->error);
    for (const Check *check = test->checks; check; check = check->next)
        recorder->has_golden |= check->kind == CHECK_FILE;
    LinearForm of_strain;
    quantity_form(test->main_stage->gauge.stress, &recorder->gauge);
    quantity_form(test->main_stage->gauge.strain, &of_strain);
    recorder->gauge.strain = of_strain.strain;
    clear_measured(recorder);
    return result->verdicts && result->misfits && result->meetings && recorder->memories &&
           extremes_begin(recorder->extremes, arena, test, recorder->error);
}

const Check *first_failed_check(const TestResult *result) {
    const Check *check = result->test->checks;
    while (check && verdict_passed(&result->verdicts[check->index]))
        check = check->next;
    return check;
}

bool test_run(Arena *arena, const Test *test, const Receivers *receivers, const Monitor *monitor,
              TestResult *result, Error *error) {
    Extremes extremes;
    Recorder recorder = {.test = test,
                         .extremes = &extremes,
                         .receivers = receivers,
                         .monitor = monitor,
                         .result = result,
                         .error = error,
                         .adviser = {arena, test, &result->warnings, NULL, false},
                         .table = {.receive = receivers->row, .every = test->output.every},
                         .trace = {.receive = receivers->trace, .every = receivers->trace_every}};
    TRY(prepare(arena, &recorder));
    if (test->refusal)
        result->outcome = (Outcome){.status = STATUS_STOPPED, .error = *test->refusal};
    else
        simulate(
            &(Simulation){
                .test = test, .solver = test->solver, .observe = observe, .context = &recorder},
            &result->outcome);
    TRY(!result->outcome.cancelled);
    for (int i = 0; i < test->single_count; i++)
        result->single[i] = extremes.single[i].value;
    result->status = result->outcome.status;
    if (result->status == STATUS_BAD_INPUT) {
        *error = result->outcome.error;
        return false;
    }
    if (receivers->overlay && result->status != STATUS_OK)
        overlay_add_unreached(receivers->overlay, result->misfits);
    for (const Check *check = test->checks; check; check = check->next)
        verdict_close(&result->verdicts[check->index], check, result->outcome.status == STATUS_OK,
                      result->outcome.uncertainty);
    if (result->started)
        advise_run(&recorder.adviser, &result->first_state, &result->last_state, result->reached,
                   &result->outcome.counters);
    for (const Comparison *comparison = test->comparisons; result->started && comparison;
         comparison = comparison->next)
        advise_misfit(&recorder.adviser, comparison, &result->misfits[comparison->index]);

    if (result->status == STATUS_OK)
        advise_singles(&recorder.adviser, result->single);
    if (first_failed_check(result))
        result->status = status_worse(result->status, STATUS_CHECK_FAILED);
    return true;
}
