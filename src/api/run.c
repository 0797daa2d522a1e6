#include "matpoint/run.h"

#include "api/api.h"

#include <stdlib.h>

typedef struct {
    matpoint_row_function *receive;
    void *context;
    Locales locales;
    const Test *test;
    const char **names;
    Error error;
    Study study;
} Run;

static bool pass_row(void *context, const Row *row) {
    Run *run = context;
    double values[MAX_ROW_VALUES];
    const size_t count = (size_t)row_values(run->test, &run->test->output, row, values);
    const locale_t own = uselocale(run->locales.callers);
    const int answer = run->receive(
        &(matpoint_row){run->test->name ? run->test->name : "", count, run->names, values},
        run->context);
    uselocale(own);
    return answer == 0 ||
           FAIL_WITH(&run->error, STATUS_STOPPED, "the receiver of the rows ended the run");
}

static bool follow(Run *run, const char *file, const char *text) {
    Study *study = &run->study;
    const Receivers receivers = {.context = run, .row = run->receive ? pass_row : NULL};
    TRY(api_begin(study, &(Request){.file = file, .text = text}, &run->error));
    for (int i = 0; i < study->plan.test_count; i++) {
        run->test = &study->plan.test[i];
        run->names = api_column_names(&study->plan.arena, run->test, &run->error);
        TRY(run->names && api_run_next(study, &receivers, &run->error));
    }
    return api_judge(study, &run->error);
}

static matpoint_status run_path(const char *file, const char *text, matpoint_row_function *receive,
                                void *context, matpoint_error *error) {
    Run *run = calloc(1, sizeof *run);
    if (!run || !api_enter(&run->locales, &run->error)) {
        free(run);
        return api_fail(&(Error){STATUS_BAD_INPUT, NULL, "out of memory"}, error);
    }
    run->receive = receive;
    run->context = context;
    const matpoint_status status =
        follow(run, file, text) ? MATPOINT_OK : api_fail(&run->error, error);
    study_close(&run->study);
    api_leave(&run->locales);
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
