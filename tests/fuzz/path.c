/* Fuzzes the path language. What it accepts and is short is also run and reported. */
#include "core/text.h"
#include "path/load.h"
#include "report/json.h"
#include "report/picture.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_ROWS = 700, MOST_TESTS = 4 };

/* Inputs must stay inside the working folder, and must load no code. */
static bool is_contained(const Text *text) {
    return !strcasestr(text->bytes, "umat") && !strcasestr(text->bytes, "mfront") &&
           !strstr(text->bytes, "\"/") && !strstr(text->bytes, "“") &&
           !strstr(text->bytes, "../") && !strpbrk(text->bytes, "{\\") &&
           !strstr(text->bytes, "./");
}

/* A formula, or phi_mob in tension, may have no value, which is written as an empty field. */
static bool must_exist(Quantity quantity) {
    return quantity < Q_DERIVED && !quantity_is_on_demand(quantity);
}

static bool require_finite(void *context, const Row *row) {
    const Test *test = context;
    for (int i = 0; i < test->output.column_count; i++)
        if (must_exist(test->output.columns[i]) &&
            !isfinite(quantity_value(test->output.columns[i], row->sample)))
            abort();
    return true;
}

static void run_and_report(Study *study) {
    static Curve curves[MOST_TESTS];
    Error error;
    for (int i = 0; i < study->plan.test_count; i++) {
        Test *test = &study->plan.test[i];
        const bool slow = test->solver.tangent == TANGENT_ELASTIC ||
                          (test->solver.accuracy > 0 && test->solver.accuracy < 1e-4);
        if (i == MOST_TESTS || test->rows > MOST_ROWS || slow ||
            !study_run_next(study, &(Receivers){.context = test, .row = require_finite},
                            &(Monitor){.workers = 0}, &error))
            return;
        curves[i] = (Curve){.label = test->name, .file = "table.csv", .result = &study->result[i]};
    }
    FILE *nowhere = fopen("/dev/null", "w");
    if (!nowhere)
        abort();
    json_study(nowhere, study, &(Outputs){.folder = ""});
    picture_write_script(nowhere, &(Picture){study->plan.title ? study->plan.title : "", NULL,
                                             "a.png", FORMAT_PNG, curves, study->finished});
    fclose(nowhere);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Study study;
    Text text;
    Error error;
    if (!text_decode("fuzz.path", data, size, &text, &error))
        return 0;
    study = (Study){.finished = 0};
    if (is_contained(&text) &&
        path_load(&study.plan, &(Request){.file = "fuzz.path", .text = text.bytes}, &error) &&
        study_begin(&study, &error))
        run_and_report(&study);
    study_close(&study);
    free(text.bytes);
    return 0;
}
