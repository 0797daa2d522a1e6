/* Functions, units and names in expressions. */
#include "support/runs.h"

#define BAR "units MPa; material elastic; E = 200000; nu = 0.3; "
#define PULLED BAR "stage uniaxial; eps_zz = 0.1 %%; "

TEST(the_functions_give_their_known_values) {
    run_path(PULLED "check ln(exp(2)) + log10(1000) = 5; check asin(0.5) + acos(0.5) = 90;"
                    "check sin(atan(3 / 4)) = 0.6; check table(2.5, 1, 10, 2, 20, 4, 0) = 15;"
                    "check table(eps_zz, 0, 0, 0.4 %%, 0.8 GPa) = sig_zz; check table(0.1 + 0.2, "
                    "0, 1, 0.3, 7) = 7");
    assert_refused("asked for 5, outside its points from 1 to 2",
                   PULLED "check q = table(5, 1, 1, 2, 2)");
    assert_refused("must rise", PULLED "check q = table(1, 2, 1, 0, 2)");
    assert_refused("`,` is missing", PULLED "check q = table(1, 0, 1, 2");
    assert_refused("a time, where a stress", PULLED "check q = table(1, 0, 1 MPa, 2, 1 s)");
    assert_refused("outside its domain", PULLED "check q = asin(2)");
}

TEST(force_over_area_is_a_stress_and_length_over_length_a_strain) {
    run_path(PULLED
             "check sig_zz = 2 kN / 10 mm2; check sig_zz = 20000 N / (1 cm)^2; check eps_zz = 0.1 "
             "mm / 10 cm;"
             "check 1 ml / 1000 mm3 = 1; check 1 year / 1 d = 365.25; check 3 %% / 1 h = 72 %%/d");
    assert_refused("this is a force, where a stress", PULLED "check sig_zz = 2 kN");
    assert_refused("no unit, where a length", PULLED "check eps_zz = (1 mm + 2) / 1 m");
}

TEST(a_raw_column_is_bare_until_its_expression_names_a_raw_unit) {
    static const char *const STRAINS[] = {"column \"s\" / 50", "column \"s\" / 5 cm",
                                          "column \"s\" / h", "column \"t\" * 0.001",
                                          "column \"t\" * 0.001 / 1 d"};
    write_file("t.csv", "s (mm),F (kN),t (d)\n0,0,0\n0.05,2,1\n0.1,4,2\n0.2,9,9\n");
    for (int i = 0; i < COUNT(STRAINS); i++)
        run_path(BAR "let h = 0.05 m; data \"t.csv\" where column \"F\" < 5000 N and column \"s\" "
                     "< 1; stage uniaxial; eps_zz = %s;"
                     "compare sig_zz = column \"F\" / 10 mm2; check eps_zz = 0.2 %%; check misfit "
                     "sig_zz < 1e-12",
                 STRAINS[i]);
}

TEST(a_percent_sign_that_seems_meant_for_more_than_its_number_is_refused) {
    static const char *const WRONG[] = {"1/2 %",  "0.5 + 0.2 %",       "0.2 % - 0.5",
                                        "-3/4 %", "2 * (0.3 + 0.1 %)", "0.1 % + 1/8 %",
                                        "half"};
    for (int i = 0; i < COUNT(WRONG); i++)
        assert_refused(") * 1 %", BAR "let half = 1/2 %%; stage uniaxial; eps_zz = %s", WRONG[i]);
    assert_refused(") * 1 %", PULLED "check q = 1 within 1/2 %%");
    run_path("material elastic; E = 200 / 0.1 %%; nu = 0; stage uniaxial; eps_zz = (0.001 + 0.1 "
             "%%) * (1 + 50 %%); check sig_zz = 600");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_functions_give_their_known_values),
        CASE(force_over_area_is_a_stress_and_length_over_length_a_strain),
        CASE(a_raw_column_is_bare_until_its_expression_names_a_raw_unit),
        CASE(a_percent_sign_that_seems_meant_for_more_than_its_number_is_refused),
    };
    return RUN_TESTS(tests);
}
