#include "study/sweep.h"

#include "os/pool.h"

enum { SHORT_MESSAGE = 400 };

typedef struct {
    const Sweep *sweep;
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

/* The quantity that a test has under the name of the first test's column, or -1. */
static int own_column(const Test *test, int index, const char *name) {
    const Output *output = &test->output;
    const bool in_place = index < output->column_count &&
                          strcmp(test_variable(test, output->columns[index])->name, name) == 0;
    return in_place ? (int)output->columns[index] : test_quantity(test, name);
}

static void reply_with(const Campaign *campaign, const TestResult *result, Status status,
                       const char *message, FILE *reply) {
    const Test *model = campaign->sweep->plan->test;
    char line[SHORT_MESSAGE] = {0};
    const int length =
        snprintf(line, sizeof line, "%.*s",
                 (int)smaller((double)strcspn(message, "\n"), SHORT_MESSAGE - 1), message);
    const Record record = {status, (length / (int)sizeof(double) + 1) * (int)sizeof(double)};
    double values[MAX_ROW_VALUES];
    for (int i = 0; i < model->output.column_count; i++) {
        int quantity = (int)model->output.columns[i];
        const char *name = test_variable(model, (Quantity)quantity)->name;
        if (result && quantity >= Q_VARIABLE)
            quantity = own_column(result->test, i, name);
        const bool known = result && result->started && quantity >= 0 &&
                           test_has(result->test, (Quantity)quantity);
        values[i] = known ? test_value(result->test, (Quantity)quantity, &result->last) : NAN;
    }
    fwrite(&record, sizeof record, 1, reply);
    fwrite(values, sizeof(double), (size_t)model->output.column_count, reply);
    fwrite(line, 1, (size_t)record.message_size, reply);
}

static const char *first_complaint(const TestResult *result) {
    if (result->outcome.status != STATUS_OK)
        return result->outcome.error.message;
    const Check *failed = first_failed_check(result);
    return failed ? failed->text : result->warnings ? result->warnings->text : "";
}

static void work(void *context, long job, FILE *reply) {
    const Campaign *campaign = context;
    Plan *plan = campaign->sweep->plan;
    Arena arena = {0};
    Error error;
    TestResult result;
    const bool bound = plan_bind_run(plan, campaign->sweep->first + job, &error);
    for (int i = 0; i < plan->test_count; i++) {
        if (bound && test_run(&arena, &plan->test[i], &(Receivers){.context = NULL},
                              &(Monitor){.workers = 0}, &result, &error))
            reply_with(campaign, &result, result.status, first_complaint(&result), reply);
        else
            reply_with(campaign, NULL, error.status, error.message, reply);
    }
    arena_free(&arena);
}

static bool collect(void *context, long job, const char *reply, size_t size) {
    Campaign *campaign = context;
    const size_t values_size =
        (size_t)campaign->sweep->plan->test->output.column_count * sizeof(double);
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

bool sweep_run(const Sweep *sweep, const Monitor *monitor, SweepReceiver receive, void *context,
               Error *error) {
    Campaign campaign = {sweep, monitor, receive, context, error, 0};
    return pool_run(
        &(Pool){sweep->end - sweep->first, monitor->workers, &campaign, work, collect, attend},
        error);
}
