#include "support/overlaid.h"

Study *overlaid(const char *format, ...) {
    char text[4000];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    REQUIRE(length < (int)sizeof text, "the path is too long");
    Run *run = try_path("%s", text);
    REQUIRE(run->status != STATUS_BAD_INPUT, "%s", run->message);
    Study *study = &run->study;
    for (study->finished = 0; study->finished < study->plan.test_count;) {
        const Test *test = &study->plan.test[study->finished];
        Overlay *overlay =
            test->comparisons ? overlay_new(&study->plan.arena, test, 1, NULL, &run->error) : NULL;
        REQUIRE(study_run_next(study, &(Receivers){.overlay = overlay}, &(Monitor){.workers = 0},
                               &run->error),
                "%s", run->error.message);
    }
    return study;
}
