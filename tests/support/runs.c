#include "support/runs.h"
#include "path/load.h"

#include <sys/wait.h>

static Run *runs;

static char *lines_of(const char *text) {
    char *lines = memcpy(scratch_memory(strlen(text) + 1), text, strlen(text));
    for (char *at = strchr(lines, ';'); at; at = strchr(at, ';'))
        *at = '\n';
    return lines;
}

static void *grown(void *array, long count, size_t size) {
    if ((count & (count - 1)) == 0) /* doubles at each power of two */
        array = realloc(array, 2 * ((size_t)count + 1) * size);
    REQUIRE(array, "out of memory");
    return array;
}

static bool keep_row(void *context, const Row *row) {
    Run *run = context;
    run->rows = grown(run->rows, run->row_count, (size_t)run->width * sizeof(double));
    for (long i = 0; i < run->width; i++)
        run->rows[run->row_count * run->width + i] = quantity_value((Quantity)i, row->sample);
    run->row_count++;
    return true;
}

static bool keep_cycle(void *context, const double values[CYCLE_COLUMNS]) {
    Run *run = context;
    run->cycles = grown(run->cycles, run->cycle_count, sizeof *run->cycles);
    memcpy(run->cycles[run->cycle_count++], values, sizeof *run->cycles);
    return true;
}

static bool follow(Run *run) {
    Study *study = &run->study;
    const Monitor silent = {.workers = 0};
    TRY(path_load(&study->plan, &(Request){.file = "test.path", .text = run->text}, &run->error) &&
        study_begin(study, &run->error));
    TRY(study_calibrate(study, DEFAULT_STARTS, &silent, &run->error));
    for (int i = 0; i < study->plan.test_count; i++) {
        free(run->rows);
        free(run->cycles);
        run->rows = NULL;
        run->cycles = NULL;
        run->row_count = run->cycle_count = 0;
        run->test = &study->plan.test[i];
        run->result = &study->result[i];
        run->width = Q_VARIABLE + run->test->material.variable_count;
        TRY(study_run_next(study,
                           &(Receivers){.context = run, .row = keep_row, .cycle = keep_cycle},
                           &silent, &run->error));
        run->message = run->result->outcome.status == STATUS_OK
                           ? run->message
                           : run->result->outcome.error.message;
    }
    return true;
}

Run *try_path(const char *format, ...) {
    va_list arguments;
    char *text = NULL;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    Run *run = calloc(1, sizeof *run);
    REQUIRE(run && length >= 0, "out of memory");
    run->text = lines_of(text);
    free(text);
    run->message = "";
    run->next = runs;
    runs = run;
    const bool followed = follow(run);
    run->status = followed ? run->study.status : run->error.status;
    run->message = followed ? run->message : run->error.message;
    return run;
}

static void print_failed_checks(const Run *run) {
    for (int i = 0; i < run->study.finished; i++)
        for (const Check *check = run->study.plan.test[i].checks; check; check = check->next) {
            const VerdictText detail =
                verdict_describe(&run->study.result[i].verdicts[check->index], check);
            fprintf(stderr, "check %s: %s\n", check->text, detail.text);
        }
}

Run *checked(const char *file, int line, Run *run, Status expected) {
    if (run->status == expected)
        return run;
    print_failed_checks(run);
    give_up(file, line, "status %s, not %s: %s\n%.3000s", status_name(run->status),
            status_name(expected), run->message, run->text);
}

void require_message(const char *file, int line, const Run *run, const char *part) {
    if (!strstr(run->message, part))
        give_up(file, line, "no \"%s\" in:\n%s", part, run->message);
}

void close_runs(void) {
    while (runs) {
        Run *next = runs->next;
        study_close(&runs->study);
        free(runs->rows);
        free(runs->cycles);
        free(runs);
        runs = next;
    }
}

double value_at(const Run *run, long row, const char *quantity) {
    const int index = test_quantity(run->test, quantity);
    row += row < 0 ? run->row_count : 0;
    REQUIRE(index >= 0 && row >= 0 && row < run->row_count, "no %s in row %ld", quantity, row);
    return run->rows[row * run->width + index];
}

double run_distance(const Run *a, const Run *b) {
    const long stride = (b->row_count - 1) / (a->row_count - 1);
    REQUIRE(stride * (a->row_count - 1) == b->row_count - 1, "%ld rows against %ld", a->row_count,
            b->row_count);
    double worst = 0;
    for (long row = 0; row < a->row_count; row++)
        for (int i = Q_EPS_XX; i <= Q_SIG_YZ; i++) {
            const double difference =
                fabs(a->rows[row * a->width + i] - b->rows[row * stride * b->width + i]);
            worst = larger(worst, difference / (i < Q_SIG_XX ? b->result->reached.strain
                                                             : b->result->reached.stress));
        }
    return worst;
}

void write_path(const char *name, const char *text) {
    write_file(name, lines_of(text));
}

Shell shell(const char *format, ...) {
    va_list arguments;
    char command[8192];
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    write_file(".command", text_of("PATH=\"%s:$PATH\"\n%s\n", built_file(""), command));
    const int status =
        system("sh .command >.out 2>.err"); /* NOLINT(cert-env33-c): a user's shell */
    return (Shell){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(".out"),
                   read_file(".err")};
}

Shell shell_checked(const char *file, int line, Shell result, int expected) {
    if (result.status != expected)
        give_up(file, line, "exit %d, not %d:\n%s\n%.2000s\n%.2000s", result.status, expected,
                read_file(".command"), result.out, result.err);
    return result;
}
