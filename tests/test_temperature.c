/* Thermal strain, and parameters that depend on temperature. */
#include "support/materials.h"

#define STEEL "units MPa; material von-mises; nu = 0.3; "
#define PLAIN STEEL "E = 200000; expansion = 1e-5; "

static const int STEPS[] = {1, 4, 4000};

TEST(hsnv100_and_hsnv124_are_met_exactly) {
    for (int k = 0; k < COUNT(STEPS); k++) {
        run_path(PLAIN
                 "sigma_y = 400 - 4 * temperature; H_iso = 200000 / 3; initial; temperature = 0; "
                 "stage uniaxial; eps_zz += 0; temperature = 80; steps = %d;"
                 "check sig_zz = -100 within 1e-9; check epsp_eq = 3e-4 within 1e-9; check eps_xx "
                 "= 1.1e-3 within 1e-9; stage uniaxial; eps_zz += 0; temperature += 10; steps = %d;"
                 "check sig_zz = -75 within 1e-9; check epsp_eq = 5.25e-4 within 1e-9; check "
                 "eps_xx = 1.275e-3 within 1e-9",
                 STEPS[k], STEPS[k]);
        run_path(PLAIN
                 "sigma_y = 200 - 1.7 * temperature; H_kin = 1000 + 2990 * temperature; initial; "
                 "temperature = 0; stage uniaxial; sig_zz = 210;"
                 "stage mixed; temperature = 10; steps = %d; check epsp_zz = 1e-2 within 1e-3; "
                 "stage mixed; temperature = 100; steps = %d; check epsp_zz = 8e-4 within 1e-3",
                 STEPS[k], STEPS[k]);
    }
}

TEST(hsnv125_is_met_within_its_published_tolerances) {
    for (int k = 0; k < COUNT(STEPS); k++)
        run_path("let x = (temperature - 100) / 960; let n = %d;" STEEL
                 "E = 2e5 - 1e5 * x^2; expansion = 1e-5 * (1 + x^4); T_ref = 20; sigma_y = 100; "
                 "H_kin = 40000 - 25000 * x;"
                 "initial; temperature = 20; stage mixed; temperature = 1060; eps_xx = 0.0208; "
                 "stage mixed; eps_xx += 0; sig_xy = 100;"
                 "repeat 3; stage mixed; temperature = 100; eps_xx = 0.0008; steps = n; stage "
                 "mixed; temperature = 1060; eps_xx = 0.0208; steps = n; end;"
                 "stage mixed; temperature = 100; eps_xx = 0.0008; steps = n; check sig_xx = "
                 "-72.91 within 1 %%; check eps_xy = 5.4288e-3 within 1 %%;"
                 "stage mixed; temperature = 1060; eps_xx = 0.0208; steps = n; check sig_xx = "
                 "-75.29 within 1 %%; check eps_xy = 8.2185e-3 within 2 %%",
                 STEPS[k]);
}

TEST(every_law_expands_freely_and_is_compressed_if_held) {
    Random random = {31};
    for (int n = 0; LAWS[n / 5]; n++) {
        const char *material = random_material(&random, LAWS[n / 5]->name);
        run_path("%s temperature = 20; material; expansion = 1e-5 + 1e-8 * temperature; T_ref = 0; "
                 "stage mixed; temperature = 120; steps = 3;"
                 "check eps_xx = 1.14e-3 within 1e-8; check eps_v = -3 * eps_zz; check p = 100",
                 material);
        const Run *heated = run_path("%s temperature = 20; material; expansion = 1e-5; stage "
                                     "isotropic; eps_v += 0; temperature += 50; steps = 2",
                                     material);
        assert_close(
            final(heated, "p"),
            final(run_path("%s stage isotropic; eps_v = 1.5e-3; steps = 2", material), "p"), 1e-4);
    }
}

TEST(a_closed_elastic_cycle_leaves_nothing_behind) {
    run_path("material elastic; E = 2e5 - 100 * temperature; nu = 0.2 + 1e-4 * temperature; "
             "expansion = 1e-5 * (1 + temperature / 900); initial; temperature = 20; sig_zz = 30;"
             "stage uniaxial; eps_zz = 1 %%; stage uniaxial; eps_zz += 0; temperature = 800; stage "
             "uniaxial; eps_zz = 0; stage uniaxial; eps_zz += 0; temperature = 20;"
             "check sig_zz = 30 within 1e-9; check eps_xx = 0 within 1e-9");
}

TEST(a_back_stress_follows_its_modulus_through_zero) {
    run_path(STEEL "E = 2e5; sigma_y = 200; C1 = 500 * abs(temperature); gamma1 = 500; initial; "
                   "temperature = -100; stage uniaxial; eps_zz = 5 %%; stage uniaxial; sig_zz = 0;"
                   "stage mixed; temperature = 0; check back_zz = 0 within 1e-9; stage mixed; "
                   "temperature = 50; check back_zz = 100 / 3");
}

TEST(a_surface_that_shrinks_between_rows_makes_a_held_load_flow) {
    static const char *const DIPS[] = {
        "sigma_y = table(temperature, 0, 200, 41, 200, 41.5, 100, 42, 200, 100, 200); H_iso = 1e4",
        "curve = 0, 100 + (temperature - 41.5)^2 / 10, 1, 10100 + (temperature - 41.5)^2 / 10"};
    for (int i = 0; i < COUNT(DIPS); i++)
        run_path(PLAIN "%s; initial; temperature = 0; sig_zz = 150; stage mixed; temperature = "
                       "100; steps = 1; check epsp_eq = 5e-3",
                 DIPS[i]);
}

TEST(a_parameter_that_leaves_its_range_stops_the_run_with_value_and_time) {
    const Run *run = run_to(STATUS_STOPPED,
                            STEEL "E = 2e5; sigma_y = 410 - 4 * temperature; initial; temperature "
                                  "= 0; stage mixed; temperature = 200; duration = 20; steps = 20");
    assert_contains(run->message, "at temperature = 110, sigma_y = -30 is out of range");
    assert_contains(run->message, "time 10.25 s");
    assert_near(final(run, "temperature"), 102.5, 1e-6);
    run = run_to(STATUS_STOPPED,
                 STEEL "E = table(temperature, 0, 2e5, 150, 1e5); sigma_y = 1; initial; "
                       "temperature = 0; stage mixed; temperature = 200; steps = 3");
    assert_contains(run->message, "outside its points from 0 to 150");
    assert_near(final(run, "temperature"), 150, 1e-6);
    assert_refused("`phi` of mohr-coulomb cannot depend on temperature",
                   SOIL "c = 0; phi = 30 - temperature; stage mixed");
}

TEST(a_temperature_can_be_a_function_or_a_column) {
    write_file("t.csv", "T\n20\n70\n45\n");
    run_path(PLAIN "sigma_y = 1; initial; temperature = 20; data \"t.csv\"; stage mixed; "
                   "temperature = column \"T\"; check eps_zz = 25e-5;"
                   "stage mixed; temperature += 100 * sin(2 * pi * elapsed / 1 h); duration = 1 h; "
                   "steps = 1; check max eps_zz = 125e-5; check min temperature = -55");
}

TEST(check_law_follows_time_and_temperature) {
    write_path("a.path", STEEL
               "E = 2e5 - 100 * temperature; expansion = 1e-5; sigma_y = 100; sigma_v = 400; n_v = "
               "5; C1 = 5e4 - 50 * temperature; gamma1 = 300; initial; temperature = 20;"
               "stage mixed; eps_zz = 0; gamma_xy = 0.3 %; temperature = 400; duration = 100; zero "
               "strain; stage uniaxial; eps_zz += 0; duration = 1 h");
    assert_contains(shell_to(0, "matpoint --check-law a.path").out, "ok     tangent");
    assert_contains(shell_to(2, "matpoint --umat-card a.path").err, "cannot carry `E`");
}

TEST(a_fit_finds_the_coefficients_and_writes_the_formulas) {
    static const char MATERIAL[] = STEEL "E = 2e5 * cos(pi * temperature / 3000); expansion = 1e-5 "
                                         "* (1 + atan(-temperature) / 900 deg);"
                                         "curve = 0, table(temperature, 0, 300, 600, hot), 2 %, "
                                         "400 MPa * exp(-(temperature / decay)^2);",
                      HEATED[] = "initial; temperature = 20; stage uniaxial; eps_zz += 0;";
    write_path("truth.path",
               text_of("let hot = 120; let decay = 800; %s %s temperature = 600; steps = 40",
                       MATERIAL, HEATED));
    write_path("fit.path", text_of("let hot = fit 200 in 50 .. 300; let decay = fit 600 in 500 .. "
                                   "2000; %s data \"results/truth.csv\"; %s temperature = column "
                                   "\"temperature\"; compare sig_zz = column \"sig_zz\"",
                                   MATERIAL, HEATED));
    write_path("again.path",
               text_of("units MPa; include \"results/fit.fitted.path\"; %s temperature = 600; "
                       "steps = 40; check file \"results/truth.csv\" within 1e-5",
                       HEATED));
    shell_to(0, "for f in truth fit again; do matpoint --no-plot --starts 2 $f.path || exit; done");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(hsnv100_and_hsnv124_are_met_exactly),
        CASE(hsnv125_is_met_within_its_published_tolerances),
        CASE(every_law_expands_freely_and_is_compressed_if_held),
        CASE(a_closed_elastic_cycle_leaves_nothing_behind),
        CASE(a_back_stress_follows_its_modulus_through_zero),
        CASE(a_surface_that_shrinks_between_rows_makes_a_held_load_flow),
        CASE(a_parameter_that_leaves_its_range_stops_the_run_with_value_and_time),
        CASE(a_temperature_can_be_a_function_or_a_column),
        CASE(check_law_follows_time_and_temperature),
        CASE(a_fit_finds_the_coefficients_and_writes_the_formulas),
    };
    return RUN_TESTS(tests);
}
