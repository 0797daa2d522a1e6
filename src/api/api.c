#include "api/api.h"

#include <stdio.h>

_Static_assert((int)MATPOINT_STOPPED == (int)STATUS_STOPPED, "the statuses are the same numbers");

const char *matpoint_version(void) {
    return MATPOINT_VERSION;
}

matpoint_status api_fail(const Error *error, matpoint_error *out) {
    if (out)
        snprintf(out->message, sizeof out->message, "%s", error->message);
    return (matpoint_status)error->status;
}

bool api_enter(Locales *locales, Error *error) {
    locales->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!locales->plain)
        return OUT_OF_MEMORY(error);
    locales->callers = uselocale(locales->plain);
    return true;
}

void api_leave(const Locales *locales) {
    uselocale(locales->callers);
    freelocale(locales->plain);
}

/* A library neither prints nor forks workers. */
static const Monitor SILENT = {.workers = 0};

bool api_begin(Study *study, const Request *request, Error *error) {
    return path_load(&study->plan, request, error) && study_begin(study, error) &&
           study_calibrate(study, DEFAULT_STARTS, &SILENT, error);
}

bool api_run_next(Study *study, const Receivers *receivers, Error *error) {
    return study_run_next(study, receivers, &SILENT, error);
}

bool api_judge(const Study *study, Error *error) {
    const TestResult *result = study->result;
    while (result->status != study->status)
        result++;
    if (result->outcome.status != STATUS_OK) {
        *error = result->outcome.error;
        return false;
    }
    const Check *failed = first_failed_check(result);
    if (!failed)
        return true;
    const VerdictText detail = verdict_describe(&result->verdicts[failed->index], failed);
    return FAIL_WITH(error, STATUS_CHECK_FAILED, "%s:%d: check %s failed: %s", failed->place.file,
                     failed->place.line, failed->text, detail.text);
}

const char **api_column_names(Arena *arena, const Test *test, Error *error) {
    const int count = test->output.column_count;
    const char **names = NEW(arena, const char *, count + test->measured_count, error);
    for (int i = 0; names && i < count; i++)
        names[i] = test_variable(test, test->output.columns[i])->name;
    for (int i = 0; names && i < test->measured_count; i++) {
        names[count + i] =
            arena_printf(arena, error, MEASURED "%s", test_variable(test, test->measured[i])->name);
        names = names[count + i] ? names : NULL;
    }
    return names;
}
