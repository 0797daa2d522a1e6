/* Whether errors and bands hold the truth as often as they say, on synthetic specimens. */
#include "support/runs.h"

enum { PARAMETERS = 5, ROWS = 30 };

/* Mohr-Coulomb: E, nu, phi, psi and c. */
typedef struct {
    double value[PARAMETERS];
} Soil;

static Soil random_soil(Random *random) {
    static const Limits RANGE[] = {{15e3, 80e3}, {0.2, 0.35}, {28, 40}, {3, 10}, {8, 30}};
    Soil soil;
    for (int k = 0; k < PARAMETERS; k++)
        soil.value[k] = uniform(random, RANGE[k].low, RANGE[k].high);
    return soil;
}

static Soil specimen_of(Soil soil, double scatter, Random *random) {
    static const double VARIATION[] = {0.1, 0.05, 0.03, 0.1, 0.1};
    for (int k = 0; k < PARAMETERS; k++)
        soil.value[k] *= exp(scatter * VARIATION[k] * gaussian(random));
    return soil;
}

/* Writes a drained triaxial test from its closed form, and returns the lines that replay it. */
static const char *triaxial(const Soil *soil, int index, double cell, double noise,
                            Random *random) {
    const double E = soil->value[0], nu = soil->value[1], phi = radians(soil->value[2]),
                 dilation = 2 * sin(radians(soil->value[3])) / (1 - sin(radians(soil->value[3]))),
                 strength = 2 * (cell * sin(phi) + soil->value[4] * cos(phi)) / (1 - sin(phi)),
                 end = 3 * strength / E;
    const char *table = "eps_a [-],q [kPa],eps_v [-]\n0,0,0\n";
    for (int row = 1; row <= ROWS; row++) {
        const double strain = end * row / ROWS, elastic = smaller(strain, strength / E),
                     q = E * elastic + noise * strength * gaussian(random),
                     volume = (1 - 2 * nu) * elastic - dilation * (strain - elastic) +
                              noise * 0.2 * end * gaussian(random);
        table = text_of("%s%.15g,%.15g,%.15g\n", table, strain, q, volume);
    }
    write_file(text_of("%d.csv", index), table);
    return text_of("test t%d; data \"%d.csv\"; initial; p = %.15g; stage triaxial drained; eps_a = "
                   "column 1; compare q = column 2; compare eps_v = column 3;",
                   index, index, cell);
}

static const char *problem(const Soil *soil, const char *how, int tests, double scatter,
                           Random *random) {
    const char *text =
        text_of("units kPa; material mohr-coulomb; E = %s; nu = %s; phi = %s; psi = %s; c = %s;",
                how, how, how, how, how);
    for (int i = 0; i < tests; i++) {
        const Soil specimen = specimen_of(*soil, scatter, random);
        text =
            text_of("%s%s", text,
                    triaxial(&specimen, i, 50 * pow(8, i / (tests - 1.0)), 0.01 * scatter, random));
    }
    return text;
}

TEST(nine_in_ten_true_values_lie_in_their_intervals) {
    enum { PROBLEMS = 200 };
    Random random = {191};
    double inside[PARAMETERS] = {0};
    for (int n = 0; n < PROBLEMS; n++) {
        const Soil soil = random_soil(&random);
        const Fit *fit =
            &run_path("%s", problem(&soil, n % 2 ? "fit usual" : "fit", 3 + n / 2 % 4, 1, &random))
                 ->study.fit;
        for (int k = 0; k < PARAMETERS; k++)
            inside[k] += fabs(fit->value[k] - soil.value[k]) <= 1.645 * fit->estimate[k].std_error;
        release_runs(NULL);
    }
    for (int k = 0; k < PARAMETERS; k++) {
        report("parameter %d: %.1f %% inside", k, 100 * inside[k] / PROBLEMS);
        assert_near(inside[k] / PROBLEMS, 0.885, 0.085);
    }
}

TEST(without_scatter_or_noise_the_truth_is_found) {
    Random random = {192};
    for (int n = 0; n < 10; n++) {
        const Soil soil = random_soil(&random);
        const Fit *fit = &run_path("%s", problem(&soil, "fit usual", 3, 0, &random))->study.fit;
        for (int k = 0; k < PARAMETERS; k++)
            assert_close(fit->value[k], soil.value[k], 1e-5);
    }
}

/* Three bars of one material scatter by 10 %. The one bar of another is taken to do so too. */
TEST(a_value_from_one_specimen_borrows_the_scatter_of_the_others) {
    const char *text = "let a = fit 1000 in 10 .. 1e5; let b = fit 1000 in 10 .. 1e5;";
    write_file("w.csv", "0,0,0,0,0\n0.01,9,10,11,10\n0.02,18,20,22,20\n0.03,27,30,33,30\n");
    for (int i = 0; i < 4; i++)
        text = text_of(
            "%s test t%d; material elastic; E = %c; nu = 0; data \"w.csv\"; stage uniaxial; "
            "eps_zz = column 1; compare sig_zz = column %d;",
            text, i, i < 3 ? 'a' : 'b', i + 2);
    assert_near(run_path("%s", text)->study.fit.estimate[1].std_error, 130, 40);
}

/* Failure is never reached, so only the asymptote and the onset of dilation are known. */
TEST(a_minimum_in_a_flat_valley_claims_no_small_error) {
    static const char LAW[] =
        "units kPa; material hardening-soil; Eoed_ref = 5000; Eur_ref = 150000;";
    const char *text =
        text_of("%s E50_ref = fit 2e4 in 8e3 .. 5e4; m = fit 0.55 in 0.3 .. 1; phi = fit 32.4 in "
                "25 .. 42; psi = fit 7 in 0 .. 14; Rf = fit 0.77 in 0.6 .. 0.98;",
                LAW);
    static const double TRUTH[] = {11000, 0.942, 35.8, 4.44, 0.916};
    for (int cell = 50; cell <= 200; cell += 150) {
        const char *start = text_of("initial; p = %d; OCR = 10; stage triaxial drained;", cell);
        write_path(text_of("%d.path", cell),
                   text_of("%s E50_ref = 11000; m = 0.942; phi = 35.8; psi = 4.44; Rf = 0.916; "
                           "solver; accuracy = off; %s eps_a = 0.1; steps = 40",
                           LAW, start));
        shell_to(0, "matpoint -q --no-plot %d.path", cell);
        text = text_of("%s test t%d; data \"results/%d.csv\"; %s eps_a = column \"eps_a\"; compare "
                       "q = column \"q\"; "
                       "compare eps_v = column \"eps_v\";",
                       text, cell, cell, start);
    }
    const Fit *fit = &run_path("%s", text)->study.fit;
    for (int k = 0; k < PARAMETERS; k++)
        REQUIRE(!(fabs(fit->value[k] - TRUTH[k]) > 2 * fit->estimate[k].std_error),
                "%g +- %g, not %g", fit->value[k], fit->estimate[k].std_error, TRUTH[k]);
    assert_int_equal(fit->estimate[2].determinacy, UNDETERMINED_TOGETHER);
}

static void assert_same_fit(const Fit *a, const Fit *b) {
    for (int k = 0; k < PARAMETERS; k++) {
        assert_close(a->value[k], b->value[k], 0);
        assert_close(a->estimate[k].std_error, b->estimate[k].std_error, 0);
    }
}

TEST(a_held_out_test_has_no_effect) {
    Random random = {193};
    const Soil soil = random_soil(&random), other = random_soil(&random);
    for (int i = 0; i < 2; i++) {
        const char *text = problem(&soil, i ? "fit usual" : "fit", 3, 1, &random),
                   *far = triaxial(&other, 9, 1e3, 0, &random);
        const Fit *alone = &run_path("%s", text)->study.fit;
        assert_same_fit(&run_path("%s %s held-out", text, far)->study.fit, alone);
        const Run *refused =
            run_to(STATUS_STOPPED,
                   "%s test u; held-out; initial; sig_a = 5000; K0 = 0.18; stage triaxial drained; "
                   "eps_a = 1 %%; compare max q = 4100",
                   text);
        assert_same_fit(&refused->study.fit, alone);
    }
}

TEST(nine_in_ten_points_of_a_new_specimen_lie_in_its_band) {
    enum { PROBLEMS = 60 };
    Random random = {195};
    double inside = 0;
    for (int n = 0; n < PROBLEMS; n++) {
        const Soil soil = random_soil(&random), new = specimen_of(soil, 1, &random);
        const int tests = 3 + n % 4;
        const char *text = problem(&soil, "fit usual", tests, 1, &random);
        inside += run_path("%s %s held-out", text, triaxial(&new, 9, 150, 0.01, &random))
                      ->study.fit.prediction[tests]
                      .inside /
                  PROBLEMS;
        release_runs(NULL);
    }
    report("bands: %.1f %% inside", 100 * inside);
    assert_near(inside, 0.885, 0.085);
}

static double number_after(const char *text, const char *key) {
    assert_contains(text, key);
    return strtod(strstr(text, key) + strlen(key), NULL);
}

TEST(validation_predicts_each_test_from_the_others) {
    Random random = {194};
    const Soil soil = random_soil(&random);
    const char *text = problem(&soil, "fit usual", 4, 1, &random);
    write_path("a.path", text);
    assert_contains(shell_to(0, "matpoint --no-plot --validate a.path").out, "4 left-out tests");
    const char *last = strstr(read_file("results/a.json"), "\"name\": \"t3\"");
    const TestResult *held = run_path("%s held-out", text)->result;
    assert_close(number_after(strstr(last, "\"validation\""), "\"q\": "),
                 misfit_of_quantity(held->test, held->misfits, Q_Q), 1e-3);
    write_path("one.path", TRIAXIAL "compare max q = 200");
    assert_contains(shell_to(2, "matpoint --validate one.path").err, "has no `fit`");
}

TEST(an_error_does_not_depend_on_bounds_that_hold_nothing) {
    Random random = {196};
    const Soil soil = random_soil(&random);
    const char *tests = strstr(problem(&soil, "fit", 3, 1, &random), "test t0");
    static const char PATH[] = "units kPa; material mohr-coulomb; E = fit in %s; nu = fit; phi = "
                               "fit in %s; psi = fit; c = fit; %s";
    const Fit *a = &run_path(PATH, "5e3 .. 2e5", "5 .. 85", tests)->study.fit,
              *b = &run_path(PATH, "100 .. 1e7", "20 .. 50", tests)->study.fit;
    for (int k = 0; k < PARAMETERS; k++)
        assert_close(a->estimate[k].std_error, b->estimate[k].std_error, 0.05);
}

TEST(left_out_strengths_are_judged_like_the_fitted_ones) {
    Random random = {197};
    const char *table = "cell,peak\n";
    for (int i = 0; i < 20; i++)
        table = text_of("%s%d,%g\n", table, 10 + i % 10 * 40,
                        2.0 * (10 + i % 10 * 40) + 35 + 8 * gaussian(&random));
    write_file("s.csv", table);
    write_path("s.path",
               SOIL "phi = fit 25 in 20 .. 40; c = fit 5 in 0 .. 50; test each row \"s.csv\"; "
                    "initial; p = entry \"cell\"; "
                    "stage triaxial drained; eps_a = 5 %; compare max q = entry \"peak\"");
    const char *out = shell_to(0, "matpoint --no-plot --validate s.path").out;
    assert_near(number_after(out, "validation: "), 90, 10);
    for (const char *line = out; (line = strstr(line + 1, "left out:"));)
        assert_true(number_after(line, "max q ") < 4);
}

TEST(validation_claims_nothing_that_it_has_not_tried) {
    static const char BARS[] =
        "material elastic; E = fit 900 in 100 .. 5000; nu = 0; stage uniaxial; eps_zz = 1 %; "
        "test a; stage uniaxial; eps_zz += 0; compare max sig_zz = 10; test b; stage uniaxial; "
        "eps_zz += 0; compare max sig_zz = 10.01;"
        "test c; stage uniaxial; eps_zz += 0; compare final sig_zz = 10 weight 0";
    write_path("b.path", BARS);
    const char *out = shell_to(0, "matpoint --no-plot --validate b.path").out;
    assert_contains(out, "too few measurements for a band");
    assert_true(!strstr(out, "validation:") && !strstr(out, "could be predicted"));
    assert_contains(read_file("results/b.json"), "\"inside\": null");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(nine_in_ten_true_values_lie_in_their_intervals),
        CASE(without_scatter_or_noise_the_truth_is_found),
        CASE(a_value_from_one_specimen_borrows_the_scatter_of_the_others),
        CASE(a_minimum_in_a_flat_valley_claims_no_small_error),
        CASE(a_held_out_test_has_no_effect),
        CASE(nine_in_ten_points_of_a_new_specimen_lie_in_its_band),
        CASE(validation_predicts_each_test_from_the_others),
        CASE(an_error_does_not_depend_on_bounds_that_hold_nothing),
        CASE(left_out_strengths_are_judged_like_the_fitted_ones),
        CASE(validation_claims_nothing_that_it_has_not_tried),
    };
    return RUN_TESTS(tests);
}
