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

TEST(a_let_of_quantities_or_columns_stands_wherever_they_can) {
    write_file("t.csv", "Stroke (mm),eta\n0,0\n0.1,0.428571428571429\n0.2,0.75\n");
    write_path("a.path", "units kPa; let ratio = q / p; let stroke = column \"Stroke\"; let strain "
                         "= stroke / 100 mm; let lateral = sig_xx - sig_yy;" SAND
                         "initial; p = 100; data \"t.csv\"; stage triaxial drained; eps_a = "
                         "strain; compare ratio = column \"eta\";"
                         "check misfit ratio < 1e-12; stage mixed; lateral += 0; sig_xx += 0; "
                         "eps_a += 1 %; until ratio >= 1; check max ratio = 1;"
                         "output; columns = ratio, q - p, table(q, 0, 0, 300, 3); plot ratio "
                         "against sqrt(eps_a); plot log (p) against log(p / 1 kPa)");
    assert_string_equal(shell_to(0, "matpoint a.path").err, "");
    assert_true(starts_with(read_file("results/a.csv"),
                            "ratio,q - p,table(q; 0; 0; 300; 3),measured_ratio\n0,-100,0,\n"));
    assert_contains(read_file("results/a.csv"), "\n0.75,-33.3333333333,1,0.75\n");
    assert_refused("(as `r` on line 7)", "let r = q / p;" BAR "stage uniaxial; eps_zz = r");
    assert_refused("did you mean `sig_zz`", "let unused = sig_zzz / 2;" PULLED);
}

TEST(a_let_keeps_a_name_that_is_now_built_in) {
    run_path("let cycle = 2; let temperature = 3; let work = 4; let rate = 5; let table = 6; let d "
             "= 7; let for = 8; let zero = 9; let time = 0.1 %%;" BAR
             "stage uniaxial; rate * eps_zz = time * 5; check cycle * temperature * work * table / "
             "d * for * zero = 10368 / 7; check sig_zz = 200");
}

TEST(new_quantities_have_their_values_and_are_columns_only_where_used) {
    run_path("units kPa;" SAND "initial; p = 100; stage triaxial drained; eps_a = 2 %%; check lode "
             "= 30; check phi_mob = asin(q / (q + 200)); check elapsed = 1; "
             "check cycle = 0; check ru = 0;"
             "repeat 3; stage triaxial drained; eps_a += -1 %%; duration = 2; end; check "
             "lode = -30; check cycle = 3; check elapsed = 2;"
             "stage mixed; sig_xx = -90; sig_yy = -100; sig_zz = -110; check lode = 0 "
             "within 1e-9; check cycle = 3");
    run_path("material von-mises; E = 200000; nu = 0.3; sigma_y = 200; Q = 100; b = 50; stage "
             "uniaxial; eps_zz = 5 %%; steps = 1;"
             "check work = sig_zz^2 / 400000 + 300 * epsp_eq - 2 * (1 - exp(-50 * epsp_eq)) within "
             "1e-4");
    write_path("a.path", TRIAXIAL "check work > 0; check phi_mob > 0");
    assert_contains(shell_to(0, "matpoint --no-plot --csv - a.path").out,
                    ",iterations,cohesion,phi_mob,work\n");
}

TEST(ru_in_simple_shear_is_a_share_of_the_vertical_stress) {
    const Run *run =
        run_path(CAM_CLAY "initial; sig_a = 100; K0 = 0.5; e = 1; OCR = 1; repeat 1; stage "
                          "simple-shear undrained; gamma_xz = 5 %%; end; check ru = u / 100");
    assert_close(run->cycles[0][CYCLE_U_RATIO], final(run, "u") / 100, 1e-12);
    run_path(CAM_CLAY "initial; sig_a = 90; K0 = 0.5; e = 1; OCR = 1; stage triaxial undrained; "
                      "eps_a = 5 %%; check ru = u / 60");
}

TEST(the_tangent_is_written_as_the_library_gives_it) {
    write_path("a.path", "material von-mises; K = 300; G = 100; sigma_y = 1; H_iso = 300; stage "
                         "mixed; gamma_xy = 2 %;"
                         "check tangent_44 = 50; check tangent_11 - tangent_12 < 200; output; "
                         "tangent = on; columns = step");
    assert_contains(shell_to(0, "matpoint --no-plot --csv - a.path").out,
                    "tangent_65,tangent_66\n0,433.333333333,233.333333333,233.333333333,0,0,0,");
    assert_refused("add `tangent = on`", PULLED "check tangent_11 > 0");
}

TEST(a_golden_table_covers_expressions) {
    write_path("a.path", TRIAXIAL "let k = 1; output; columns = q, k * p / q, lode;");
    shell_to(0, "matpoint --no-plot a.path && cp results/a.csv g.csv && echo 'check file "
                "\"g.csv\"' >> a.path && matpoint --no-plot a.path");
    shell_to(1, "matpoint --no-plot a.path --set k=1.001");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_functions_give_their_known_values),
        CASE(force_over_area_is_a_stress_and_length_over_length_a_strain),
        CASE(a_raw_column_is_bare_until_its_expression_names_a_raw_unit),
        CASE(a_percent_sign_that_seems_meant_for_more_than_its_number_is_refused),
        CASE(a_let_of_quantities_or_columns_stands_wherever_they_can),
        CASE(a_let_keeps_a_name_that_is_now_built_in),
        CASE(new_quantities_have_their_values_and_are_columns_only_where_used),
        CASE(ru_in_simple_shear_is_a_share_of_the_vertical_stress),
        CASE(the_tangent_is_written_as_the_library_gives_it),
        CASE(a_golden_table_covers_expressions),
    };
    return RUN_TESTS(tests);
}
