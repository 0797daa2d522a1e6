/* Error, drift and cost of each integrator, in fixed steps. */
#include "bench.h"

#include <stdio.h>

typedef struct {
    const char *law, *path;
    const char *integrators[4];
} Contest;

static const Contest CONTESTS[] = {
    {"casm",
     "material casm; lambda = 0.093; kappa = 0.025; M = 0.733; nu = 0.3; r = 2.714; n = 4.5; "
     "initial; p = 207; pc = 207; e = 0.632; stage triaxial undrained; eps_a = 20 %",
     {"implicit", "rate", "cice", "nice"}},
    {"von-mises",
     "material von-mises; E = 2e5; nu = 0.3; sigma_y = 200; Q = 100; b = 10; C1 = 60000; gamma1 = "
     "500; initial; sig_zz = 150; stage simple-shear drained; gamma_xz = 2 %",
     {"implicit", "fixed-point"}},
    {"mohr-coulomb",
     "material mohr-coulomb; E = 50000; nu = 0.3; phi = 35; psi = 10; c = 10; H_c = -50; m = 0.5; "
     "p_ref = 100; initial; p = 100; stage triaxial undrained; eps_a = 2 %",
     {"implicit", "fixed-point"}},
    {"drucker-prager",
     "material drucker-prager; E = 50000; nu = 0.3; phi = 30; psi = 10; c = 10; initial; p = 100; "
     "stage plane-strain; eps_zz = -2 %",
     {"implicit", "bipotential"}},
};

enum { MOST_STEPS = 1600 };

typedef struct {
    const Material *material;
    Tensor stress[MOST_STEPS + 1];
    double drift;
} Record;

/* Drift is the yield function over the mean stress (for the clay, yield_ratio - 1), while it flows.
 */
static bool record(void *context, const Row *row) {
    Record *r = context;
    const State *state = row->sample->state;
    r->stress[row->sample->step] = state->stress;
    if (state->epsp_eq > 0)
        r->drift =
            larger(r->drift, fabs(r->material->law->excess(r->material, state)) /
                                 larger(fabs(pressure(&state->stress)), mises(&state->stress)));
    return true;
}

static Timing follow(const Contest *contest, const char *solver, int steps, Record *r) {
    char text[1024];
    Study study;
    Error error;
    snprintf(text, sizeof text, "solver; %s; %s; steps = %d", solver, contest->path, steps);
    bench_plan(&study, text);
    r->material = &study.plan.test->material;
    r->drift = 0;
    const Timing timing = bench_run(&study, false);
    if (!test_run(&study.plan.arena, study.plan.test, &(Receivers){.context = r, .row = record},
                  &(Monitor){.workers = 0}, study.result, &error))
        r->drift = NAN;
    study_close(&study);
    return timing;
}

static double stress_error(const Record *r, int steps, const Record *converged) {
    double worst = 0, largest = 0;
    for (int i = 0; i <= steps; i++) {
        const Tensor *exact = &converged->stress[i * MOST_STEPS / steps],
                     difference = plus(&r->stress[i], -1, exact);
        worst = larger(worst, largest_component(&difference));
        largest = larger(largest, largest_component(exact));
    }
    return worst / largest;
}

void bench_integrators(void) {
    static Record converged, fixed;
    puts("\n| Law | Integrator | Error, 400 steps | 1600 steps | Drift, 400 steps | 1600 steps | "
         "Microseconds a step |\n|---|---|--:|--:|--:|--:|--:|");
    for (const Contest *contest = CONTESTS; contest < CONTESTS + COUNT(CONTESTS); contest++) {
        follow(contest, "accuracy = 1e-7", MOST_STEPS, &converged);
        for (int i = 0; i < COUNT(contest->integrators) && contest->integrators[i]; i++) {
            char solver[64];
            snprintf(solver, sizeof solver, "accuracy = off; integrator = %s",
                     contest->integrators[i]);
            follow(contest, solver, MOST_STEPS / 4, &fixed);
            const double error = stress_error(&fixed, MOST_STEPS / 4, &converged),
                         drift = fixed.drift;
            const Timing timing = follow(contest, solver, MOST_STEPS, &fixed);
            printf("| %s | %s | %.1e | %.1e | %.1e | %.1e | %.2f |\n", contest->law,
                   contest->integrators[i], error, stress_error(&fixed, MOST_STEPS, &converged),
                   drift, fixed.drift, timing.microseconds);
        }
    }
}
