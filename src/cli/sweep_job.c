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

/* The runs that are drawn. */
typedef struct {
    Override overrides[MAX_OVERRIDES];
    Plan plan;
} Member;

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
    job->sweep = (Sweep){
        .source = &job->study.source,
        .request = {.overrides = options->overrides, .override_count = options->override_count}};
    for (int i = 0; i < options->sweep_count; i++)
        TRY(sweep_add(&job->sweep, options->sweeps[i], error));
    if (options->shards > 0)
        sweep_shard(&job->sweep, options->shard, options->shards);
    TRY(sweep_model(&job->sweep, job->swept, &job->study.plan, error));
    TRY(options->table_to_stdout ||
        (job->sweep_table = outputs_add(&job->outputs, error, "%s.sweep.csv", job->stem)));
    TRY(curve_count(job) == 0 || curve_count(job) > MOST_CURVES || name_family(job, error));
    job->json = outputs_add(&job->outputs, error, "%s.json", job->stem);
    return job->json != NULL;
}

static void describe_run(const Job *job, long run, const char *test, char *text, size_t size) {
    size_t used = (size_t)snprintf(text, size, "%s", test ? test : "");
    for (int i = 0; i < job->sweep.swept_count && used < size; i++)
        used += (size_t)snprintf(text + used, size - used, "%s%s = %s", used ? ", " : "",
                                 job->sweep.swept[i].override.name,
                                 number_text(sweep_value(&job->sweep, i, run), 5).text);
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
    return csv_sweep_row(tally->table, &job->sweep, &job->study.plan, row) ||
           output_failed(job->sweep_table ? job->sweep_table->path : "standard output",
                         tally->error);
}

/* Runs one test again, for its curve. A run that was refused has none. */
static bool retrace(Job *job, long run, Member *member, const Test *test, Curve *curves, int *count,
                    Error *error) {
    Recording recording;
    const RunFiles *files = &job->files[*count];
    TestResult *result = NEW(&member->plan.arena, TestResult, 1, error);
    char *label = NEW(&member->plan.arena, char, LABEL_SIZE, error);
    TRY(result && label && recording_begin(&recording, job, test, files, &curves[*count], error));
    if (!test_run(&member->plan.arena, test, &recording.receivers, &job->terminal->monitor, result,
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
    const long runs = job->sweep.end - job->sweep.first;
    Member *members = NEW(&job->outputs.arena, Member, runs, error);
    Curve *curves = NEW(&job->outputs.arena, Curve, curve_count(job), error);
    TRY(members && curves);
    bool good = true;
    int count = 0;
    for (long k = 0; good && k < runs; k++) {
        Member *member = &members[k];
        const bool valid =
            sweep_plan(&job->sweep, job->sweep.first + k, member->overrides, &member->plan, error);
        for (int i = 0; good && valid && i < member->plan.test_count; i++)
            good = retrace(job, job->sweep.first + k, member, &member->plan.test[i], curves, &count,
                           error);
    }
    good = good && (count == 0 || write_script(job, curves, count, error));
    for (long k = 0; k < runs; k++)
        plan_free(&members[k].plan);
    return good;
}

static void print_tally(const Job *job, const Tally *tally, double seconds) {
    const long *rows = job->sweep_rows;
    print_heading(job);
    if (job->out) {
        fprintf(job->out, "  %ld run%s", job->sweep.end - job->sweep.first,
                plural(job->sweep.end - job->sweep.first));
        if (job->options->shards > 0)
            fprintf(job->out, " (shard %ld of %ld; %ld in all)", job->options->shard,
                    job->options->shards, job->sweep.total);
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
    csv_sweep_header(tally.table, &job->sweep, &job->study.plan);
    TRY(sweep_run(&job->sweep, &job->study.plan, &job->terminal->monitor, receive, &tally, error));
    TRY(!job->script || draw_family(job, error));
    terminal_clear(job->terminal);
    print_tally(job, &tally, clock_now() - began);
    return deliver(job, error);
}
