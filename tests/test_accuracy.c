/* The number of steps chooses the rows, not the answer. */
#include "support/materials.h"
#include "support/rates.h"

static double mean_pressure(const double *y) {
    return -(y[0] + y[1] + y[2]) / 3;
}

/* A critical-state clay from its gradients by p and q; the internal variable is pc. */
static void clay(const double *y, Plasticity *at, bool casm) {
    const double lambda = casm ? 0.093 : 0.2, kappa = casm ? 0.025 : 0.04, M = casm ? 0.733 : 1.1,
                 nu = casm ? 0.3 : 0.25;
    double n[6];
    const double p = mean_pressure(y), q = sqrt(1.5) * unit_deviator(y, NULL, n),
                 pc = y[RATE_INTERNAL], eta = q / p;
    const double v = 1.8 * exp(y[6] + y[7] + y[8]), shape = pow(eta / M, 4.5), log_r = log(2.714);
    const double by_p = casm ? (1 / log_r - 4.5 * shape) / p : 2 * p - pc,
                 by_q = casm ? 4.5 * pow(eta / M, 3.5) / (M * p) : 2 * q / (M * M);
    const double volume = casm ? 9 * (M - eta) : by_p,
                 shear = casm ? 9 + 3 * M - 2 * M * eta : by_q;
    at->K = v * p / kappa;
    at->G = 1.5 * at->K * (1 - 2 * nu) / (1 + nu);
    at->f = casm ? shape + log(p / pc) / log_r : (q * q / (M * M) + p * (p - pc)) / (pc * pc);
    at->internal[0] = v * pc * volume / (lambda - kappa);
    at->hardening = (casm ? 1 / (pc * log_r) : p) * at->internal[0];
    for (int i = 0; i < 6; i++) {
        at->normal[i] = sqrt(1.5) * by_q * n[i] - (i < 3 ? by_p / 3 : 0);
        at->flow[i] = sqrt(1.5) * shear * n[i] - (i < 3 ? volume / 3 : 0);
    }
}

static void weald(const double *y, Plasticity *at) {
    clay(y, at, true);
}

static void cam_clay(const double *y, Plasticity *at) {
    clay(y, at, false);
}

#define STEEL                                                                                      \
    "material von-mises; K = 160000; G = 80000; sigma_y = 200; Q = 100; b = 10; C1 = 60000; "      \
    "gamma1 = 300; "

/* The internal variables are epsp_eq and the back stress. */
static void steel(const double *y, Plasticity *at) {
    const double *back = &y[RATE_INTERNAL + 1], unsaturated = 100 * exp(-10 * y[RATE_INTERNAL]);
    double n[6];
    *at = (Plasticity){.K = 160000, .G = 80000, .hardening = 10 * unsaturated, .internal = {1}};
    at->f = sqrt(1.5) * unit_deviator(y, back, n) / (300 - unsaturated) - 1;
    for (int i = 0; i < 6; i++) {
        at->normal[i] = at->flow[i] = sqrt(1.5) * n[i];
        at->internal[1 + i] = 40000 * at->flow[i] - 300 * back[i];
        at->hardening += at->normal[i] * at->internal[1 + i];
    }
}

#define ROCK                                                                                       \
    "material drucker-prager; K = 40000; G = 20000; phi = 30; psi = 10; c = 60; H_c = -400; k_d "  \
    "= 1.2; "

static void rock(const double *y, Plasticity *at) {
    double n[6];
    *at = (Plasticity){
        .K = 40000, .G = 20000, .hardening = -400 * sqrt(2.0 / 3), .internal = {sqrt(2.0 / 3)}};
    at->f = (unit_deviator(y, NULL, n) / 1.2 - mean_pressure(y) * tan(M_PI / 6) - 60 +
             400 * y[RATE_INTERNAL]) /
            100;
    for (int i = 0; i < 6; i++) {
        at->normal[i] = n[i] / 1.2 + (i < 3 ? tan(M_PI / 6) / 3 : 0);
        at->flow[i] = n[i] + (i < 3 ? 0.4 * tan(M_PI / 18) : 0);
    }
}

#define STIFFENING_SAND                                                                            \
    "material mohr-coulomb; K = 20000; G = 10000; phi = 35; psi = 10; c = 0; m = 0.6; p_ref = "    \
    "100; "

/* In simple shear from K0 < 1, y stays the intermediate axis, and x and z turn. */
static void sand(const double *y, Plasticity *at) {
    const double factor = pow(mean_pressure(y) / 100, 0.6), half = (y[0] - y[2]) / 2,
                 radius = hypot(half, y[4] / sqrt(2));
    const double sines[2] = {sin(35 * M_PI / 180), sin(M_PI / 18)};
    *at = (Plasticity){.K = 20000 * factor,
                       .G = 10000 * factor,
                       .f = (2 * radius + (y[0] + y[2]) * sines[0]) / 100};
    for (int k = 0; k < 2; k++) {
        double *gradient = k ? at->flow : at->normal;
        gradient[0] = sines[k] + half / radius;
        gradient[2] = sines[k] - half / radius;
        gradient[4] = y[4] / radius;
    }
}

typedef struct {
    const char *name, *text;
    RateModel *model;
    double start[RATE_SIZE];
    int repeats, stage_count;
    RateStage stage[4];
} Case;

/* clang-format off */
#define CLAY_START(p, pc) {-(p), -(p), -(p), [RATE_INTERNAL] = (pc)}
#define DRAINED(strain) {{0, 0, 1}, {0, 0, -(strain)}}
#define UNDRAINED(strain) {{1, 1, 1}, {(strain) / 2, (strain) / 2, -(strain)}}
#define TENSION_TORSION(axial, shear) {{0, 0, 1, 0, 1}, {0, 0, axial, 0, shear}}
#define HELD_TORSION(shear) {{0, 0, 0, 0, 1}, {0, 0, 0, 0, shear}}

static const Case PATHS[] = {
    {"CASM, drained", WEALD "initial; p = 207; pc = 207; e = 0.8;", weald, CLAY_START(207, 207),
     1, 1, {DRAINED(0.2)}},
    {"CASM, undrained", WEALD "initial; p = 207; pc = 220; e = 0.8;", weald, CLAY_START(207, 220),
     1, 1, {UNDRAINED(0.2)}},
    {"CASM, OCR 24, drained", WEALD "initial; p = 34.5; pc = 828; e = 0.8;", weald,
     CLAY_START(34.5, 828), 1, 1, {DRAINED(0.2)}},
    {"CASM, OCR 24, undrained", WEALD "initial; p = 34.5; pc = 828; e = 0.8;", weald,
     CLAY_START(34.5, 828), 1, 1, {UNDRAINED(0.2)}},
    {"Cam-Clay, softening", CAM_CLAY "initial; p = 50; pc = 400; e = 0.8;", cam_clay,
     CLAY_START(50, 400), 1, 1, {DRAINED(0.3)}},
    {"Cam-Clay, then sheared", CAM_CLAY "initial; p = 100; pc = 110; e = 0.8;", cam_clay,
     CLAY_START(100, 110), 1, 2, {DRAINED(0.03), {{1, 1, 0, 0, 1}, {0, 0, 0, 0, 0.1}}}},
    {"Chaboche, square path", STEEL, steel, {0}, 2, 4,
     {TENSION_TORSION(0.006, 0), TENSION_TORSION(0, 0.008), TENSION_TORSION(-0.006, 0),
      TENSION_TORSION(0, -0.008)}},
    {"Chaboche, 30 ratcheting cycles", STEEL "initial; sig_zz = 80;", steel, {0, 0, 80}, 30, 2,
     {HELD_TORSION(0.006), HELD_TORSION(-0.006)}},
    {"Drucker-Prager, softening", ROCK "initial; p = 100;", rock, {-100, -100, -100}, 1, 1,
     {{{0, 1, 1}, {0, 0, -0.05}}}},
    {"Mohr-Coulomb, simple shear", STIFFENING_SAND "initial; sig_a = 100; K0 = 0.5;", sand,
     {-50, -50, -100}, 1, 1, {{{1, 1, 0, 0, 1}, {0, 0, 0, 0, 0.03}}}},
};
/* clang-format on */

static const char *path_text(const Case *c, int steps, const char *accuracy) {
    static const char *const AXES[] = {"xx", "yy", "zz", "xy", "xz", "yz"};
    const char *text = text_of("%s solver; accuracy = %s; output; every = %d; repeat %d;", c->text,
                               accuracy, steps / 4, c->repeats);
    for (int k = 0; k < c->stage_count; k++) {
        text = text_of("%s stage mixed; steps = %d;", text, steps);
        for (int i = 0; i < 6; i++)
            text = text_of("%s %s_%s += %.17g;", text, c->stage[k].by_strain[i] ? "eps" : "sig",
                           AXES[i], c->stage[k].change[i] / mandel_weight(i));
    }
    return text_of("%s end", text);
}

typedef double RateRow[RATE_SIZE];

static double error_against(const Run *run, RateRow *exact) {
    double worst = 0, stress = 0, strain = 0;
    for (long row = 0; row < run->row_count; row++)
        for (int i = 0; i < 6; i++) {
            stress = larger(stress, fabs(exact[row][RATE_STRESS + i]) / mandel_weight(i));
            strain = larger(strain, fabs(exact[row][RATE_STRAIN + i]) / mandel_weight(i));
        }
    for (long row = 0; row < run->row_count; row++)
        for (int i = 0; i < 6; i++) {
            const double *values = &run->rows[row * run->width];
            worst = larger(
                worst, fabs(values[Q_SIG_XX + i] - exact[row][RATE_STRESS + i] / mandel_weight(i)) /
                           stress);
            worst = larger(
                worst, fabs(values[Q_EPS_XX + i] - exact[row][RATE_STRAIN + i] / mandel_weight(i)) /
                           strain);
        }
    return worst;
}

static void check_case(const Case *c) {
    const int rows = 1 + 4 * c->repeats * c->stage_count;
    RateRow *exact = scratch_memory((size_t)rows * sizeof *exact);
    memcpy(exact[0], c->start, sizeof *exact);
    for (int row = 1; row < rows; row++) {
        memcpy(exact[row], exact[row - 1], sizeof *exact);
        integrate_rates(c->model, &c->stage[(row - 1) / 4 % c->stage_count], 0.25, exact[row]);
    }
    const double uncontrolled = error_against(run_path("%s", path_text(c, 4, "off")), exact);
    const char *figures = "";
    for (int n = 0; n < 6; n++) {
        static const int STEPS[] = {4, 100, 4000};
        const double accuracy = n < 3 ? 1e-3 : 1e-5;
        const Run *run = run_path("%s", path_text(c, STEPS[n % 3], text_of("%g", accuracy)));
        const double error = error_against(run, exact);
        REQUIRE(run->row_count == rows && error <= accuracy, "%s: error %g in %d steps at %g",
                c->name, error, STEPS[n % 3], accuracy);
        figures =
            text_of("%s | %.0e (%ld)", figures, error, run->result->outcome.counters.substeps);
    }
    assert_true(uncontrolled > 1e-3); /* or the path would prove nothing */
    report("| %s | %.0e%s |", c->name, uncontrolled, figures);
}

TEST(results_are_within_the_accuracy_of_the_rate_equations) {
    for (int i = 0; i < COUNT(PATHS); i++)
        check_case(&PATHS[i]);
}

TEST(five_steps_agree_with_5000_for_every_law) {
    static const char *const STAGES[] = {
        "triaxial drained; eps_a = 10 %", "triaxial undrained; eps_a = -5 %",
        "simple-shear drained; gamma_xz = 5 %", "oedometer; sig_a = 900"};
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {41};
        double worst = 0;
        for (int n = 0; n < 12; n++) {
            const char *text = text_of("%s stage %s", random_material(&random, (*law)->name),
                                       STAGES[n % COUNT(STAGES)]);
            const double distance =
                run_distance(run_path("%s; steps = 5", text),
                             run_path("%s; steps = 5000; solver; accuracy = 1e-5", text));
            REQUIRE(distance <= 1e-3, "off by %g:\n%s", distance, text);
            worst = larger(worst, distance);
            release_runs(NULL);
        }
        report("%-15s 5 steps against 5000: %.1e", (*law)->name, worst);
    }
}

TEST(exact_paths_stay_exact_and_cost_little_more) {
    static const char *const EXACT[] = {
        SAND "initial; p = 100; stage triaxial drained; eps_a = 2 %; steps = 300",
        STEEL "repeat 3; stage uniaxial; eps_zz = 1 %; steps = 300; stage uniaxial; eps_zz = -1 %; "
              "steps = 300; end",
    };
    for (int i = 0; i < COUNT(EXACT); i++) {
        const Run *on = run_path("%s", EXACT[i]),
                  *off = run_path("solver; accuracy = off; %s", EXACT[i]);
        const Counters *with = &on->result->outcome.counters,
                       *without = &off->result->outcome.counters;
        assert_near(run_distance(on, off), 0, 1e-10);
        assert_int_equal(without->substeps, off->row_count - 1);
        report("exact path: %ld law calls against %ld", with->law_calls, without->law_calls);
        assert_true((double)with->law_calls < 1.5 * (double)without->law_calls);
    }
}

/* Both start where the moduli are constant, so that a long first step looks straight. */
TEST(moduli_that_begin_to_change_inside_a_step_are_seen) {
    static const char *const LAGGING[] = {
        "m = 1; initial; p = 100; OCR = 4; stage triaxial drained; q = 200; steps = %d; stage "
        "triaxial drained; q = -45; steps = %d",
        "m = 0.5; stage isotropic; p = 100; steps = %d; stage isotropic; p = 0; steps = %d",
        "m = 0.5; psi = 5; stage triaxial undrained; eps_a = -5 %%; steps = %d; stage mixed; steps "
        "= %d"};
    for (int i = 0; i < COUNT(LAGGING); i++) {
        const char *text = text_of(
            "material hardening-soil; E50_ref = 30000; p_ref = 100; phi = 35; %s", LAGGING[i]);
        assert_near(
            run_distance(run_path(text, 1, 1),
                         run_path(text_of("solver; accuracy = 1e-6; %s", text), 5000, 5000)),
            0, 1e-3);
    }
    const Run *run =
        run_path("material hardening-soil; E50_ref = 30000; p_ref = 100; phi = 35; m = 1; initial; "
                 "p = 100; OCR = 4; stage triaxial drained; q = 200; repeat 20; stage triaxial "
                 "drained; q = -45; steps = 1; stage triaxial drained; q = 200; steps = 1; end");
    assert_near(run->cycles[19][CYCLE_ACCUMULATED_STRAIN], 0, 1e-3 * run->result->reached.strain);
}

TEST(a_turning_point_on_a_straight_stretch_is_seen) {
    static const char PATH[] = "material elastic; E = 50000; nu = 0.3; initial; p = 100; q = 100; "
                               "stage triaxial drained; q = -100; steps = 3; %s";
    run_path(PATH, "check min mises < 0.2");
    run_path(PATH, "until abs(q) <= 0.5; check q = 0.5 within 1e-9");
}

TEST(a_tight_accuracy_can_start_from_nothing) {
    run_path(SOIL "phi = 30; c = 0; solver; accuracy = 1e-9; stage triaxial drained; eps_a = -1 "
                  "%%; check max mises = 0 within 1e-9 absolute");
}

TEST(a_peak_between_rows_is_found) {
    const char *text =
        WEALD "initial; p = 207; OCR = 1; e = 0.632; stage triaxial undrained; eps_a = 20 %";
    assert_close(run_path("%s; steps = 1", text)->result->highest.stress,
                 run_path("%s; steps = 20000", text)->result->highest.stress, 1e-3);
}

/* dp = K (p / 100)^m deps_v. A first step to 1 % overshoots by orders of magnitude. */
TEST(a_rejected_step_lends_no_scale) {
    for (int percent = 80; percent <= 100; percent += 5) {
        const double m = 0.01 * percent - 1e-3,
                     exact = 100 * pow(1 + (1 - m) * 250 * 0.01, 1 / (1 - m));
        assert_close(
            final(
                run_path("material mohr-coulomb; E = 30000; nu = 0.3; phi = 30; c = 0; m = %g; "
                         "p_ref = 100; initial; p = 100; stage isotropic; eps_v = 1 %%; steps = 1",
                         m),
                "p"),
            exact, 1e-3);
    }
}

TEST(a_target_that_is_never_reached_lends_no_scale) {
    static const char CLAY[] = CAM_CLAY
        "initial; p = 100; OCR = 1; e = 1; stage triaxial drained; steps = 1; until q >= 30; %s";
    const double exact = final(run_path(CLAY, "q = 31; solver; accuracy = 1e-6"), "eps_a");
    assert_close(final(run_path(CLAY, "q = 1e6"), "eps_a"), exact, 1e-3);
    assert_close(final(run_path(CLAY, "eps_a = 90 %"), "eps_a"), exact, 1e-3);
}

TEST(a_turning_expression_costs_no_sub_steps) {
    static const char PATH[] =
        SAND "initial; p = 100; repeat 20; stage triaxial drained; q = 50; steps = 1; stage "
             "triaxial drained; q = 0; steps = 1; end; stage triaxial drained; q = 200; steps = 1; "
             "until mises >= 150; check max mises = 150 within 1e-11";
    assert_int_equal(run_path(PATH)->result->outcome.counters.substeps, 41);
}

TEST(a_smooth_path_takes_one_call_a_step) {
    static const char *const SMOOTH[] = {
        STEEL "repeat 2; stage uniaxial; eps_zz = 1 %; steps = 1000; stage uniaxial; eps_zz = -1 "
              "%; steps = 1000; end",
        WEALD
        "initial; p = 207; OCR = 1; e = 0.6; stage triaxial drained; eps_a = 20 %; steps = 4000",
        ROCK "initial; p = 100; stage mixed; eps_a = 2 %; gamma_xz = 1 %; steps = 4000"};
    for (int i = 0; i < COUNT(SMOOTH); i++) {
        const Counters *counters =
            &run_path("solver; accuracy = off; %s", SMOOTH[i])->result->outcome.counters;
        assert_near((double)counters->law_calls / (double)counters->substeps, 1, 0.1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(results_are_within_the_accuracy_of_the_rate_equations),
        CASE(five_steps_agree_with_5000_for_every_law),
        CASE(exact_paths_stay_exact_and_cost_little_more),
        CASE(moduli_that_begin_to_change_inside_a_step_are_seen),
        CASE(a_turning_point_on_a_straight_stretch_is_seen),
        CASE(a_tight_accuracy_can_start_from_nothing),
        CASE(a_peak_between_rows_is_found),
        CASE(a_rejected_step_lends_no_scale),
        CASE(a_target_that_is_never_reached_lends_no_scale),
        CASE(a_turning_expression_costs_no_sub_steps),
        CASE(a_smooth_path_takes_one_call_a_step),
    };
    return RUN_TESTS(tests);
}
