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
        SOIL "phi = 0.52 deg; c = 1; stage uniaxial; sig_zz = 1; stage uniaxial; eps_zz = 0.001 %",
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

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_likely_slip_gets_a_warning_with_its_remedy),
        CASE(what_is_plainly_meant_gets_none),
        CASE(a_refusal_points_to_what_was_meant),
    };
    return RUN_TESTS(tests);
}
