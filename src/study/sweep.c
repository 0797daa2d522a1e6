#include "study/sweep.h"

#include "os/pool.h"

enum { MODEL_ATTEMPTS = 200, SHORT_MESSAGE = 400 };

static bool parse_value(Sweep *sweep, Cursor *cursor, Swept *swept, double *value) {
    const Cursor at = *cursor;
    Dimension dimension;
    TRY(override_constant(sweep->source, cursor, value, &dimension));
    if (*value == 0 && dimension.bare)
        return true;
    const Dimension *known = &swept->override.dimension;
    if (swept->override.evaluated &&
        (known->bare != dimension.bare || !dimension_same(known, &dimension)))
        return REJECT(&at, "give a unit of one kind to every value, or to none");
    swept->override.evaluated = true;
    swept->override.dimension = dimension;
    return true;
}

static bool parse_range(Sweep *sweep, Cursor *cursor, Swept *swept) {
    static const char *const EXAMPLE = "phi=25:40:16";
    TRY(parse_value(sweep, cursor, swept, &swept->to) && cursor_expect(cursor, ":", EXAMPLE));
    const double count = cursor->token->number;
    if (cursor->token->kind != TOKEN_NUMBER || count != floor(count) ||
        count < (swept->from == swept->to ? 1 : 2) || count > MAX_SWEEP_RUNS)
        return REJECT(cursor,
                      "the last field is the number of values, a whole number from 2, as in `%s`",
                      EXAMPLE);
    cursor->token++;
    swept->count = (long)count;
    return true;
}

static bool parse_list(Sweep *sweep, Cursor *cursor, Swept *swept) {
    double *listed =
        NEW(&sweep->source->arena, double, strlen(cursor->line->place.text), cursor->error);
    TRY(listed);
    swept->listed = listed;
    listed[swept->count++] = swept->from;
    while (cursor_accept(cursor, ","))
        TRY(parse_value(sweep, cursor, swept, &listed[swept->count++]));
    return true;
}

bool sweep_add(Sweep *sweep, const char *text, Error *error) {
    if (sweep->swept_count == MAX_SWEPT ||
        sweep->swept_count + sweep->request.override_count >= MAX_OVERRIDES)
        return FAIL(error, "--sweep: at most %d names can be swept, and %d set in all", MAX_SWEPT,
                    MAX_OVERRIDES);
    Swept *swept = &sweep->swept[sweep->swept_count++];
    *swept = (Swept){.count = 0};
    TRY(override_parse(&sweep->source->arena, "--sweep", text, &swept->override, error));
    swept->override.dimension.bare = true;
    Cursor cursor = value_cursor(&swept->override.line, error);
    TRY(parse_value(sweep, &cursor, swept, &swept->from));
    TRY((cursor_accept(&cursor, ":") ? parse_range(sweep, &cursor, swept)
                                     : parse_list(sweep, &cursor, swept)) &&
        cursor_end(&cursor));
    swept->override.evaluated = true;
    sweep->total = sweep->end = (sweep->swept_count > 1 ? sweep->total : 1) * swept->count;
    return sweep->total <= MAX_SWEEP_RUNS ||
           FAIL(error, "--sweep: %ld runs are above the limit of %d; use fewer values",
                sweep->total, MAX_SWEEP_RUNS);
}

void sweep_shard(Sweep *sweep, long shard, long shards) {
    sweep->first = sweep->total * (shard - 1) / shards;
    sweep->end = sweep->total * shard / shards;
}

double sweep_value(const Sweep *sweep, int swept, long run) {
    for (int later = swept + 1; later < sweep->swept_count; later++)
        run /= sweep->swept[later].count;
    const Swept *s = &sweep->swept[swept];
    const long k = run % s->count;
    if (s->listed)
        return s->listed[k];
    return k + 1 == s->count ? s->to
                             : s->from + (s->to - s->from) * (double)k / (double)(s->count - 1);
}

bool sweep_plan(const Sweep *sweep, long run, Override overrides[MAX_OVERRIDES], Plan *plan,
                Error *error) {
    int count = 0;
    for (; count < sweep->request.override_count; count++)
        overrides[count] = sweep->request.overrides[count];
    for (int i = 0; i < sweep->swept_count; i++) {
        overrides[count] = sweep->swept[i].override;
        overrides[count++].value = sweep_value(sweep, i, run);
    }
    return plan_build(plan, sweep->source,
                      &(Request){.overrides = overrides, .override_count = count}, error);
}

bool sweep_model(const Sweep *sweep, Override overrides[MAX_OVERRIDES], Plan *plan, Error *error) {
    bool built = sweep_plan(sweep, 0, overrides, plan, error);
    Error later;
    for (long k = 1; !built && k < MODEL_ATTEMPTS && k < sweep->total; k++) {
        plan_free(plan);
        /* Multiples of the golden ratio spread over every swept name. */
        const long run =
            sweep->total <= MODEL_ATTEMPTS
                ? k
                : (long)(fmod(0.6180339887498949 * (double)k, 1) * (double)sweep->total);
        built = sweep_plan(sweep, run, overrides, plan, &later);
    }
    TRY(built);
    return plan->unknown_count == 0 || FAIL_AT(error, &plan->unknown[0].line->place,
                                               "a sweep does not calibrate; fit first and include "
                                               "the fitted material, or fix this value with --set");
}

typedef struct {
    const Sweep *sweep;
    const Plan *model;
    const Monitor *monitor;
    SweepReceiver receive;
    void *context;
    Error *error;
    long done;
} Campaign;

/* For each test a reply holds this, then the values, then the message. */
typedef struct {
    Status status;
    int message_size; /* a multiple of the size of a double */
} Record;

static void reply_with(const Campaign *campaign, const TestResult *result, Status status,
                       const char *message, FILE *reply) {
    const Test *model = campaign->model->test;
    char line[SHORT_MESSAGE] = {0};
    const int length =
        snprintf(line, sizeof line, "%.*s",
                 (int)smaller((double)strcspn(message, "\n"), SHORT_MESSAGE - 1), message);
    const Record record = {status, (length / (int)sizeof(double) + 1) * (int)sizeof(double)};
    double values[MAX_ROW_VALUES];
    for (int i = 0; i < model->output.column_count; i++) {
        int quantity = (int)model->output.columns[i];
        if (result && quantity >= Q_VARIABLE)
            quantity = test_quantity(result->test, test_variable(model, (Quantity)quantity)->name);
        const bool known = result && result->started && quantity >= 0 &&
                           test_has(result->test, (Quantity)quantity);
        values[i] = known ? quantity_value((Quantity)quantity, &result->last) : NAN;
    }
    fwrite(&record, sizeof record, 1, reply);
    fwrite(values, sizeof(double), (size_t)model->output.column_count, reply);
    fwrite(line, 1, (size_t)record.message_size, reply);
}

static const char *first_complaint(const TestResult *result) {
    if (result->outcome.status != STATUS_OK)
        return result->outcome.error.message;
    const Check *failed = first_failed_check(result);
    return failed ? failed->text : "";
}

static void work(void *context, long job, FILE *reply) {
    const Campaign *campaign = context;
    Override overrides[MAX_OVERRIDES];
    Plan plan;
    Error error;
    TestResult result;
    const bool built =
        sweep_plan(campaign->sweep, campaign->sweep->first + job, overrides, &plan, &error);
    for (int i = 0; i < campaign->model->test_count; i++) {
        if (built && test_run(&plan.arena, &plan.test[i], &(Receivers){.context = NULL},
                              &(Monitor){.workers = 0}, &result, &error))
            reply_with(campaign, &result, result.status, first_complaint(&result), reply);
        else
            reply_with(campaign, NULL, error.status, error.message, reply);
    }
    plan_free(&plan);
}

static bool collect(void *context, long job, const char *reply, size_t size) {
    Campaign *campaign = context;
    const size_t values_size = (size_t)campaign->model->test->output.column_count * sizeof(double);
    double values[MAX_ROW_VALUES];
    campaign->done = job + 1;
    const char *end = reply + size;
    for (int test = 0; reply < end; test++) {
        Record record;
        memcpy(&record, reply, sizeof record);
        memcpy(values, reply + sizeof record, values_size);
        reply += sizeof record + values_size;
        TRY(campaign->receive(campaign->context, &(SweepRow){campaign->sweep->first + job, test,
                                                             record.status, reply, values}));
        reply += record.message_size;
    }
    return true;
}

static bool attend(void *context) {
    const Campaign *campaign = context;
    return monitor_go_on(campaign->monitor, "sweeping",
                         (double)campaign->done /
                             (double)(campaign->sweep->end - campaign->sweep->first),
                         campaign->error);
}

bool sweep_run(const Sweep *sweep, const Plan *model, const Monitor *monitor, SweepReceiver receive,
               void *context, Error *error) {
    Campaign campaign = {sweep, model, monitor, receive, context, error, 0};
    return pool_run(
        &(Pool){sweep->end - sweep->first, monitor->workers, &campaign, work, collect, attend},
        error);
}
