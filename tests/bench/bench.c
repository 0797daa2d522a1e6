/* `make bench`: the cost of a step, beside that of the bare law, which is its limit. */
#include "bench.h"

#include "os/process.h"
#include "path/load.h"
#include "report/csv.h"
#include "study/study.h"

#include <stdlib.h>

enum { BASE_STEPS = 20000, TRIALS = 3 };

typedef struct {
    const char *name, *material;
    const char *along, *across; /* the driven condition on the axes, and what turns them */
    bool cyclic;
} Case;

#define MOHR_COULOMB                                                                               \
    "material mohr-coulomb; K = 516200; G = 238200; phi = 33; psi = 27; c = 1; initial; p = 50;"
#define STEEL "material von-mises; E = 200000; nu = 0.3; sigma_y = 200; "
#define CLAY "lambda = 0.093; kappa = 0.025; M = 0.733; nu = 0.3;"
#define CLAY_START "initial; p = 207; pc = 207; e = 0.632;"
#define COLUMNS                                                                                    \
    "time, eps_xx, eps_yy, eps_zz, eps_xy, eps_xz, eps_yz, sig_xx, sig_yy, sig_zz, sig_xy, "       \
    "sig_xz, sig_yz, eps_a, eps_r, eps_v, mises, p, q"

static const Case CASES[] = {
    {"elastic", "material elastic; E = 1000; nu = 0.3;", "1 %", "0.5 %", false},
    {"von-mises, kinematic", STEEL "H_kin = 10000;", "1 %", "0.5 %", true},
    {"von-mises, Chaboche",
     STEEL "Q = 100; b = 10; C1 = 60000; gamma1 = 500; C2 = 5000; gamma2 = 25;", "1 %", "0.5 %",
     true},
    {"mohr-coulomb", MOHR_COULOMB, "0.03 %", "0.03 %", false},
    {"drucker-prager",
     "material drucker-prager; E = 50000; nu = 0.3; phi = 30; psi = 10; c = 10; initial; p = 100;",
     "2 %", "1 %", false},
    {"cam-clay", "material cam-clay;" CLAY CLAY_START, "20 %", "10 %", false},
    {"casm", "material casm; r = 2.714; n = 4.5;" CLAY CLAY_START, "20 %", "10 %", false},
    {"hardening-soil",
     "material hardening-soil; E50_ref = 30000; m = 0.5; p_ref = 100; phi = 35; psi = 5; initial; "
     "p = 100;",
     "5 %", "2 %", false},
    {"hoek-brown",
     "material hoek-brown; E = 5000; nu = 0.25; sigma_ci = 50; GSI = 45; mi = 10; initial; p = 5;",
     "1 %", "1 %", false},
    {"hypoplastic",
     "material hypoplastic; phi_c = 33; hs = 1e6; n = 0.25; ed0 = 0.55; ec0 = 0.95; ei0 = 1.05; "
     "alpha = 0.25; beta = 1; R = 1e-4; mR = 5; mT = 2; beta_r = 0.5; chi = 6; initial; p = 100; e "
     "= 0.7;",
     "5 %", "2 %", false},
    {"sanisand",
     "material sanisand; G0 = 125; nu = 0.05; Mc = 1.25; c = 0.712; lambda_c = 0.019; e0 = 0.934; "
     "xi = 0.7; m = 0.01; h0 = 7.05; ch = 0.968; nb = 1.1; A0 = 0.704; nd = 3.5; z_max = 4; cz = "
     "600; p_atm = 100; initial; p = 100; e = 0.8;",
     "5 %", "2 %", false},
};

static void must(bool done, const Error *error) {
    if (!done) {
        fprintf(stderr, "%s\n", error->message);
        exit(1);
    }
}

void bench_plan(Study *study, char *text) {
    Error error;
    for (char *at = strchr(text, ';'); at; at = strchr(at, ';'))
        *at = '\n';
    *study = (Study){.finished = 0};
    must(path_load(&study->plan, &(Request){.file = "bench", .text = text}, &error) &&
             study_begin(study, &error),
         &error);
}

typedef struct {
    FILE *stream;
    const Test *test;
} Sink;

static bool write_row(void *context, const Row *row) {
    const Sink *sink = context;
    return csv_row(sink->stream, sink->test, &sink->test->output, row);
}

Timing bench_run(Study *study, bool with_table) {
    Sink sink = {fopen("/dev/null", "w"), study->plan.test};
    Timing best = {INFINITY, 0};
    Error error = {.message = "cannot open /dev/null"};
    must(sink.stream, &error);
    for (int trial = 0; trial < TRIALS; trial++) {
        const TestResult *result = study->result;
        const double began = clock_now();
        must(test_run(&study->plan.arena, sink.test,
                      &(Receivers){.context = &sink, .row = with_table ? write_row : NULL},
                      &(Monitor){.workers = 0}, study->result, &error),
             &error);
        best.microseconds =
            smaller(best.microseconds, 1e6 * (clock_now() - began) / (double)sink.test->rows);
        best.calls = (double)result->outcome.counters.law_calls / (double)sink.test->rows;
        must(result->status == STATUS_OK, &result->outcome.error);
    }
    fclose(sink.stream);
    return best;
}

typedef struct {
    Tensor *strain;
    long count;
} Strains;

static bool keep_strain(void *context, const Row *row) {
    Strains *strains = context;
    strains->strain[strains->count++] = row->sample->state->strain;
    return true;
}

/* The law alone, once a step and without its tangent, along the strains that the run found. */
static double time_bare_law(Study *study) {
    const Test *test = study->plan.test;
    Error error;
    Strains strains = {NEW(&study->plan.arena, Tensor, test->rows + 1, &error), 0};
    must(strains.strain && test_run(&study->plan.arena, test,
                                    &(Receivers){.context = &strains, .row = keep_strain},
                                    &(Monitor){.workers = 0}, study->result, &error),
         &error);
    double best = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        State state[2];
        must(material_start(&test->material, &test->start, &state[0], &error), &error);
        const double began = clock_now();
        for (long i = 1; i < strains.count; i++)
            material_update(
                &test->material, &state[(i + 1) % 2],
                &(Increment){.strain = plus(&strains.strain[i], -1, &strains.strain[i - 1])},
                &state[i % 2], NULL);
        best = smaller(best, 1e6 * (clock_now() - began) / (double)test->rows);
    }
    return best;
}

static void plan_case(Study *study, const Case *c, bool turned, long steps) {
    char text[2048];
    int used = snprintf(text, sizeof text,
                        "%s solver; accuracy = off; output; columns = " COLUMNS "; repeat %d;",
                        c->material, c->cyclic ? 5 : 1);
    for (int half = 0; half < 1 + c->cyclic; half++)
        used +=
            snprintf(text + used, sizeof text - (size_t)used,
                     "stage triaxial drained; eps_a = %s%s; %s%s%s; steps = %ld;", half ? "-" : "",
                     c->along, turned ? "gamma_xz = " : "", turned && half ? "-" : "",
                     turned ? c->across : "", steps / (c->cyclic ? 10 : 1));
    snprintf(text + used, sizeof text - (size_t)used, "end");
    bench_plan(study, text);
}

static void bench_case(const Case *c, bool turned) {
    Study study;
    printf("| %s | %s ", c->name, turned ? "off" : "on");
    for (long length = 1; length <= 10; length *= 10) {
        plan_case(&study, c, turned, length * BASE_STEPS);
        if (length == 1)
            printf("| %.3f ", time_bare_law(&study));
        const Timing plain = bench_run(&study, false), written = bench_run(&study, true);
        printf("| %.2f | %.3f | %.3f ", plain.calls, plain.microseconds, written.microseconds);
        study_close(&study);
    }
    puts("|");
}

int main(void) {
    printf("Microseconds a step with accuracy = off, the best of %d; the table has 19 columns.\n\n"
           "| Law | Axes | Bare law | Calls | %d steps | with table | Calls | %d steps | with "
           "table |\n|---|---|--:|--:|--:|--:|--:|--:|--:|\n",
           TRIALS, BASE_STEPS, 10 * BASE_STEPS);
    for (int i = 0; i < 2 * COUNT(CASES); i++)
        bench_case(&CASES[i / 2], i % 2);
    bench_integrators();
    bench_kernels();
    bench_library();
    return bench_programs() ? 0 : 1;
}
