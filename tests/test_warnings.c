/* Inputs that are valid, and yet are likely not what was meant. */
#include "support/runs.h"

#define CONSOLIDATED                                                                               \
    "units kPa;" CAM_CLAY "initial; p = 100; e = 1; OCR = 1; stage isotropic; p = 400;"

static const char *complaints(const char *text) {
    write_path("a.path", text);
    const Shell result = shell("matpoint -q --no-plot a.path");
    REQUIRE(result.status != 2, "%s", result.err);
    return result.err;
}

TEST(a_likely_slip_gets_a_warning_with_its_remedy) {
    static const char *const SLIPS[][2] = {
        {CONSOLIDATED "stage triaxial undrained; eps_a = 2 %", "`zero strain`"},
        {CONSOLIDATED "stage triaxial drained; eps_a += 20 %; until eps_a >= 3 %", "`zero strain`"},
        {CONSOLIDATED "stage triaxial drained; q = 100; stage plane-strain; eps_zz = -20 %",
         "`zero strain`"},
        {CONSOLIDATED "stage mixed; eps_a += 9 %; eps_v += 0; sig_xx - sig_yy += 0",
         "`stage mixed undrained`"},
        {SOIL "phi = 30; c = 0; stage triaxial drained; eps_a = 5 %",
         "neither cohesion nor confinement"},
        {CAM_CLAY
         "mu = 0.01; initial; p = 100; e = 1; OCR = 1; stage triaxial undrained; eps_a = 5 %",
         "this material creeps"},
        {SOIL "phi = 0.52 deg; c = 1; stage uniaxial; sig_zz = 1",
         "phi = 0.52 is outside the usual range"},
        {"units kPa; material hardening-soil; E50_ref = 30 MPa; Eoed_ref = 660; m = 0.5; phi = 35; "
         "initial; p = 100; stage isotropic; p = 200",
         "Eoed_ref / E50_ref = 0.022 is outside"},
        {"units MPa; material von-mises; E = 210; nu = 0.3; sigma_y = 235; stage uniaxial; eps_zz "
         "= 1 %",
         "E = 210 MPa is outside the usual range for von-mises"},
        {SOIL "phi = 33 +- 3; c = 1; stage uniaxial; sig_zz = 1", "`fit 33 +- 3`"},
        {TRIAXIAL "check q = 160 within 0.5", "allows 50 %"},
        {"units kPa; material elastic; E = 50; nu = 0.3; stage isotropic; p = 50", "`E = 50 MPa`"},
        {"units kPa; material elastic; E = 50; nu = 0.3; initial; p = 100; stage triaxial drained; "
         "eps_a = 1 %",
         "`E = 50 MPa`"},
        {SOIL "phi = 0.52; c = 1; stage uniaxial; eps_zz = 1 %", "`0.52 rad`"},
        {SAND "stage mixed; temperature = 100", "starts from 0"},
        {"material von-mises; E = 1000; nu = 0; sigma_y = 1; H_iso = 0.1; stage uniaxial; sig_zz = "
         "2",
         "outside small-strain"},
    };
    for (int i = 0; i < COUNT(SLIPS); i++) {
        assert_contains(complaints(SLIPS[i][0]), SLIPS[i][1]);
        assert_contains(read_file("results/a.json"), SLIPS[i][1]);
    }
}

TEST(what_is_plainly_meant_gets_none) {
    static const char *const PLAIN[] = {
        CONSOLIDATED "zero strain; stage triaxial undrained; eps_a = 2 %",
        CONSOLIDATED "stage triaxial undrained; eps_a += 2 %; stage triaxial drained; eps_a = 5 %",
        CONSOLIDATED "stage simple-shear undrained; gamma_xz = 2 %",
        TRIAXIAL "stage triaxial drained; eps_a = 1 %; check q = 160 within 300 %",
        SOIL "phi = 0 deg; c = 1; stage uniaxial; sig_zz = 1; stage uniaxial; eps_zz = 0.001 %",
        ("units MPa; material hardening-soil; E50_ref = 30; Eur_ref = 70; m = 1; phi = 25; "
         "initial; "
         "p = 0.1; stage isotropic; p = 0.2"),
    };
    for (int i = 0; i < COUNT(PLAIN); i++)
        assert_string_equal(complaints(PLAIN[i]), "");
}

TEST(a_refusal_points_to_what_was_meant) {
    assert_refused("did you mean `e`", SAND "initial; e0 = 0.7; stage mixed");
    assert_refused("positive in tension",
                   SAND "initial; sig_xx = 50; sig_yy = 50; sig_zz = 100; stage mixed");
    write_path("a.path", SAND "stage simple-shear drained; gamma_xy = 1 %");
    assert_contains(shell_to(0, "matpoint --no-plot a.path").out, "gamma_xy = 1 %");
}

TEST(a_laboratorys_word_is_translated) {
    assert_refused("undrained strength is `c`", SOIL "cu = 40; stage mixed");
    assert_refused("cell pressure is `sig_r`", SAND "initial; sig_3 = 100; stage mixed");
    assert_refused("Cc / 2.303", CAM_CLAY "Cc = 0.4; stage mixed");
    assert_refused("s, min, h", SAND "stage mixed; duration = 24 hours");
    assert_refused("say which strain", SAND "stage uniaxial; strain = 5 %%");
    assert_refused("into `material`", SAND "stage uniaxial; psi = 5");
    assert_refused("cm2", "units kPa;" SAND "stage oedometer; sig_a = 1 kN / 10 cm^2");
    run_path("units MPa;" SAND "stage isotropic; p = 500 kN/m2; check p = 0.5");
    assert_string_equal(shell_to(0, "matpoint --laws cam-clay | grep -c '^[a-z]'").out, "1\n");
}

TEST(a_sweep_refuses_what_it_would_misread) {
    write_path("a.path", "let a = 30; material von-mises; E = 2e5; nu = 0.3; curve = 0, 300, 0.1, "
                         "400; stage uniaxial; sig_zz = 100 * sin(a)");
    assert_contains(shell_to(2, "matpoint --sweep curve=0,300 a.path").err, "cannot be swept");
    assert_contains(shell_to(2, "matpoint --sweep a=30,pi/6 a.path").err, "of one kind");
}

TEST(a_compared_value_that_does_not_exist_is_named) {
    const Run *run = run_path(SOIL "phi = 30; c = 5; tension = 0; stage uniaxial; eps_zz = 1 %%; "
                                   "compare final sqrt(eps_a) = 0.01");
    assert_contains(run->result->warnings->text, "has no value");
    assert_null(run->result->warnings->next);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_likely_slip_gets_a_warning_with_its_remedy),
        CASE(what_is_plainly_meant_gets_none),
        CASE(a_refusal_points_to_what_was_meant),
        CASE(a_laboratorys_word_is_translated),
        CASE(a_sweep_refuses_what_it_would_misread),
        CASE(a_compared_value_that_does_not_exist_is_named),
    };
    return RUN_TESTS(tests);
}
