/* --sweep */
#include "cli/job.h"

#include "core/number.h"
#include "core/text.h"
#include "os/process.h"
#include "report/csv.h"

enum { MOST_CURVES = 20 };

typedef struct {
    Job *job;
    FILE *table;

    char first_failure[512];
    Error *error;
} Tally;

static long curve_count(const Job *job) {
    return (job->sweep.end - job->sweep.first) * job->study.plan.test_count;
}

static bool name_family(Job *job, Error *error) {
    job->files = NEW(&job->outputs.arena, RunFiles, curve_count(job), error);
    TRY(job->files);
    for (long i = 0; i < curve_count(job); i++)
        TRY(job->files[i].trace =
                outputs_add(&job->outputs, error, "%s.sweep.%ld.dat", job->stem, i + 1));
    return name_picture(job, error);
}

bool sweep_prepare(Job *job, Error *error) {
    const Options *options = job->options;
    job->sweep = options->shards > 0
                     ? sweep_shard(&job->study.plan, options->shard, options->shards)
                     : sweep_shard(&job->study.plan, 1, 1);
    TRY(options->table_to_stdout ||
        (job->sweep_table = outputs_add(&job->outputs, error, "%s.sweep.csv", job->stem)));
    TRY(curve_count(job) == 0 || curve_count(job) > MOST_CURVES || name_family(job, error));
    job->json = outputs_add(&job->outputs, error, "%s.json", job->stem);
    return job->json != NULL;
}

static void describe_run(const Job *job, long run, const char *test, char *text, size_t size) {
    size_t used = (size_t)snprintf(text, size, "%s", test ? test : "");
    for (int i = 0; i < job->study.plan.swept_count && used < size; i++)
        used += (size_t)snprintf(text + used, size - used, "%s%s = %s", used ? ", " : "",
                                 job->study.plan.swept[i].name,
                                 number_text(plan_swept_value(&job->study.plan, i, run), 5).text);
}

static bool receive(void *context, const SweepRow *row) {
    Tally *tally = context;
    Job *job = tally->job;
    const bool first_failure = row->status != STATUS_OK && !*tally->first_failure;
    job->sweep_rows[row->status]++;
    /* A value that the law refuses is a run that could not be made; the table is still written. */
    job->status =
        status_worse(job->status, row->status == STATUS_BAD_INPUT ? STATUS_STOPPED : row->status);
    if (job->options->junit || first_failure) {
        char label[LABEL_SIZE];
        describe_run(job, row->run, NULL, label, sizeof label);
        if (first_failure)
            snprintf(tally->first_failure, sizeof tally->first_failure, "%s: %s", label,
                     row->message);
        if (job->options->junit)
            suite_add(&job->suite, job->study.plan.test[row->test].name, label, row->status,
                      row->message);
    }
    return csv_sweep_row(tally->table, &job->study.plan, row) ||
           output_failed(job->sweep_table ? job->sweep_table->path : STANDARD_OUTPUT, tally->error);
}

/* Runs one test again, for its curve. A run that was refused has none. */
static bool retrace(Job *job, long run, const Test *bound, Curve *curves, int *count,
                    Error *error) {
    Recording recording;
    const RunFiles *files = &job->files[*count];
    TestResult *result = NEW(&job->outputs.arena, TestResult, 1, error);
    char *label = NEW(&job->outputs.arena, char, LABEL_SIZE, error);
    /* The picture needs this run's material after the plan is bound to the next. */
    const Test *test = arena_copy(&job->outputs.arena, bound, sizeof *bound, error);
    TRY(result && label && test &&
        recording_begin(&recording, job, test, files, &curves[*count], error));
    if (!test_run(&job->outputs.arena, test, &recording.receivers, &job->terminal->monitor, result,
                  error)) {
        output_discard(files->trace);
        curves[*count] = (Curve){.label = NULL};
        return error->status == STATUS_BAD_INPUT;
    }
    describe_run(job, run, test->name, label, LABEL_SIZE);
    curves[(*count)++].label = label;
    return recording_end(&recording, result);
}

static bool draw_family(Job *job, Error *error) {
    Plan *plan = &job->study.plan;
    Curve *curves = NEW(&job->outputs.arena, Curve, curve_count(job), error);
    TRY(curves);
    int count = 0;
    long valid = 0;
    for (long run = job->sweep.first; run < job->sweep.end; run++) {
        if (!plan_bind_run(plan, run, error))
            continue;
        valid = run;
        for (int i = 0; i < plan->test_count; i++)
            TRY(retrace(job, run, &plan->test[i], curves, &count, error));
    }
    return count == 0 ||
           (plan_bind_run(plan, valid, error) && write_script(job, curves, count, error));
}

static void print_tally(const Job *job, const Tally *tally, double seconds) {
    const long *rows = job->sweep_rows;
    print_heading(job);
    if (job->out) {
        fprintf(job->out, "  %ld run%s", job->sweep.end - job->sweep.first,
                plural(job->sweep.end - job->sweep.first));
        if (job->options->shards > 0)
            fprintf(job->out, " (shard %ld of %ld; %ld in all)", job->options->shard,
                    job->options->shards, job->study.plan.runs);
        fprintf(job->out,
                " in %.2f s: %ld ok, %ld failed a check, %ld refused, %ld stopped early\n", seconds,
                rows[STATUS_OK], rows[STATUS_CHECK_FAILED], rows[STATUS_BAD_INPUT],
                rows[STATUS_STOPPED]);
        if (curve_count(job) > MOST_CURVES)
            fprintf(job->out, "  no picture: it shows at most %d curves\n", MOST_CURVES);
        fflush(job->out);
    }
    if (*tally->first_failure)
        fprintf(stderr, "the first run that failed has %s\n", tally->first_failure);
}

bool sweep_execute(Job *job, Error *error) {
    const double began = clock_now();
    TRY(begin_results(job, error) &&
        (!job->sweep_table || output_open(&job->outputs, job->sweep_table, error)));
    Tally tally = {
        .job = job, .table = job->sweep_table ? job->sweep_table->stream : stdout, .error = error};
    csv_sweep_header(tally.table, &job->study.plan);
    TRY(sweep_run(&job->sweep, &job->terminal->monitor, receive, &tally, error));
    TRY(!job->script || draw_family(job, error));
    terminal_clear(job->terminal);
    print_tally(job, &tally, clock_now() - began);
    return deliver(job, error);
}
