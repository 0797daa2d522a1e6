/* A whole run, kept in memory. */
#include "api/api.h"
#include "matpoint/run.h"
#include "report/material_text.h"

#include <stdlib.h>

typedef struct {
    matpoint_result result; /* first, so that the caller's pointer leads back here */
    matpoint_test *tests;
    char *material;
    Study study;
    Error error;
} Kept;

/* The values are on the heap, with room up to the next power of two. */
static bool append_row(matpoint_table *table, const double *values, Error *error) {
    const size_t rows = table->rows, size = table->columns * sizeof(double);
    double *all = (double *)table->values;
    if ((rows & (rows - 1)) == 0)
        all = realloc(all, (rows > 0 ? 2 * rows : 1) * size);
    if (!all)
        return OUT_OF_MEMORY(error);
    table->values = all;
    memcpy(all + table->rows++ * table->columns, values, size);
    return true;
}

static bool keep_row(void *context, const Row *row) {
    Kept *kept = context;
    const Test *test = &kept->study.plan.test[kept->study.finished];
    double values[MAX_ROW_VALUES];
    row_values(test, &test->output, row, values);
    return append_row(&kept->tests[kept->study.finished].table, values, &kept->error);
}

static bool keep_cycle(void *context, const double values[CYCLE_COLUMNS]) {
    Kept *kept = context;
    return append_row(&kept->tests[kept->study.finished].cycles, values, &kept->error);
}

static bool name_tables(Arena *arena, const Test *test, matpoint_test *out, Error *error) {
    const char **names = NEW(arena, const char *, CYCLE_COLUMNS, error);
    for (int i = 0; names && i < CYCLE_COLUMNS; i++)
        names[i] = CYCLE_VARIABLES[i].name;
    out->name = test->name ? test->name : "";
    out->cycles = (matpoint_table){.columns = CYCLE_COLUMNS, .names = names};
    out->table = (matpoint_table){.columns = (size_t)test->output.column_count +
                                             (size_t)test->measured_count,
                                  .names = api_column_names(arena, test, error)};
    return names && out->table.names;
}

static bool keep_verdicts(Arena *arena, const TestResult *result, matpoint_test *out,
                          Error *error) {
    const Test *test = result->test;
    matpoint_check *checks = NEW(arena, matpoint_check, test->check_count, error);
    matpoint_misfit *misfits = NEW(arena, matpoint_misfit, test->measured_count, error);
    TRY(checks && misfits);
    for (const Check *check = test->checks; check; check = check->next) {
        const Verdict *verdict = &result->verdicts[check->index];
        const Difference worst = verdict_worst(verdict);
        checks[out->check_count++] = (matpoint_check){
            check->text,    check->place.line, verdict_passed(verdict),          worst.actual,
            worst.expected, worst.error,       verdict_tolerance(verdict, check)};
    }
    for (int i = 0; i < test->measured_count; i++)
        misfits[out->misfit_count++] =
            (matpoint_misfit){test_variable(test, test->measured[i])->name,
                              misfit_of_quantity(test, result->misfits, test->measured[i])};
    out->status = (matpoint_status)result->status;
    out->checks = checks;
    out->misfits = misfits;
    return true;
}

static bool keep_fit(Kept *kept) {
    Study *study = &kept->study;
    matpoint_fitted *fitted =
        NEW(&study->plan.arena, matpoint_fitted, study->fit.count, &kept->error);
    TRY(fitted);
    for (int i = 0; i < study->fit.count; i++) {
        const Estimate *estimate = &study->fit.estimate[i];
        char *label = NEW(&study->plan.arena, char, LABEL_SIZE, &kept->error);
        TRY(label);
        unknown_label(&study->plan, i, label);
        fitted[kept->result.fitted_count++] =
            (matpoint_fitted){label, study->fit.value[i], estimate->std_error, estimate->at_bound,
                              estimate->determinacy == DETERMINED};
    }
    kept->result.fitted = fitted;
    size_t size;
    FILE *stream = open_memstream(&kept->material, &size);
    if (stream && study->fitted)
        write_fitted(stream, study);
    if (!stream || fclose(stream) != 0)
        return OUT_OF_MEMORY(&kept->error);
    kept->result.material = kept->material;
    return true;
}

/* With `texts` NULL it only counts them. */
static size_t list_warnings(const Study *study, const char **texts) {
    size_t count = 0;
    for (int i = -1; i < study->finished; i++)
        for (const Warning *warning = i < 0 ? study->plan.warnings : study->result[i].warnings;
             warning; warning = warning->next, count++)
            if (texts)
                texts[count] = warning->text;
    return count;
}

static bool follow(Kept *kept, const Request *request) {
    Study *study = &kept->study;
    Arena *arena = &study->plan.arena;
    Error *error = &kept->error;
    TRY(api_begin(study, request, error));
    TRY(kept->result.tests = kept->tests =
            NEW(arena, matpoint_test, study->plan.test_count, error));
    kept->result.test_count = (size_t)study->plan.test_count;
    kept->result.unit = study->plan.stress_unit ? study->plan.stress_unit : "";
    for (int i = 0; i < study->plan.test_count; i++)
        TRY(name_tables(arena, &study->plan.test[i], &kept->tests[i], error) &&
            api_run_next(study, &(Receivers){.context = kept, .row = keep_row, .cycle = keep_cycle},
                         error) &&
            keep_verdicts(arena, &study->result[i], &kept->tests[i], error));
    if (study->fitted && !study->fit.converged)
        warn(arena, &study->plan.warnings, NULL,
             "the fit had not settled at its limit of iterations");
    const char **warnings = NEW(arena, const char *, list_warnings(study, NULL), error);
    TRY(kept->result.warnings = warnings);
    kept->result.warning_count = list_warnings(study, warnings);
    return keep_fit(kept);
}

matpoint_status matpoint_run(const char *file, const char *text, const char *const *sets,
                             size_t set_count, matpoint_result **result, matpoint_error *error) {
    Kept *kept = calloc(1, sizeof *kept);
    Locales locales;
    *result = NULL;
    if (!kept || !api_enter(&locales, &kept->error)) {
        free(kept);
        return api_fail(&(Error){STATUS_BAD_INPUT, NULL, "out of memory"}, error);
    }
    const bool ran = follow(kept, &(Request){.file = file ? file : "<string>",
                                             .text = text,
                                             .sets = sets,
                                             .set_count = (int)smaller((double)set_count, 1e6)});
    const matpoint_status status =
        ran && api_judge(&kept->study, &kept->error) ? MATPOINT_OK : api_fail(&kept->error, error);
    api_leave(&locales);
    if (ran)
        *result = &kept->result;
    else
        matpoint_result_free(&kept->result);
    return status;
}

void matpoint_result_free(matpoint_result *result) {
    Kept *kept = (Kept *)result;
    if (!kept)
        return;
    for (size_t i = 0; i < result->test_count; i++) {
        free((void *)kept->tests[i].table.values);
        free((void *)kept->tests[i].cycles.values);
    }
    free(kept->material);
    study_close(&kept->study);
    free(kept);
}
