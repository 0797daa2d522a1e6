/* Calibration, on synthetic data. */
#include "support/runs.h"

typedef struct {
    const char *name;
    double truth, start, low, high; /* a bare `fit` if the bounds are 0 */
} Free;

typedef struct {
    const char *initial, *stage; /* the stage's kind */
    const char *driven;
    double turns[3]; /* of the driven quantity; 0 ends the list */
    const char *compared[2];
} Experiment;

typedef struct {
    const char *material;
    Free free[11];
    Experiment experiment[5];
} Problem;

/* clang-format off */
#define DRAINED(initial, to) {initial, "triaxial drained", "eps_a", {to}, {"q", "eps_v"}}
#define UNDRAINED(initial, to) {initial, "triaxial undrained", "eps_a", {to}, {"q", "u"}}
#define CLAY_TESTS {DRAINED("p = 100; pc = 150; e = 1", 0.2), \
                    UNDRAINED("p = 200; pc = 220; e = 0.9", 0.1), \
                    {"p = 50; pc = 80; e = 1.1", "isotropic", "p", {400, 50}, {"eps_v"}}}
#define FRICTION {{"E", 30000, 5000, 1000, 1e6}, {"nu", 0.3, 0.1, 0, 0.49}, {"phi", 33, 20, 10, 50}, \
                  {"psi", 8, 0, 0, 20}, {"c", 12, 40, 0, 100}}

static const Problem PROBLEMS[] = {
    {"elastic", {{"E", 30000, 1000, 100, 1e6}, {"nu", 0.3, 0, -0.5, 0.49}},
     {DRAINED("p = 100", 0.01)}},
    {"von-mises; nu = 0.3", {{"E", 2e5, 1e5, 5e4, 4e5}, {"sigma_y", 250, 500, 50, 800},
                             {"Q", 90, 10, 0, 400}, {"b", 25, 2, 1, 200},
                             {"C1", 30000, 2000, 1000, 2e5}, {"gamma1", 200, 20, 10, 2000}},
     {{"p = 0", "uniaxial", "eps_zz", {0.01, -0.02, 0.03}, {"sig_zz"}}}},
    {"mohr-coulomb", FRICTION, {DRAINED("p = 50", 0.03), DRAINED("p = 200", 0.05)}},
    {"drucker-prager", FRICTION, {DRAINED("p = 50", 0.03), DRAINED("p = 200", 0.05)}},
    {"cam-clay", {{"lambda", 0.15, 0.4, 0.06, 0.5}, {"kappa", 0.03, 0.005, 0.002, 0.05},
                  {"M", 1.1, 0.6, 0.5, 1.8}, {"nu", 0.25, 0.4, 0, 0.45}}, CLAY_TESTS},
    {"casm; nu = 0.3", {{"lambda", 0.15, 0.4, 0.06, 0.5}, {"kappa", 0.03, 0.005, 0.002, 0.05},
                        {"M", 1.1, 0.6, 0.5, 1.8}, {"r", 2.5, 6, 1.5, 10}, {"n", 3, 1.5, 1, 6}},
     CLAY_TESTS},
    {"hardening-soil; p_ref = 100",
     {{"E50_ref", 25000, 8000, 5000, 1e5}, {"Eoed_ref", 18000, 5000, 3000, 1e5},
      {"Eur_ref", 90000, 2e5, 3e4, 4e5}, {"m", 0.6, 0.9, 0.2, 1}, {"phi", 34, 25, 20, 45},
      {"psi", 5, 0, 0, 15}},
     {DRAINED("p = 50", 0.08), DRAINED("p = 300", 0.08),
      {"sig_a = 50; K0 = 0.6", "oedometer", "sig_a", {400, 100}, {"eps_a"}}}},
    {"hoek-brown; GSI = 60", {{"E", 5000, 1000, 500, 2e4}, {"nu", 0.25, 0.1, 0, 0.45},
                              {"sigma_ci", 80, 30, 10, 300}, {"mi", 12, 25, 4, 35},
                              {"psi", 8, 0, 0, 20}},
     {DRAINED("p = 0.5", 0.005), DRAINED("p = 20", 0.03)}},
    {"hypoplastic; n = 0.25; ed0 = 0.55; ec0 = 0.95; ei0 = 1.05; beta = 1",
     {{"phi_c", 33, 28, 25, 40}, {"hs", 1e6, 1e7, 1e5, 1e8}, {"alpha", 0.25, 0.1, 0.05, 0.4}},
     {DRAINED("p = 100; e = 0.6", 0.1), DRAINED("p = 200; e = 0.8", 0.1)}},
    {"sanisand; G0 = 125; nu = 0.05; c = 0.712; lambda_c = 0.019; e0 = 0.934; xi = 0.7; m = 0.01; "
     "ch = 0.968; nd = 3.5; z_max = 4; cz = 600; p_atm = 100",
     {{"Mc", 1.25, 1, 0.9, 1.6}, {"h0", 7, 2, 1, 15}, {"nb", 1.1, 2.5, 0.5, 3},
      {"A0", 0.7, 0.3, 0.2, 1.2}},
     {DRAINED("p = 100; e = 0.7", 0.1), DRAINED("p = 200; e = 0.9", 0.1)}},
};
/* clang-format on */

static const char *material_text(const Problem *problem, bool fitted) {
    const char *text =
        text_of("%smaterial %s;", problem->free->high == 0 ? "units kPa;" : "", problem->material);
    for (const Free *f = problem->free; f->name; f++)
        text = fitted && f->high == 0 ? text_of("%s %s = fit;", text, f->name)
               : fitted ? text_of("%s %s = fit %g in %g .. %g;", text, f->name, f->start, f->low,
                                  f->high)
                        : text_of("%s %s = %g;", text, f->name, f->truth);
    return text;
}

/* Writes the experiment's table, and returns the test that replays it. The first row, from which
 * strains count, is exact. */
static const char *synthesise(const Problem *problem, int index, double noise, Random *random) {
    const Experiment *e = &problem->experiment[index];
    const char *path = text_of("%s solver; accuracy = 1e-5; initial; %s;",
                               material_text(problem, false), e->initial);
    const char *test = text_of("test t%d; data \"%d.csv\"; initial; %s; stage %s; %s = column 1;",
                               index, index, e->initial, e->stage, e->driven);
    for (int i = 0; i < 3 && e->turns[i] != 0; i++)
        path = text_of("%s stage %s; %s = %g; steps = 50;", path, e->stage, e->driven, e->turns[i]);
    const Run *run = run_path("%s", path);
    double range[2] = {0, 0};
    for (int k = 0; k < 2 && e->compared[k]; k++) {
        test = text_of("%s compare %s = column %d;", test, e->compared[k], k + 2);
        for (long row = 0; row < run->row_count; row++)
            range[k] = larger(range[k], fabs(value_at(run, row, e->compared[k])));
    }
    const char *table = "";
    for (long row = 0; row < run->row_count; row++) {
        table = text_of("%s\n%.12g", table, value_at(run, row, e->driven));
        for (int k = 0; k < 2 && e->compared[k]; k++)
            table = text_of("%s,%.12g", table,
                            value_at(run, row, e->compared[k]) +
                                (row ? noise * range[k] * gaussian(random) : 0));
    }
    write_file(text_of("%d.csv", index), table);
    return test;
}

static const char *fit_text(const Problem *problem, double noise, Random *random) {
    const char *text = material_text(problem, true);
    for (int i = 0; problem->experiment[i].stage; i++)
        text = text_of("%s%s", text, synthesise(problem, i, noise, random));
    return text;
}

static int unknown_index(const Run *run, const char *name) {
    for (int i = 0; i < run->study.plan.unknown_count; i++)
        if (strcmp(run->study.plan.unknown[i].name, name) == 0)
            return i;
    give_up(__FILE__, __LINE__, "no unknown %s", name);
}

TEST(every_law_is_recovered_from_a_poor_start) {
    Random random = {71};
    for (int i = 0; LAWS[i]; i++) {
        REQUIRE(i < COUNT(PROBLEMS) && starts_with(PROBLEMS[i].material, LAWS[i]->name),
                "add a problem for %s", LAWS[i]->name);
        const Run *clean = run_path("%s", fit_text(&PROBLEMS[i], 0, &random)),
                  *noisy = run_path("%s", fit_text(&PROBLEMS[i], 0.01, &random));
        double worst = 0, deviations = 0;
        for (const Free *f = PROBLEMS[i].free; f->name; f++) {
            const int k = unknown_index(clean, f->name);
            worst = larger(worst, fabs(clean->study.fit.value[k] / f->truth - 1));
            deviations = larger(deviations, fabs(noisy->study.fit.value[k] - f->truth) /
                                                noisy->study.fit.estimate[k].std_error);
            REQUIRE(noisy->study.fit.estimate[k].determinacy == DETERMINED &&
                        noisy->study.fit.estimate[k].std_error < 0.2 * f->truth,
                    "%s is not determined", f->name);
        }
        report("%-15s clean: %.0e; with 1 %% noise: %.1f standard errors", LAWS[i]->name, worst,
               deviations);
        REQUIRE(clean->study.fit.converged && worst < 1e-3 && deviations < 3,
                "%s: off by %g, and by %g standard errors", LAWS[i]->name, worst, deviations);
    }
}

TEST(the_standard_error_is_the_scatter_of_repeated_fits) {
    enum { FITS = 40 };
    Random random = {72};
    double squares = 0;
    for (int n = 0; n < FITS; n++) {
        const Run *run = run_path("%s", fit_text(&PROBLEMS[0], 0.02, &random));
        for (int k = 0; k < 2; k++)
            squares += pow((run->study.fit.value[k] - PROBLEMS[0].free[k].truth) /
                               run->study.fit.estimate[k].std_error,
                           2);
        release_runs(NULL);
    }
    assert_near(sqrt(squares / (2 * FITS)), 1, 0.25);
}

#define ONE_TRIAXIAL                                                                               \
    "data \"0.csv\"; initial; p = 50; stage triaxial drained; eps_a = column 1; compare q = "      \
    "column 2"

TEST(what_the_data_cannot_determine_is_said) {
    synthesise(&PROBLEMS[2], 0, 0, &(Random){1});
    const Run *run =
        run_path("material mohr-coulomb; E = fit 1e4 in 1e3 .. 2e4; nu = 0.3; phi = fit 30 in 20 "
                 ".. 45; c = fit 5 in 0 .. 50; psi = fit 5 in 0 .. 10;" ONE_TRIAXIAL);
    const Estimate *estimate = run->study.fit.estimate;
    const int E = unknown_index(run, "E"), phi = unknown_index(run, "phi"),
              c = unknown_index(run, "c"), psi = unknown_index(run, "psi");
    assert_true(estimate[E].at_bound && run->study.fit.value[E] == 2e4 &&
                estimate[E].determinacy == DETERMINED);
    assert_true(estimate[psi].determinacy == UNDETERMINED_ALONE && isnan(estimate[psi].std_error));
    assert_true(estimate[phi].determinacy == UNDETERMINED_TOGETHER && estimate[phi].partner == c &&
                estimate[c].partner == phi);
}

TEST(a_let_can_be_an_unknown_shared_or_per_test) {
    Random random = {73};
    fit_text(&PROBLEMS[4], 0, &random);
    const Run *run =
        run_path("let slope = fit 1 in 0.5 .. 2; material cam-clay; lambda = 0.15; kappa = 0.03; M "
                 "= slope; nu = 0.25;"
                 "test a; let size = fit 400 in 20 .. 500; data \"0.csv\"; initial; p = 100; pc = "
                 "size; e = 1; stage triaxial drained; eps_a = column 1; compare q = column 2;"
                 "test b; let size = fit 400 in 20 .. 500; data \"1.csv\"; initial; p = 200; pc = "
                 "size; e = 0.9; stage triaxial undrained; eps_a = column 1; compare q = column 2");
    static const double TRUTH[] = {1.1, 150, 220};
    char label[LABEL_SIZE];
    for (int i = 0; i < COUNT(TRUTH); i++)
        assert_close(run->study.fit.value[i], TRUTH[i], 1e-3);
    unknown_label(&run->study.plan, 2, label);
    assert_string_equal(label, "b.size");
}

TEST(weights_decide_between_tests_that_disagree) {
    write_file("w.csv", "0,0,0\n0.01,10,20\n");
    const Run *run =
        run_path("material elastic; E = fit 500 in 100 .. 5000; nu = 0; data \"w.csv\"; test a; "
                 "stage uniaxial; eps_zz = column 1; compare sig_zz = column 2; test b; stage "
                 "uniaxial; eps_zz = column 1; compare sig_zz = column 3 weight 8");
    assert_close(run->study.fit.value[0], 5000.0 / 3,
                 1e-5); /* minimises (E/1000 - 1)^2 + 8 (E/2000 - 1)^2 */
}

TEST(a_start_that_cannot_follow_the_path_is_only_a_poor_fit) {
    write_file("s.csv", "0,0\n100,0.001\n200,0.002\n300,0.013\n400,0.024\n");
    const Run *run = run_path(
        "material von-mises; E = 1e5; nu = 0.3; sigma_y = fit 50 in 10 .. 500; H_iso = fit 0 in 0 "
        ".. 1e5; data \"s.csv\"; stage uniaxial; sig_zz = column 1; compare eps_zz = column 2");
    assert_close(run->study.fit.value[0], 200, 1e-4);
    assert_true(!run->study.misfits_before[0]);
}

TEST(a_start_that_the_law_refuses_is_only_a_poor_fit) {
    synthesise(&PROBLEMS[2], 0, 0, &(Random){1});
    static const char PATH[] = "material mohr-coulomb; E = 30000; nu = 0.3; c = 12; phi = fit 10 "
                               "in 5 .. %d; psi = 25;" ONE_TRIAXIAL;
    assert_close(run_path(PATH, 45)->study.fit.value[0], 33, 1e-5);
    assert_refused("psi = 25 is above phi = 10", PATH, 20);
}

TEST(the_fitted_block_holds_the_fitted_value_even_if_a_test_replaces_it) {
    write_file("w.csv", "0,0\n0.01,10\n");
    write_path(
        "w.path",
        "material elastic; E = fit 500 in 100 .. 5000; nu = 0; data \"w.csv\"; stage uniaxial; "
        "eps_zz = column 1; compare sig_zz = column 2; test a; material; E = 7; test b");
    shell_to(0, "matpoint --no-plot w.path");
    run_path("include \"results/w.fitted.path\"; stage uniaxial; eps_zz = 1 %%; check sig_zz = 10");
    write_path("w.path", "let k = fit 5 in 1 .. 50; material elastic; E = 100 * k; nu = 0; data "
                         "\"w.csv\"; stage uniaxial; eps_zz = column 1; compare sig_zz = column 2; "
                         "test a; held-out; material; E = 7; test b");
    shell_to(0, "matpoint --no-plot w.path");
    run_path("include \"results/w.fitted.path\"; stage uniaxial; eps_zz = 1 %%; check sig_zz = 10");
    assert_null(strstr(shell_to(0, "matpoint --umat-card w.path").out, "\n7, "));
}

TEST(a_fit_must_make_sense) {
    assert_refused("nothing to fit to",
                   "material elastic; E = fit 1 in 0.5 .. 2; nu = 0; stage mixed");
    assert_refused("outside the bounds",
                   "material elastic; E = fit 3 in 1 .. 2; nu = 0; stage mixed");
    assert_refused("give a unit to the start and both bounds",
                   "units kPa; material elastic; E = fit 30 in 10 .. 50 MPa; nu = 0; stage mixed");
    assert_refused("write `let name = fit",
                   "material elastic; E = 1; nu = 0; initial; p = fit 1 in 0 .. 2; stage mixed");
}

TEST(the_result_is_the_same_on_any_number_of_cores_and_can_be_included) {
    const char *example = source_file("paths/calibration.path");
    shell_to(0,
             "for j in 1 3; do matpoint --no-plot --starts 3 -j $j -o j$j '%s' || exit; done; diff "
             "-r j1 j3",
             example);
    assert_contains(read_file("j1/calibration.json"), "\"at_bound\": false");
    assert_contains(read_file("j1/calibration.json"), "\"misfit_before\"");
    run_path(
        "units MPa; include \"j1/calibration.fitted.path\"; initial; p = 0.1; OCR = 10; stage "
        "triaxial drained; q = 0.1 * sin(36) / (1 - sin(36)); check q / eps_a = 24 within 2 %%");
}

TEST(an_interrupt_keeps_the_best_so_far) {
    /* The result's temporary file appears when the work begins. */
    const Shell result =
        shell("matpoint --no-plot --starts 1000 -o stopped '%s' & until [ -n \"$(ls -A stopped "
              "2>/dev/null)\" ]; do sleep 0.02; done; sleep 0.5; kill -INT $!; wait $!",
              source_file("paths/calibration.path"));
    assert_true(result.status <= 1);
    assert_contains(result.out, "was interrupted");
    assert_contains(read_file("stopped/calibration.fitted.path"), "material hardening-soil");
}

TEST(usual_bounds_tell_capitals_from_small_letters) {
    write_path("a.path",
               "units kPa;" CAM_CLAY
               "material; M = fit; initial; p = 100; e = 1; OCR = 1; stage triaxial undrained; "
               "eps_a = 30 %; compare final q = 1.2 * 100 * 0.5^0.8");
    const char *out = shell_to(0, "matpoint --no-plot a.path").out;
    assert_contains(out, "= 1.2");
    assert_contains(out, "+- ?"); /* one value leaves nothing to judge the error by */
}

TEST(a_fit_that_can_judge_no_candidate_fails) {
    write_file("d.csv", "eps,ratio\n0,0\n0.01,1\n0.02,1.1\n");
    write_path("a.path", SAND
               "material; phi = fit 30 in 20 .. 40; let eta = q / p; output; columns = eta; data "
               "\"d.csv\"; stage triaxial drained; eps_a = column 1; compare eta = column 2");
    assert_contains(shell_to(3, "matpoint --no-plot a.path").err, "could judge no values");
    assert_refused("another unknown", "let a = fit 100 in 50 .. 500;" SAND
                                      "material; E = fit in a .. 2 * a; stage mixed");
}

TEST(a_value_at_a_limit_of_the_law_is_marked) {
    write_path("a.path",
               "units kPa; material hardening-soil; E50_ref = 2e4; Eur_ref = 6e4; m = 0.5; "
               "phi = 35; Eoed_ref = fit 1e4 in 5e3 .. 1e5; initial; sig_a = 100; K0 = 0.43; "
               "stage oedometer; sig_a = 110; compare final eps_a = 1e-4");
    assert_contains(shell_to(0, "matpoint --no-plot a.path").out, "at a limit of the law");
}

TEST(a_signal_to_the_whole_group_is_an_interrupt_too) {
    const Shell result =
        shell("setsid matpoint --no-plot --starts 1000 -o ended '%s' & until [ -n \"$(ls -A ended "
              "2>/dev/null)\" ]; do sleep 0.02; done; sleep 0.5; kill -TERM -$!; wait $!",
              source_file("paths/calibration.path"));
    assert_null(strstr(result.err, "memory"));
    assert_contains(result.out, "was interrupted");
}

TEST(a_starting_state_may_follow_the_parameters) {
    const Run *run =
        run_path(SOIL "c = 0; phi = fit 25 in 20 .. 45; initial; sig_a = 100; K0 = 1 - sin(phi);"
                      "stage oedometer; sig_a += 0; compare final sig_r = 40");
    assert_close(run->study.fit.value[0], asin(0.6) * 180 / M_PI, 1e-6);
    assert_close(
        final(run_path("material elastic; E = 5 MPa; nu = 0; initial; p = E / 50; stage mixed"),
              "p"),
        1e5, 1e-12);
    assert_refused("`tension` is not defined", SAND "initial; p = tension; stage mixed");
}

/* Without bounds or starts, and with the published values that lie farthest out. */
TEST(all_parameters_of_the_sand_laws_are_recovered_together) {
    /* clang-format off */
#define SAND_TESTS {DRAINED("p = 50; e = 0.68", 0.15), DRAINED("p = 200; e = 0.82", 0.15), \
                    DRAINED("p = 600; e = 0.7", 0.15), {"p = 20; e = 0.8", "oedometer", "eps_a", {0.02}, {"q"}}}
#define TRUE_VALUE(text, value) {.name = (text), .truth = (value)}
    static const Problem SANDS[] = {
        {"hypoplastic", {TRUE_VALUE("phi_c", 33), TRUE_VALUE("hs", 1e6), TRUE_VALUE("n", 0.25),
                         TRUE_VALUE("ed0", 0.55), TRUE_VALUE("ec0", 0.95), TRUE_VALUE("ei0", 1.1),
                         TRUE_VALUE("alpha", 0.25), TRUE_VALUE("beta", 1.5)}, SAND_TESTS},
        {"sanisand; nu = 0.33; c = 0.712; m = 0.01",
         {TRUE_VALUE("G0", 125), TRUE_VALUE("Mc", 1.25), TRUE_VALUE("lambda_c", 0.019),
          TRUE_VALUE("e0", 0.934), TRUE_VALUE("xi", 0.7), TRUE_VALUE("h0", 16), TRUE_VALUE("ch", 0.968),
          TRUE_VALUE("nb", 1.1), TRUE_VALUE("A0", 0.7), TRUE_VALUE("nd", 0.5)}, SAND_TESTS}};
    /* clang-format on */
    for (const Problem *sand = SANDS; sand < SANDS + COUNT(SANDS); sand++) {
        const Run *run = run_path("%s", fit_text(sand, 0, &(Random){1}));
        double worst = 0;
        for (const Free *f = sand->free; f->name; f++)
            worst = larger(worst,
                           fabs(run->study.fit.value[unknown_index(run, f->name)] / f->truth - 1));
        report("%s: %.0e", sand->material, worst);
        assert_near(worst, 0, 1e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_law_is_recovered_from_a_poor_start),
        CASE(the_standard_error_is_the_scatter_of_repeated_fits),
        CASE(what_the_data_cannot_determine_is_said),
        CASE(a_let_can_be_an_unknown_shared_or_per_test),
        CASE(weights_decide_between_tests_that_disagree),
        CASE(a_start_that_cannot_follow_the_path_is_only_a_poor_fit),
        CASE(a_start_that_the_law_refuses_is_only_a_poor_fit),
        CASE(the_fitted_block_holds_the_fitted_value_even_if_a_test_replaces_it),
        CASE(a_fit_must_make_sense),
        CASE(the_result_is_the_same_on_any_number_of_cores_and_can_be_included),
        CASE(an_interrupt_keeps_the_best_so_far),
        CASE(usual_bounds_tell_capitals_from_small_letters),
        CASE(a_fit_that_can_judge_no_candidate_fails),
        CASE(a_value_at_a_limit_of_the_law_is_marked),
        CASE(a_signal_to_the_whole_group_is_an_interrupt_too),
        CASE(a_starting_state_may_follow_the_parameters),
        CASE(all_parameters_of_the_sand_laws_are_recovered_together),
    };
    return RUN_TESTS(tests);
}
