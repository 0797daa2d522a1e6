#include "matpoint/run.h"

#include "api/api.h"
#include "path/load.h"
#include "study/study.h"

#include <locale.h>
#include <stdlib.h>

typedef struct {
    matpoint_row_function *receive;
    void *context;
    locale_t callers_locale;
    const Test *test;
    const char *names[MAX_ROW_VALUES];
    Error error;
    Study study;
} Run;

static bool pass_row(void *context, const Row *row) {
    Run *run = context;
    double values[MAX_ROW_VALUES];
    const size_t count = (size_t)row_values(run->test, &run->test->output, row, values);
    const locale_t own = uselocale(run->callers_locale);
    const int answer = run->receive(
        &(matpoint_row){run->test->name ? run->test->name : "", count, run->names, values},
        run->context);
    uselocale(own);
    return answer == 0 ||
           FAIL_WITH(&run->error, STATUS_STOPPED, "the receiver of the rows ended the run");
}

static bool name_columns(Run *run, const Test *test) {
    const char **name = run->names;
    run->test = test;
    for (int i = 0; i < test->output.column_count; i++)
        *name++ = test_variable(test, test->output.columns[i])->name;
    for (int i = 0; i < test->measured_count; i++)
        TRY(*name++ = arena_printf(&run->study.plan.arena, &run->error, "measured_%s",
                                   test_variable(test, test->measured[i])->name));
    return true;
}

/* Describes the first of the worst things that went wrong. */
static bool judge(Run *run) {
    const Study *study = &run->study;
    const TestResult *result = study->result;
    while (result->status != study->status)
        result++;
    if (result->outcome.status != STATUS_OK) {
        run->error = result->outcome.error;
        return false;
    }
    const Check *failed = first_failed_check(result);
    if (!failed)
        return true;
    char detail[512];
    verdict_describe(&result->verdicts[failed->index], failed, detail, sizeof detail);
    return FAIL_WITH(&run->error, STATUS_CHECK_FAILED, "%s:%d: check %s failed: %s",
                     failed->place.file, failed->place.line, failed->text, detail);
}

static bool follow(Run *run, const char *file, const char *text) {
    Study *study = &run->study;
    const Monitor silent = {.workers = 0};
    const Receivers receivers = {.context = run, .row = run->receive ? pass_row : NULL};
    TRY(path_load(&study->plan, &(Request){.file = file, .text = text}, &run->error) &&
        study_begin(study, &run->error));
    TRY(study_calibrate(study, DEFAULT_STARTS, &silent, &run->error));
    for (int i = 0; i < study->plan.test_count; i++)
        TRY(name_columns(run, &study->plan.test[i]) &&
            study_run_next(study, &receivers, &silent, &run->error));
    return judge(run);
}

/* The host may have set a locale with decimal commas; a path is read the same in any. */
static matpoint_status run_path(const char *file, const char *text, matpoint_row_function *receive,
                                void *context, matpoint_error *error) {
    Run *run = calloc(1, sizeof *run);
    const locale_t plain = run ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain) {
        free(run);
        return api_fail(&(Error){STATUS_BAD_INPUT, NULL, "out of memory"}, error);
    }
    run->receive = receive;
    run->context = context;
    run->callers_locale = uselocale(plain);
    const matpoint_status status =
        follow(run, file, text) ? MATPOINT_OK : api_fail(&run->error, error);
    study_close(&run->study);
    uselocale(run->callers_locale);
    freelocale(plain);
    free(run);
    return status;
}

matpoint_status matpoint_run_file(const char *file, matpoint_row_function *receive, void *context,
                                  matpoint_error *error) {
    return run_path(file ? file : "", NULL, receive, context, error);
}

matpoint_status matpoint_run_string(const char *text, matpoint_row_function *receive, void *context,
                                    matpoint_error *error) {
    return run_path("<string>", text ? text : "", receive, context, error);
}
