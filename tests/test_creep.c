/* The laws that depend on time, and tabulated hardening. */
#include "support/materials.h"

#define STEEL "units MPa; material von-mises; E = 200000; nu = 0.3; "
#define NORTON STEEL "sigma_y = 0; sigma_v = 10^3.2; n_v = 5; initial; sig_zz = 100; "
#define SOFT_CLAY                                                                                  \
    "units kPa; material cam-clay; lambda = 0.2; kappa = 0.04; M = 1.1; G = 4000; mu = 0.008; "    \
    "initial; p = 100; e = 1.2; "

static const int STEPS[] = {4, 4000};

TEST(a_viscous_bar_meets_its_known_values) {
    static const double VALUES[][3] = {{10, 394.204766, 284.602723},
                                       {1000, 326.835714, 284.597568}};
    for (int k = 0; k < COUNT(STEPS); k++) {
        assert_close(final(run_path(NORTON "stage uniaxial; sig_zz += 0; duration = 10 h; steps = "
                                           "%d; check reference creep",
                                    STEPS[k]),
                           "eps_zz"),
                     0.036, 1e-9);
        assert_close(final(run_path(NORTON "stage uniaxial; eps_zz += 0; duration = 10 h; steps = "
                                           "%d; check reference relaxation",
                                    STEPS[k]),
                           "sig_zz"),
                     24.2535625, 1e-3);
        for (int i = 0; i < COUNT(VALUES); i++)
            run_path(STEEL "sigma_y = 150; sigma_v = 400; n_v = 6; C1 = 60000; gamma1 = 500; stage "
                           "uniaxial; eps_zz = 1 %%; duration = %g; steps = %d;"
                           "check sig_zz = %.10g within 1e-4; stage uniaxial; eps_zz += 0; "
                           "duration = 1 h; steps = %d; check sig_zz = %.10g within 1e-4",
                     VALUES[i][0], STEPS[k], VALUES[i][1], STEPS[k], VALUES[i][2]);
    }
}

TEST(a_creeping_clay_meets_its_known_values) {
    static const double HELD[][2] = {{1, 0.0369209641}, {1.2, 0.0102661275}},
                        SHEARED[][4] = {{1, 74.3739482, 70.5537367, 72.9398647},
                                        {10, 80.3892653, 77.7816994, 79.9769713}};
    for (int k = 0; k < COUNT(STEPS); k++)
        for (int i = 0; i < 2; i++) {
            run_path(SOFT_CLAY
                     "OCR = %g; stage isotropic; p += 0; duration = 100 d; steps = %d; check 1.2 - "
                     "e = %.10g within 1e-3; check reference secondary-compression",
                     HELD[i][0], STEPS[k], HELD[i][1]);
            run_path(SOFT_CLAY
                     "OCR = 1; stage triaxial undrained; eps_a = 2 %%; duration = 2 h / %g; steps "
                     "= %d; check p = %.10g within 1e-4; check q = %.10g within 1e-4;"
                     "stage triaxial undrained; eps_a = 52 %%; duration = 50 h / %g; steps = %d; "
                     "check q = %.10g within 1e-4",
                     SHEARED[i][0], STEPS[k], SHEARED[i][1], SHEARED[i][2], SHEARED[i][0], STEPS[k],
                     SHEARED[i][3]);
        }
}

TEST(a_hold_of_any_length_takes_hundreds_of_substeps) {
    static const char *const HOLDS[] = {
        NORTON "stage uniaxial; eps_zz += 0; duration = 1e12; check reference relaxation", SOFT_CLAY
        "OCR = 1; stage isotropic; p += 0; duration = 1e12; check reference secondary-compression"};
    for (int i = 0; i < COUNT(HOLDS); i++) {
        const long substeps = run_path("%s", HOLDS[i])->result->outcome.counters.substeps;
        assert_in_range(substeps, 100, 999);
        report("hold of 1e12 s: %ld sub-steps", substeps);
    }
    assert_refused("hold its load", NORTON "stage uniaxial; sig_zz += 1; check reference creep");
    assert_refused("sigma_v = 0", NORTON "stage uniaxial; sig_zz += 1; check reference bar");
}

TEST(without_creep_the_clay_is_cam_clay) {
    static const char PATH[] = "initial; p = 100; e = 1; OCR = 3; stage triaxial drained; eps_a = "
                               "20 %; duration = 1 d; steps = 20";
    const Run *plain = run_path(CAM_CLAY "%s", PATH);
    assert_true(run_distance(run_path(CAM_CLAY "mu = 1e-6; %s", PATH), plain) < 1e-3);
    assert_true(run_distance(run_path(CAM_CLAY "mu = 1e-2; %s", PATH), plain) > 1e-2);
}

TEST(a_curve_and_a_second_voce_term_give_the_yield_stress) {
    Random random = {22};
    for (int n = 0; n < 60; n++) {
        const char *points = "0, 200";
        double a = 0;
        for (int i = 0; i < n % 9; i++)
            points = text_of("%s, %.17g, %.17g", points, a += uniform(&random, 1e-3, 1e-2),
                             uniform(&random, 190, 300));
        const Run *run =
            run_path(STEEL "curve = %s; stage uniaxial; eps_zz = 6 %%; steps = 9", points);
        const double last = strtod(strrchr(points, ' '), NULL);
        for (long row = 1; row < run->row_count; row++)
            run_path(STEEL "sigma_y = 1; stage mixed; steps = 1; check table(%.17g, %s, 1, %.17g) "
                           "= %.17g within 1e-10",
                     value_at(run, row, "epsp_eq"), points, last, value_at(run, row, "sig_zz"));
        release_runs(NULL);
    }
    run_path(STEEL
             "sigma_y = 350; Q = 150; b = 10; Q2 = -100; b2 = 200; stage uniaxial; eps_zz = 1 %%;"
             "check sig_zz = 350 + 150 * (1 - exp(-10 * epsp_eq)) - 100 * (1 - exp(-200 * "
             "epsp_eq)) within 1e-10");
    assert_refused("remove sigma_y", STEEL "sigma_y = 1; curve = 0, 1; stage mixed");
    assert_refused("point 2 is 0", STEEL "curve = 0, 1, 0, 2; stage mixed");
    assert_refused("list of pairs", STEEL "curve = 0, 1, 0.1; stage mixed");
    assert_refused("for creep add", STEEL "sigma_y = 0; stage mixed");
    assert_refused("both sigma_v and n_v", STEEL "sigma_y = 1; n_v = 2; stage mixed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_viscous_bar_meets_its_known_values),
        CASE(a_creeping_clay_meets_its_known_values),
        CASE(a_hold_of_any_length_takes_hundreds_of_substeps),
        CASE(without_creep_the_clay_is_cam_clay),
        CASE(a_curve_and_a_second_voce_term_give_the_yield_stress),
    };
    return RUN_TESTS(tests);
}
