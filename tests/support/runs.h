/* Running paths from tests: in this process, or through the program. */
#ifndef TESTS_SUPPORT_RUNS_H
#define TESTS_SUPPORT_RUNS_H

#include "study/study.h"
#include "support/test.h"

/* The rows and cycles are those of the last test in the file. */
typedef struct Run {
    const char *text;
    Status status;
    const char *message; /* of a refusal or a stop; else empty */
    Study study;
    const Test *test;
    const TestResult *result;
    double *rows;
    long row_count, width;
    double (*cycles)[CYCLE_COLUMNS];
    long cycle_count;
    Error error;
    struct Run *next;
} Run;

/* In the text a semicolon ends a line. Runs last until the end of the test, or until close_runs. */
Run *try_path(const char *format, ...) PRINTF_LIKE(1, 2);
Run *checked(const char *file, int line, Run *run, Status expected);
void close_runs(void);

#define run_path(...) checked(__FILE__, __LINE__, try_path(__VA_ARGS__), STATUS_OK)
#define run_to(status, ...) checked(__FILE__, __LINE__, try_path(__VA_ARGS__), status)
#define assert_refused(part, ...)                                                                  \
    require_message(__FILE__, __LINE__, run_to(STATUS_BAD_INPUT, __VA_ARGS__), part)
void require_message(const char *file, int line, const Run *run, const char *part);

/* A negative row counts from the end. */
double value_at(const Run *run, long row, const char *quantity);

static inline double final(const Run *run, const char *quantity) {
    return value_at(run, -1, quantity);
}

/* The largest difference in stress or strain between two runs with the same rows, or between rows
 * of `a` and every n-th of `b`, relative to the largest of each. */
double run_distance(const Run *a, const Run *b);

/* Writes a path file, a line for each semicolon. */
void write_path(const char *name, const char *text);

typedef struct {
    int status;
    const char *out, *err;
} Shell;

/* Runs a command, in which `matpoint` is the program under test. */
Shell shell(const char *format, ...) PRINTF_LIKE(1, 2);
Shell shell_checked(const char *file, int line, Shell result, int expected);
#define shell_to(status, ...) shell_checked(__FILE__, __LINE__, shell(__VA_ARGS__), status)

/* Materials that many tests use, in kPa. */
#define SOIL "material mohr-coulomb; E = 50000; nu = 0.3; "
#define SAND SOIL "phi = 30; c = 10; "
#define TRIAXIAL                                                                                   \
    "units kPa; let cell = 100;" SAND "initial; p = cell; stage triaxial drained; eps_a = 2 %; "
#define WEALD                                                                                      \
    "material casm; lambda = 0.093; kappa = 0.025; M = 0.733; nu = 0.3; r = 2.714; n = 4.5; "
#define HOCHSTETTEN                                                                                \
    "units kPa; material hypoplastic; phi_c = 33; hs = 1000 MPa; n = 0.25; ed0 = 0.55; ec0 = "     \
    "0.95; ei0 = 1.05; alpha = 0.25; beta = 1; "
#define TOYOURA                                                                                    \
    "units kPa; material sanisand; G0 = 125; nu = 0.05; Mc = 1.25; c = 0.712; lambda_c = 0.019; "  \
    "e0 = 0.934; xi = 0.7; m = 0.01; h0 = 7.05; ch = 0.968; nb = 1.1; A0 = 0.704; nd = 3.5; "      \
    "z_max = 4; cz = 600; "
#define CAM_CLAY "material cam-clay; lambda = 0.2; kappa = 0.04; M = 1.1; nu = 0.25; "

#endif
