/* What a finite-element code needs of the library. */
#include "core/linear.h"
#include "laws/substep.h"
#include "matpoint/law.h"
#include "matpoint/run.h"
#include "support/materials.h"

static double stress_gap(const State *a, const State *b) {
    const Tensor gap = plus(&a->stress, -1, &b->stress);
    return norm(&gap);
}

static bool crawl(const Material *material, const State *from, const Tensor *strain, int steps,
                  State *end) {
    State next;
    state_copy(end, from, material->internal_count);
    for (int i = 0; i < steps; i++) {
        TRY(!material_integrate(material, end, &(Increment){.strain = scaled(1.0 / steps, strain)},
                                1e-5, &next, NULL)
                 .failure);
        state_copy(end, &next, material->internal_count);
    }
    return true;
}

/* As a host would: from a poor guess, to the strain that gives a known stress plus a spring's. */
static int newton_iterations(const Material *material, const State *from, const Tensor *strain,
                             const State *wanted) {
    const double spring = 0.3 * material_elasticity(material, wanted).G;
    Increment guess = {.strain = scaled(0.97, strain)};
    int count = 0;
    for (; count < 30; count++) {
        State end;
        Stiffness d;
        System system = {.rows = 6};
        Tensor move;
        assert_null(material_integrate(material, from, &guess, 1e-3, &end, &d).failure);
        const Tensor off = plus(&guess.strain, -1, strain),
                     gap = plus(&end.stress, -1, &wanted->stress),
                     residual = plus(&gap, spring, &off);
        if (norm(&residual) <= 1e-10 * (norm(&wanted->stress) + norm(&from->stress)))
            break;
        for (int i = 0; i < 36; i++)
            system.a[i / 6][i % 6] = d.m[i / 6][i % 6] + (i % 7 == 0) * spring;
        solve_least_norm(&system, residual.v, 0, move.v);
        guess.strain = plus(&guess.strain, -1, &move);
    }
    return count;
}

TEST(a_long_increment_is_accurate_and_its_tangent_converges) {
    enum { CASES = 60 };
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {91};
        double worst = 0, plain_worst = 0;
        int iterations = 0, most = 0;
        for (int n = 0; n < CASES; n++) {
            const Test *test = test_of(random_material(&random, (*law)->name));
            State start = {.time = 0}, exact = {.time = 0}, end = {.time = 0}, plain = {.time = 0};
            Error error;
            Increment increment = {.strain =
                                       random_tensor(&random, log_uniform(&random, 1e-4, 5e-3))};
            increment.strain = plus(&increment.strain, -0.2 * norm(&increment.strain), &IDENTITY);
            assert_true(material_start(&test->material, &test->start, &start, &error) &&
                        crawl(&test->material, &start, &increment.strain, 400, &exact));
            assert_null(
                material_integrate(&test->material, &start, &increment, 1e-3, &end, NULL).failure);
            assert_null(material_update(&test->material, &start, &increment, &plain, NULL).failure);
            const double scale = larger(norm(&exact.stress), norm(&start.stress));
            worst = larger(worst, stress_gap(&end, &exact) / scale);
            plain_worst = larger(plain_worst, stress_gap(&plain, &exact) / scale);
            const int count = newton_iterations(&test->material, &start, &increment.strain, &end);
            iterations += count;
            most = count > most ? count : most;
            release_runs(NULL);
        }
        report("%-15s error %.1e, plain %.1e; %.1f iterations, at most %d", (*law)->name, worst,
               plain_worst, iterations / (double)CASES, most);
        REQUIRE(worst < 1e-3 && most <= 8, "%s: error %g, %d iterations", (*law)->name, worst,
                most);
    }
}

TEST(one_oedometer_increment_from_zero_stress_is_right) {
    static const char *const MATERIALS[] = {
        "hardening-soil; E50_ref = 60 MPa; Eoed_ref = 40 MPa; m = 0.5; phi = 45; psi = 15",
        "mohr-coulomb; E = 170 MPa; nu = 0.33; c = 0; phi = 45; psi = 15; m = 0.5; p_ref = 100 "
        "kPa"};
    for (int i = 0; i < COUNT(MATERIALS); i++) {
        const double exact = final(
            run_path(
                "units kPa; material %s; solver; accuracy = 1e-5; stage oedometer; eps_a = 1 %%",
                MATERIALS[i]),
            "sig_zz");
        matpoint_law *law;
        double stress[6] = {0}, state[64], stiffness[36];
        write_path("m.path", text_of("material %s", MATERIALS[i]));
        assert_int_equal(matpoint_law_load("m.path", NULL, "kPa", &law, NULL), MATPOINT_OK);
        assert_int_equal(matpoint_law_start(law, stress, NULL, 0, state, NULL), MATPOINT_OK);
        assert_int_equal(matpoint_law_integrate(law, 1, &(matpoint_increment){.strain[2] = -0.01},
                                                1e-3, stress, state, NULL, NULL),
                         MATPOINT_OK);
        assert_close(stress[2], exact, 1e-3);
        matpoint_law_stiffness(law, 1, stress, state, NULL, stiffness);
        assert_close(stiffness[21],
                     i == 0 ? 75000 * sqrt(-stress[0] / 100)
                            : 170000 / 2.66 * sqrt(-(stress[0] + stress[1] + stress[2]) / 300),
                     1e-12);
        matpoint_law_free(law);
        run_path("material umat \"%s\"; name = \"%s\"; props = %s; nstatv = 20; solver; accuracy = "
                 "off; stage oedometer; eps_a = 1 %%; steps = 1; check sig_zz = %.17g within 1e-3",
                 built_file("libmatpoint.so"), i ? "ABAQUSMOHR_COULOMB" : "HARDENING-SOIL",
                 i ? "170000, 0.33, 1e30, 1e30, 45, 15, 0, 0, 1e30, 1e30, 0.5, 100"
                   : "6e4, 4e4, 1e30, 1e30, 0.5, 100, 0, 45, 15",
                 exact);
    }
}

TEST(a_loaded_law_keeps_its_formulas_in_the_hosts_unit) {
    static const char TEXT[] = "units MPa\nmaterial von-mises\nE = 2e5 - 100 * temperature\nnu = "
                               "0\ncurve = 0, 300 - temperature, 1, 300 - temperature\n";
    matpoint_law *law;
    matpoint_error error;
    double stress[6] = {0}, state[32];
    assert_int_equal(matpoint_law_load(NULL, TEXT, "Pa", &law, NULL), MATPOINT_OK);
    assert_int_equal(matpoint_law_start(law, stress, NULL, 0, state, NULL), MATPOINT_BAD_INPUT);
    assert_int_equal(
        matpoint_law_start(law, stress, &(matpoint_value){"temperature", 20, NULL}, 1, state, NULL),
        MATPOINT_OK);
    assert_int_equal(matpoint_law_integrate(
                         law, 1, &(matpoint_increment){{1e-4, 1e-4, 1e-4, 0.01}, 1, {20, 100}},
                         1e-3, stress, state, NULL, NULL),
                     MATPOINT_OK);
    assert_close(stress[0], 19e6, 1e-9);
    assert_close(stress[3], 200e6 / sqrt(3), 1e-9);
    matpoint_law_free(law);
    assert_int_equal(matpoint_law_load(NULL, "material elastic\nnu = 0\nE = fit 1 in 0.5 .. 2",
                                       NULL, &law, &error),
                     MATPOINT_BAD_INPUT);
    assert_contains(error.message, "still to be fitted");
    assert_int_equal(
        matpoint_law_load(NULL, "material elastic\nnu = 0\nE = 1", "kPa", &law, &error),
        MATPOINT_BAD_INPUT);
    assert_contains(error.message, "add `units`");
}

TEST(a_result_has_tables_checks_misfits_and_fitted_values) {
    matpoint_result *result;
    write_file("t.csv", "x,y\n0,0\n0.01,3\n0.02,6\n");
    write_path("a.path",
               "material elastic; E = fit 100 in 10 .. 1000; nu = 0.4; data \"t.csv\"; stage "
               "uniaxial; eps_zz = column 1; compare sig_zz = column 2; check eps_xx = 1");
    assert_int_equal(matpoint_run("a.path", NULL, (const char *[]){"nu=0.25"}, 1, &result, NULL),
                     MATPOINT_CHECK_FAILED);
    const matpoint_test *test = result->tests;
    assert_close(result->fitted->value, 300, 1e-5);
    assert_close(test->checks->actual, -0.005, 1e-9);
    assert_true(test->table.rows == 4 && test->misfits->value < 1e-5 && !test->checks->passed);
    assert_near(test->table.values[4 * test->table.columns - 1], 6, 0);
    assert_contains(result->material, "nu = 0.25");
    matpoint_result_free(result);
}

TEST(bad_constants_are_refused_once_and_calculix_gets_its_spelling) {
    const char *message = run_to(STATUS_STOPPED,
                                 "material umat \"%s\"; name = \"ELASTIC\"; props = 1000, 0.7; "
                                 "nstatv = 9; stage uniaxial; eps_zz = 1 %%",
                                 built_file("libmatpoint.so"))
                              ->message;
    const char *first = strstr(message, "material ELASTIC: nu = 0.7");
    assert_true(first && !strstr(first + 1, "material ELASTIC"));
    write_path("a.path", SAND "H_c = 1; stage mixed");
    const char *card = shell_to(0, "matpoint --umat-card=calculix a.path").out;
    assert_contains(card, "NAME=ABAQUSMOHR-COULOMB\n*USER MATERIAL, CONSTANTS=8\n");
    assert_contains(card, "\n0\n*DEPVAR");
}

TEST(the_python_module_passes_its_tests_and_the_first_steps_run) {
    const char *python = python_command();
    shell_to(0, "%s '%s'", python, source_file("tests/python_module.py"));
    shell_to(0, "%s '%s' snippets '%s' && %s snippet.py", python, source_file("tests/manual.py"),
             source_file("."), python);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_long_increment_is_accurate_and_its_tangent_converges),
        CASE(one_oedometer_increment_from_zero_stress_is_right),
        CASE(a_loaded_law_keeps_its_formulas_in_the_hosts_unit),
        CASE(a_result_has_tables_checks_misfits_and_fitted_values),
        CASE(bad_constants_are_refused_once_and_calculix_gets_its_spelling),
        CASE(the_python_module_passes_its_tests_and_the_first_steps_run),
    };
    return RUN_TESTS(tests);
}
