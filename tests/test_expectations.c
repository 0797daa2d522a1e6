/* What a fit expects of a value, and where it searches for it. */
#include "study/standing.h"
#include "support/runs.h"

#define SPRING                                                                                     \
    "; nu = 0; data \"w.csv\"; stage uniaxial; eps_zz = column 1; compare sig_zz = column 2"
#define SHEARED                                                                                    \
    "data \"t.csv\"; initial; p = 100; stage triaxial drained; eps_a = column 1; compare q = "     \
    "column 2"

static const Unknown *first_unknown(const char *value) {
    write_file("w.csv", "0,0\n0.01,100\n0.02,200\n");
    return run_path("units kPa; material elastic; E = %s" SPRING, value)->study.plan.unknown;
}

/* Mohr-Coulomb with E = 50 MPa, phi = 30 and c = 10, under a cell pressure of 100. */
static void write_triaxial(double noise) {
    const char *table = "0,0\n";
    Random random = {5};
    for (int row = 1; row <= 40; row++)
        table = text_of("%s%g,%.15g\n", table, row * 5e-4,
                        smaller(25.0 * row, 200 + 20 * sqrt(3)) + noise * gaussian(&random));
    write_file("t.csv", table);
}

TEST(an_expectation_is_read_in_every_spelling) {
    static const struct {
        const char *text;
        Expectation expected;
    } CASES[] = {{"fit 9000 +- 500", {9000, 500, false}},
                 {"fit 9 MPa +- 500 kPa in 1 MPa .. 20 MPa", {9000, 500, false}},
                 {"fit 9 MPa +- 50 %", {9000, 0.5, true}},
                 {"fit 3 * 3000 +/- 500", {9000, 500, false}},
                 {"fit 9000 ± 500", {9000, 500, false}}};
    for (int i = 0; i < COUNT(CASES); i++) {
        const Unknown *unknown = first_unknown(CASES[i].text);
        assert_close(unknown->start, 9000, 1e-15);
        assert_close(unknown->expected.mean, CASES[i].expected.mean, 1e-15);
        assert_close(unknown->expected.deviation, CASES[i].expected.deviation, 1e-15);
        assert_int_equal(unknown->expected.logarithmic, CASES[i].expected.logarithmic);
    }
}

TEST(an_expectation_must_make_sense) {
    static const char *const CASES[][2] = {
        {"material elastic; E = fit 9000 +- 0", "above 0"},
        {"material elastic; E = fit +- 5", "the value that you expect first"},
        {"material elastic; E = fit usual", "needs its unit"},
        {"units kPa; material elastic; E = fit 9 MPa +- 500", "or to neither"},
        {"let k = fit usual; material elastic; E = k", "has no usual value"},
        {"let k = fit 0 +- 5 %; material elastic; E = 1 + k", "other than 0"},
        {"let k = fit 5 +- 1; material elastic; E = fit k +- 1", "another unknown"}};
    write_file("w.csv", "0,0\n0.01,100\n");
    for (int i = 0; i < COUNT(CASES); i++)
        assert_refused(CASES[i][1], "%s" SPRING, CASES[i][0]);
}

TEST(exact_data_overrule_an_expectation) {
    assert_close(first_unknown("fit 9000 +- 500")->value, 1e4, 1e-6);
    assert_close(first_unknown("fit usual")->value, 1e4, 1e-6);
    write_triaxial(0);
    for (int expected = 20; expected <= 45; expected += 5)
        assert_close(
            run_path(SOIL "c = 10; phi = fit %d +- 1;" SHEARED, expected)->study.fit.value[0], 30,
            1e-5);
}

/* With white noise the answer is Bayes's: the mean of the two, weighed by their precisions. */
TEST(an_expectation_and_noisy_data_are_weighed_by_their_variances) {
    write_triaxial(8);
    static const char PATH[] = SOIL "c = 10; phi = fit %s;" SHEARED;
    const Fit *alone = &run_path(PATH, "30 in 20 .. 40")->study.fit;
    const double error = alone->estimate[0].std_error, away = alone->value[0] + error;
    const Fit *both = &run_path(PATH, text_of("%.15g +- %.15g", away, error))->study.fit;
    assert_near(both->value[0], alone->value[0] + 0.5 * error, 0.1 * error);
    assert_close(both->estimate[0].std_error, error / sqrt(2), 0.1);
    assert_near(both->estimate[0].from_data, 0.5, 0.1);
}

TEST(what_no_test_feels_stays_as_expected_and_spoils_nothing) {
    write_triaxial(2);
    static const char PATH[] = SOIL "c = 10; phi = fit 33 +- 5; psi = %s;" SHEARED;
    const double error = run_path(PATH, "4")->study.fit.estimate[0].std_error;
    const Study *study = &run_path(PATH, "fit 4 +- 1.5")->study;
    const Estimate *estimate = study->fit.estimate;
    assert_close(estimate[0].std_error, error, 0.02);
    assert_true(estimate[0].from_data > 0.99 && estimate[1].from_data < 1e-3);
    assert_near(study->fit.value[1], 4, 1e-2);
    assert_close(estimate[1].std_error, 1.5, 1e-3);
    assert_contains(estimate_remark(study, 1).text, "from expectation; to settle it, add");
    assert_close(run_path(PATH, "fit")->study.fit.estimate[0].std_error, error, 0.02);
}

TEST(a_usual_value_may_be_a_ratio) {
    const Run *run =
        run_path("units kPa; material hardening-soil; Eur_ref = fit usual; E50_ref = 2e4; m = 0.5; "
                 "phi = fit 30 +- 5;"
                 "initial; p = 100; stage triaxial drained; eps_a = 30 %%; compare max q = 250");
    assert_close(run->study.fit.value[0], 3.5 * 2e4, 0.01);
    assert_int_equal(run->study.fit.estimate[0].determinacy, FROM_EXPECTATION);
}

TEST(the_json_says_how_much_comes_from_the_data) {
    write_triaxial(2);
    write_path("a.path", SOIL "c = 10; phi = fit 33 +- 5;" SHEARED);
    assert_contains(shell_to(0, "matpoint --no-plot a.path").out, "from the tests");
    assert_contains(read_file("results/a.json"), "\"from_data\": 0.99");
}

TEST(the_usual_set_of_every_law_is_usual) {
    for (const Law *const *law = LAWS; *law; law++)
        for (int i = 0; i < (*law)->parameters.count; i++) {
            const Usual *usual = law_usual(*law, i);
            if (!usual)
                continue;
            const int base = usual->base ? parameter_index(&(*law)->parameters, usual->base) : -1;
            REQUIRE(has_limits(usual->range) && usual->expected.deviation > 0 &&
                        (base >= 0) == (usual->base != NULL) &&
                        limits_hold(base >= 0 ? usual->ratio : usual->range, usual->expected.mean),
                    "%s of %s", (*law)->parameters.entry[i].name, (*law)->name);
        }
}

TEST(default_bounds_follow_the_stresses_of_the_tests) {
    const char *text = "units MPa; material mohr-coulomb; E = 5e4; nu = 0.25; phi = fit; c = fit;";
    for (int cell = 5; cell <= 45; cell += 20)
        text = text_of("%s test t%d; initial; p = %d; stage triaxial drained; eps_a = 5 %%; "
                       "compare max q = %.15g;",
                       text, cell, cell, 2 * cell + 2 * sqrt(3) * 150);
    const Fit *fit = &run_path("%s", text)->study.fit;
    assert_close(fit->value[0], 30, 1e-5);
    assert_close(fit->value[1], 150, 1e-5);
}

TEST(a_default_range_that_cuts_off_the_answer_is_widened_with_a_warning) {
    write_path("a.path",
               "units kPa;" SOIL "c = 0; phi = fit; initial; p = 100; stage triaxial drained; "
               "eps_a = 5 %; compare max q = 200 * sin(6) / (1 - sin(6))");
    assert_contains(shell_to(0, "matpoint --no-plot a.path").err,
                    "the fitted phi = 6 is outside the usual range");
}

TEST(very_wide_bounds_do_not_freeze_a_fit) {
    write_triaxial(0);
    for (int power = 3; power <= 12; power += 3)
        assert_close(
            run_path(SOIL "phi = 30; c = fit 50 in 0 .. 1e%d;" SHEARED, power)->study.fit.value[0],
            10, 1e-5);
}

TEST(exact_data_leave_no_error_above_the_expected_one) {
    write_triaxial(0);
    const Fit *fit = &run_path(SOIL "phi = fit 30 +- 3; c = fit 15 +- 5;" SHEARED)->study.fit;
    assert_true(fit->estimate[0].std_error < 3 && fit->estimate[1].std_error < 5);
}

TEST(a_ratio_passes_no_data_to_its_base) {
    write_file("o.csv", "100,0\n150,0.00225\n200,0.00414\n300,0.00733\n400,0.01\n");
    const Fit *fit = &run_path("units kPa; material hardening-soil; E50_ref = fit usual; Eoed_ref "
                               "= fit usual; m = 0.5; phi = 33; "
                               "data \"o.csv\"; initial; sig_a = 100; K0 = 1 - sin(phi); stage "
                               "oedometer; sig_a = column 1; compare eps_a = column 2")
                          ->study.fit;
    assert_true(fit->estimate[0].from_data < 0.05 && fit->estimate[1].from_data > 0.95);
}

TEST(a_value_that_runs_away_does_not_keep_another_at_its_bound) {
    const Fit *fit = &run_path("units kPa; material mohr-coulomb; E = 5e4; nu = fit; c = 0; phi = "
                               "fit; initial; p = 100; stage triaxial drained; "
                               "eps_a = 5 %%; compare max q = 200 * sin(6) / (1 - sin(6)); compare "
                               "final eps_v = -1e-4")
                          ->study.fit;
    assert_true(fit->estimate[0].at_bound);
    assert_near(fit->value[1], 6, 0.2);
}

TEST(a_soft_soil_is_found_among_all_usual_stiffnesses) {
    Random random = {7};
    for (int n = 0; n < 20; n++) {
        const double E = log_uniform(&random, 2500, 8000),
                     sine = sin(radians(uniform(&random, 18, 30)));
        const char *text =
            "units kPa; material mohr-coulomb; E = fit; nu = 0.3; phi = fit; c = fit;";
        for (int cell = 100; cell <= 400; cell += 300) {
            const char *table = "";
            for (int row = 0; row <= 15; row++)
                table = text_of("%s%g,%.9g\n", table, 0.02 * row,
                                smaller(0.02 * row * E, 2 * cell * sine / (1 - sine) + 10));
            write_file(text_of("%d.csv", cell), table);
            text = text_of("%s test t%d; data \"%d.csv\"; initial; p = %d; stage triaxial drained; "
                           "eps_a = column 1; compare q = column 2;",
                           text, cell, cell, cell);
        }
        assert_close(run_path("%s", text)->study.fit.value[0], E, 1e-4);
    }
}

TEST(a_value_is_settled_only_by_the_kind_of_test_that_measures_it) {
    const Study *study =
        &run_path(
             "units kPa; material mohr-coulomb; E = fit usual; nu = 0.3; phi = 30; c = 10; "
             "initial; p = 100; "
             "stage triaxial drained; eps_a = 0.1 %%; compare max q = 50; compare final q = 50")
             ->study;
    assert_int_equal(standing_of(study, 0), INDIRECT);
    assert_contains(estimate_remark(study, 0).text, "add the curve of a triaxial");
    write_triaxial(2);
    assert_int_equal(
        standing_of(&run_path("units kPa;" SAND "material; E = fit usual;" SHEARED)->study, 0),
        SETTLED);
}

TEST(a_contradicted_expectation_and_an_unusual_value_are_said) {
    write_triaxial(0.5);
    write_path("a.path", "units MPa;" SOIL "c = 10; phi = fit 34 +- 1; material; E = 6e5;" SHEARED);
    assert_contains(shell_to(0, "matpoint --no-plot a.path").out,
                    "1 value is outside the usual range");
    assert_contains(
        estimate_remark(&run_path(SOIL "c = 10; phi = fit 34 +- 1;" SHEARED)->study, 0).text,
        "4 deviations from its expectation");
}

TEST(a_law_that_misses_its_tests_asks_for_no_more) {
    write_triaxial(0);
    const Study *study = &run_path(SOIL "c = 10; phi = 15; psi = fit 4 +- 1;" SHEARED)->study;
    assert_contains(estimate_remark(study, 0).text, "misses the tests");
    assert_null(strstr(standings_describe(study).text, ", add "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_expectation_is_read_in_every_spelling),
        CASE(an_expectation_must_make_sense),
        CASE(exact_data_overrule_an_expectation),
        CASE(an_expectation_and_noisy_data_are_weighed_by_their_variances),
        CASE(what_no_test_feels_stays_as_expected_and_spoils_nothing),
        CASE(a_usual_value_may_be_a_ratio),
        CASE(the_json_says_how_much_comes_from_the_data),
        CASE(the_usual_set_of_every_law_is_usual),
        CASE(default_bounds_follow_the_stresses_of_the_tests),
        CASE(a_default_range_that_cuts_off_the_answer_is_widened_with_a_warning),
        CASE(very_wide_bounds_do_not_freeze_a_fit),
        CASE(exact_data_leave_no_error_above_the_expected_one),
        CASE(a_ratio_passes_no_data_to_its_base),
        CASE(a_value_that_runs_away_does_not_keep_another_at_its_bound),
        CASE(a_soft_soil_is_found_among_all_usual_stiffnesses),
        CASE(a_value_is_settled_only_by_the_kind_of_test_that_measures_it),
        CASE(a_contradicted_expectation_and_an_unusual_value_are_said),
        CASE(a_law_that_misses_its_tests_asks_for_no_more),
    };
    return RUN_TESTS(tests);
}
