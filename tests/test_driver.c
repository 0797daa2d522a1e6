/* Corners, limit loads, events and the kinds of stage. */
#include "support/materials.h"

static const char *const STEPPINGS[] = {"", "solver; accuracy = off;",
                                        "solver; tangent = numerical;"};

TEST(a_limit_load_is_reported_with_its_value_and_its_rows) {
    for (int i = 0; i < COUNT(STEPPINGS); i++) {
        const Run *run =
            run_to(STATUS_STOPPED, SAND "%s initial; p = 100; stage triaxial drained; q = 300",
                   STEPPINGS[i]);
        assert_contains(run->message,
                        "limit load: the material cannot be taken past q = 234.64101");
        assert_close(final(run, "q"), 200 + 20 * sqrt(3), 1e-9);
        assert_close(final(run, "eps_a"), (200 + 20 * sqrt(3)) / 50000, 1e-6);
        assert_int_equal(run->row_count, 80);
    }
}

TEST(every_kind_of_limit_is_one) {
    static const struct {
        const char *path, *quantity;
        double limit, tolerance;
    } LIMITS[] = {
        {SAND "stage isotropic; p = -30", "p", -17.320508075688775, 1e-9},
        {SAND "tension = 5; stage uniaxial; sig_zz = 30", "sig_zz", 5, 1e-9},
        {SAND "H_c = -300; initial; p = 100; stage triaxial drained; q = 300", "q",
         234.64101615137755, 1e-9},
        {SOIL "phi = 30; c = 0; stage uniaxial; sig_zz = -1", "sig_zz", 0, 0},
        {"material von-mises; E = 2e5; nu = 0.3; sigma_y = 200; Q = 100; b = 50; stage uniaxial; "
         "sig_zz = 400",
         "sig_zz", 300, 1e-6},
        {CAM_CLAY "initial; p = 100; OCR = 1; e = 1; stage triaxial drained; q = 300", "q",
         330 / 1.9, 1e-6},
    };
    for (int n = 0; n < 2 * COUNT(LIMITS); n++) {
        const Run *run = run_to(STATUS_STOPPED, "%s %s", STEPPINGS[n % 2], LIMITS[n / 2].path);
        assert_contains(run->message, "limit load");
        assert_close(final(run, LIMITS[n / 2].quantity), LIMITS[n / 2].limit,
                     LIMITS[n / 2].tolerance);
    }
}

TEST(tresca_in_compression_and_extension) {
    run_path(
        SOIL
        "phi = 0; c = 50; initial; p = 100; stage triaxial drained; eps_a = 2 %%; check q = 100 "
        "within 1e-12; stage triaxial drained; eps_a = -2 %%; check q = -100 within 1e-12");
}

TEST(a_sand_starts_at_its_apex) {
    for (int i = 0; i < COUNT(STEPPINGS); i++) {
        run_path(SOIL "phi = 30; c = 0; %s stage isotropic; p = 100; stage triaxial drained; eps_a "
                      "+= 2 %%; check q = 200 within 1e-11; check reference ssnv232",
                 STEPPINGS[i]);
        run_path(SOIL "phi = 30; psi = 10; c = 0; %s stage simple-shear undrained; gamma_xz = 1 "
                      "%%; check sig_1 / sig_3 = 1 / 3 within 1e-9",
                 STEPPINGS[i]);
        run_path(SOIL "phi = 30; c = 0; %s stage simple-shear undrained; gamma_xz = 1 %%; check "
                      "max mises = 0 within 1e-9 absolute",
                 STEPPINGS[i]);
    }
}

TEST(the_apex_is_left_elastically) {
    run_path(SAND "stage mixed; eps_xx = 1 %%; eps_yy = 1 %%; eps_zz = 1 %%; check p = -10 / "
                  "tan(30) within 1e-12; check mises = 0 within 1e-12 absolute;"
                  "stage isotropic; eps_v += 0.1 %%; check p = -10 / tan(30) + 50000 / 1.2 * 0.001 "
                  "within 1e-11");
    run_path(SAND
             "stage isotropic; eps_v = -3 %%; check eps_xx = 1 %% within 1e-11; stage isotropic; p "
             "= 50; check eps_v = -0.03 + (50 + 10 / tan(30)) * 1.2 / 50000 within 1e-11");
}

TEST(a_plateau_is_unloaded_by_stress) {
    for (int n = 0; n < 2 * COUNT(STEPPINGS); n++) {
        const Run *run = run_path(SAND "%s %s initial; p = 100; stage triaxial drained; eps_a = 2 "
                                       "%%; stage triaxial drained; q = 0; steps = 3",
                                  n % 2 ? "H_c = -100;" : "", STEPPINGS[n / 2]);
        assert_close(final(run, "eps_a"), 0.02 - value_at(run, 100, "q") / 50000, 1e-10);
        assert_close(final(run, "epsp_eq"), value_at(run, 100, "epsp_eq"), 1e-12);
    }
}

TEST(until_lands_exactly) {
    for (int i = 0; i < COUNT(STEPPINGS); i++) {
        const Run *run = run_path(SAND "%s initial; p = 100; stage triaxial drained; eps_a = 1 %%; "
                                       "steps = 3; until q >= 110; until p >= 1000",
                                  STEPPINGS[i]);
        assert_int_equal(run->row_count, 2);
        assert_close(final(run, "q"), 110, 1e-13);
        assert_close(final(run, "time"), 0.22, 1e-12);
        run_path(WEALD
                 "%s initial; p = 207; OCR = 1; e = 0.6; stage triaxial undrained; eps_a = 20 %%; "
                 "steps = 2; until q / p >= 0.6; until u >= 80; check u = 80 within 1e-11",
                 STEPPINGS[i]);
    }
}

TEST(until_finds_the_start_of_a_plateau) {
    run_path(SOIL "phi = 0; c = 50; stage uniaxial; eps_zz = 1 %%; steps = 1; until sig_zz >= 100; "
                  "check eps_zz = 0.002 within 1e-9");
    run_path(SOIL "phi = 0; c = 50; solver; accuracy = off; stage uniaxial; eps_zz = 1 %%; steps = "
                  "1; until epsp_eq > 0; check eps_zz = 0.002 within 1e-9");
}

TEST(until_sees_a_peak_between_rows) {
    run_path(SAND "H_c = -2000; initial; p = 100; stage triaxial drained; eps_a = 5 %%; steps = 1; "
                  "until q >= 230; check q = 230 within 1e-11");
}

TEST(until_may_hold_at_once_or_never_or_count) {
    assert_int_equal(run_path(SAND "stage isotropic; p = 10; until p >= 0")->row_count, 1);
    assert_int_equal(run_path(SAND "stage isotropic; p = 10; until p >= 20")->row_count, 101);
    assert_int_equal(run_path(SAND "stage isotropic; p = 10; until step >= 7")->row_count, 8);
    assert_close(
        final(run_path(SAND "stage mixed; duration = 1 min; steps = 7; until time >= 20"), "time"),
        20, 1e-12);
}

TEST(until_copes_with_a_ratio_that_starts_without_a_value) {
    assert_near(final(run_path(SAND "stage triaxial drained; q = 30; until q / p >= 2"), "q"), 0,
                1e-12);
}

TEST(a_target_that_is_met_but_for_rounding_is_no_limit_load) {
    run_path("material hardening-soil; E50_ref = 30000; p_ref = 100; m = 0.5; phi = 30; c = 10; "
             "stage uniaxial; eps_zz = 1 %%; stage uniaxial; sig_zz = 0");
}

TEST(slight_hardening_and_a_vanishing_stress_are_no_limits) {
    run_path("material von-mises; E = 2e8; nu = 0.3; sigma_y = 4e5; H_iso = 1; stage uniaxial; "
             "sig_zz = 4e5 + 0.01; check epsp_eq = 0.01 within 1e-4");
    run_path("material hardening-soil; E50_ref = 30000; p_ref = 100; m = 0.5; phi = 35; psi = 5; "
             "solver; tangent = numerical; initial; p = 10; stage isotropic; eps_v = 1 %%; stage "
             "isotropic; p = 5; stage oedometer; eps_a += -0.33 %%; check p = 0");
}

TEST(a_loop_until_ends_its_own_loop_only) {
    const Run *run = run_path(SAND "repeat 2; repeat 100; until p >= 25; stage isotropic; p += 10; "
                                   "steps = 2; end; stage isotropic; p += -20; steps = 1; end");
    assert_close(final(run, "p"), 5, 1e-12);
    assert_int_equal((int) final(run, "stage"), 3 + 1 + 2 + 1);
}

TEST(each_kind_of_stage_holds_what_it_says) {
    static const char *const KINDS[][2] = {
        {"isotropic; eps_v = 0.1 %", "check q = 20; check p = 100 + 50000 / 1.2 * 0.001"},
        {"triaxial drained; sig_a += 50",
         "check sig_r = 100 - 20 / 3; check eps_a = 0.001; check u = 0"},
        {"triaxial undrained; q += 30", "check eps_v = 0; check p = 100; check u = 10"},
        {"triaxial constant-p; eps_zz = -0.1 %", "check p = 100; check eps_q = 0.001; check u = 0"},
        {"oedometer; sig_a += 70", "check eps_r = 0; check sig_r = 130 - 20 / 3"},
        {"uniaxial; sig_zz += 5", "check eps_xx = -0.3 * 1e-4"},
        {"plane-strain; sig_zz += 10", "check eps_yy = 0; check sig_yy = 3 - 100 + 20 / 3"},
        {"simple-shear drained; sig_xz = 10",
         "check gamma_xz = 10 * 2.6 / 50000; check eps_xz = gamma_xz / 2"},
        {"mixed; sig_xx - 0.5 * sig_zz += 0; eps_zz = 1e-3",
         "check sig_xx - 0.5 * sig_zz = -50 + 40 / 3; check sig_yy = -100 + 20 / 3"},
        {"mixed; sig_zz + 50000 * eps_zz += 10", "check eps_zz = 1e-4"},
    };
    for (int i = 0; i < COUNT(KINDS); i++)
        run_path("material elastic; E = 50000; nu = 0.3; initial; p = 100; q = 20; stage %s; %s",
                 KINDS[i][0], KINDS[i][1]);
}

TEST(pore_pressure_is_carried_across_undrained_stages_only) {
    run_path(SAND "initial; p = 100; stage triaxial undrained; q = 30; stage triaxial undrained; q "
                  "= 60; check u = 20; stage triaxial drained; q += 0; check u = 0; stage triaxial "
                  "undrained; q = 90; check u = 10");
    run_path(CAM_CLAY "initial; p = 100; OCR = 1; e = 1; stage simple-shear undrained; gamma_xz = "
                      "5 %%; check u = 100 - sig_a; check u > 20");
}

TEST(each_shear_keeps_its_own_slot) {
    run_path("material elastic; K = 1000; G = 300; stage mixed; gamma_xy = 0.01; eps_xz = 0.01; "
             "gamma_yz = 0.03; check sig_xy = 3 within 1e-14; check sig_xz = 6 within 1e-14; check "
             "sig_yz = 9 within 1e-14");
}

TEST(the_unit_of_stress_changes_nothing) {
    static const char *const MATERIALS[] = {
        "mohr-coulomb; E = 50 MPa; nu = 0.3; phi = 30; psi = 5; c = 10 kPa; H_c = -100 kPa; m = "
        "0.5; p_ref = 1 bar; initial; p = 100 kPa",
        "casm; lambda = 0.1; kappa = 0.02; M = 1; nu = 0.3; r = 2; n = 2; initial; p = 100 kPa; "
        "OCR = 2; e = 1",
        "hardening-soil; E50_ref = 20 MPa; m = 0.5; phi = 30; psi = 3; c = 2 kPa; initial; p = 100 "
        "kPa",
    };
    static const char PATH[] =
        "units %s; material %s; stage plane-strain; eps_zz = -3 %%; steps = 5";
    for (int i = 0; i < COUNT(MATERIALS); i++) {
        const Run *pa = run_path(PATH, "Pa", MATERIALS[i]),
                  *kpa = run_path(PATH, "kPa", MATERIALS[i]),
                  *gpa = run_path(PATH, "GPa", MATERIALS[i]);
        assert_close(final(kpa, "sig_zz") * 1e3, final(pa, "sig_zz"), 1e-9);
        assert_close(final(gpa, "sig_zz") * 1e9, final(pa, "sig_zz"), 1e-9);
        assert_close(final(gpa, "eps_xx"), final(pa, "eps_xx"), 1e-9);
    }
}

TEST(a_snap_back_is_not_stepped_over_in_silence) {
    const Run *run = run_to(STATUS_STOPPED, "material von-mises; E = 1000; nu = 0.2; sigma_y = 1; "
                                            "Q = -0.5; b = 2400; stage uniaxial; eps_zz = 1 %%");
    assert_contains(run->message, "snap");
    assert_close(final(run, "sig_zz"), 1, 1e-6);
}

/* Stage k holds the stresses that stage k - 1 left, which may be more than the material can carry;
 * only the axisymmetric kinds are sure to follow each other. At constant p a tension cut-off locks
 * the axial strain, and CASM snaps back when it is reloaded from slight extension. */
static const char *random_stages(Random *random, const char *material) {
    const bool cut_off = strstr(material, "tension") != NULL,
               one_way = strstr(material, "casm") != NULL;
    static const char *const AXISYMMETRIC[] = {"oedometer", "triaxial drained",
                                               "triaxial undrained", "triaxial constant-p"};
    static const char *const OTHER[] = {"plane-strain; eps_zz", "simple-shear drained; gamma_xz",
                                        "simple-shear undrained; gamma_xz"};
    const char *text = "";
    if (chance(random, 0.4)) {
        const char *kind = OTHER[(int)uniform(random, 0, COUNT(OTHER))];
        return text_of("stage %s = %.17g; steps = 9", kind, uniform(random, -0.05, 0.05));
    }
    for (int i = 0; i < 3; i++) {
        const int kind = (int)uniform(random, 0, cut_off ? 3 : 4),
                  steps = (int)log_uniform(random, 1, 30);
        text = text_of("%sstage %s; eps_a += %.17g; steps = %d;", text, AXISYMMETRIC[kind],
                       uniform(random, kind == 0 || one_way ? 0 : -0.01, 0.01), steps);
    }
    return text;
}

TEST(every_law_follows_random_sequences_of_tests) {
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {31};
        for (int n = 0; n < ((*law)->traits.rate_form ? 60 : 300); n++) {
            const char *material = random_material(&random, (*law)->name),
                       *stages = random_stages(&random, material);
            const Run *run = run_path("%s%s", material, stages);
            /* Each sub-step of a rough law is solved only to its precision. */
            const double asymmetry = (*law)->traits.rough
                                         ? material_precision(&run->test->material) *
                                               (double)run->result->outcome.counters.substeps
                                         : 1e-9;
            if (strstr(stages, "eps_a"))
                assert_near(final(run, "eps_xx"), final(run, "eps_yy"),
                            asymmetry * run->result->reached.strain);
            release_runs(NULL);
        }
    }
}

TEST(a_path_with_no_solution_does_not_creep_on_inside_the_tolerance) {
    static const char *const SOLVERS[] = {
        "", "solver; accuracy = off;", "solver; tangent = numerical;", "solver; tolerance = 1e-8;"};
    for (int i = 0; i < COUNT(SOLVERS); i++) {
        const Run *run =
            run_to(STATUS_STOPPED,
                   "material von-mises; E = 2e5; nu = 0.3; sigma_y = 250; %s stage simple-shear "
                   "undrained; gamma_xz = 2 %%; stage triaxial undrained; eps_a = 10 %%",
                   SOLVERS[i]);
        assert_contains(run->message, "no solution past eps_a");
        assert_near(final(run, "gamma_xz"), 0.02, 1e-4);
    }
}

TEST(a_strain_that_nothing_drives_does_not_run_away) {
    assert_contains(run_to(STATUS_STOPPED, "material von-mises; E = 2e5; nu = 0.3; sigma_y = 250; "
                                           "H_iso = 0.1; stage uniaxial; sig_zz = 300")
                        ->message,
                    "runs away");
}

TEST(normally_consolidated_casm_leaves_its_vertex_under_load) {
    Random random = {32};
    for (int n = 0; n < 100; n++) {
        const char *clay =
            text_of("%s test normal; initial; OCR = 1;", random_material(&random, "casm"));
        const Run *strained = run_path("%s stage triaxial drained; eps_a = 1 %%; steps = 1", clay);
        assert_close(final(run_path("%s stage triaxial drained; q = %.17g; steps = 3", clay,
                                    final(strained, "q")),
                           "eps_a"),
                     0.01, 1e-3);
        release_runs(NULL);
    }
}

TEST(neutral_loading_on_a_softening_surface_stays_elastic) {
    const Run *run =
        run_path("material mohr-coulomb; E = 215000; nu = 0.27; phi = 0; c = 11.3; H_c = -232; "
                 "initial; p = 86; stage mixed; eps_xx = 0; eps_yy = -0.25 %%; eps_zz = -0.05 %%; "
                 "steps = 1; stage isotropic; eps_v += 0.1 %%; steps = 10000; stage isotropic; "
                 "eps_v += -0.1 %%; steps = 10000");
    assert_close(final(run, "p"), value_at(run, 1, "p"), 1e-10);
    assert_close(final(run, "epsp_eq"), value_at(run, 1, "epsp_eq"), 1e-9);
}

TEST(pure_strain_control_at_a_vanishing_stress_never_stops) {
    run_path("material mohr-coulomb; E = 16500; nu = 0.43; phi = 32; c = 1.2; tension = 0; solver; "
             "accuracy = 1e-4; stage mixed; eps_xx = 0; eps_yy = 0; eps_zz = 2.45e-4; eps_xy = 0; "
             "eps_xz = 0; eps_yz = 3e-6; steps = 10000; check mises = 16500 / (1 - 0.43^2) * "
             "sqrt(1 - 0.43 + 0.43^2) * (sqrt(1.225e-4^2 + 3e-6^2) - 1.225e-4) within 1e-6");
}

TEST(what_the_law_leaves_open_does_not_depend_on_the_steps) {
    static const char *const PATHS[] = {
        /* on an edge, after an unsymmetric start */
        SOIL "phi = 30; psi = 10; c = 0; initial; p = 100; stage mixed; eps_xx = 0.1 %%; eps_zz = "
             "-0.5 %%; steps = %d; stage mixed; sig_xx = -100; sig_zz = -150; steps = 1; stage "
             "triaxial drained; eps_a += 3 %%; steps = %d",
        /* at the cut-off, which unloading does not open */
        SAND "tension = 0; stage uniaxial; eps_zz = -0.3 %%; steps = %d; stage uniaxial; eps_zz = "
             "0.1 %%; steps = %d"};
    for (int i = 0; i < COUNT(PATHS); i++)
        for (int steps = 1; steps < 30; steps += 7)
            assert_near(final(run_path(PATHS[i], steps, steps), "eps_xx"),
                        final(run_path(PATHS[i], 200, 200), "eps_xx"), 1e-5);
}

TEST(progress_within_the_tolerance_is_no_row) {
    const Run *run =
        run_to(STATUS_STOPPED, SOIL
               "phi = 31; c = 5; psi = 4; stage uniaxial; eps_zz = -1 %%; steps = 2; stage mixed; "
               "eps_xx += 0; sig_yy += 3.5; sig_zz += 8.8; eps_xy += -1 %%; eps_xz += 1.5 %%");
    assert_int_equal(run->row_count, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_limit_load_is_reported_with_its_value_and_its_rows),
        CASE(every_kind_of_limit_is_one),
        CASE(tresca_in_compression_and_extension),
        CASE(a_sand_starts_at_its_apex),
        CASE(the_apex_is_left_elastically),
        CASE(a_plateau_is_unloaded_by_stress),
        CASE(until_lands_exactly),
        CASE(until_finds_the_start_of_a_plateau),
        CASE(until_sees_a_peak_between_rows),
        CASE(until_may_hold_at_once_or_never_or_count),
        CASE(until_copes_with_a_ratio_that_starts_without_a_value),
        CASE(a_target_that_is_met_but_for_rounding_is_no_limit_load),
        CASE(slight_hardening_and_a_vanishing_stress_are_no_limits),
        CASE(a_loop_until_ends_its_own_loop_only),
        CASE(each_kind_of_stage_holds_what_it_says),
        CASE(pore_pressure_is_carried_across_undrained_stages_only),
        CASE(each_shear_keeps_its_own_slot),
        CASE(the_unit_of_stress_changes_nothing),
        CASE(a_snap_back_is_not_stepped_over_in_silence),
        CASE(every_law_follows_random_sequences_of_tests),
        CASE(a_path_with_no_solution_does_not_creep_on_inside_the_tolerance),
        CASE(a_strain_that_nothing_drives_does_not_run_away),
        CASE(normally_consolidated_casm_leaves_its_vertex_under_load),
        CASE(neutral_loading_on_a_softening_surface_stays_elastic),
        CASE(pure_strain_control_at_a_vanishing_stress_never_stops),
        CASE(what_the_law_leaves_open_does_not_depend_on_the_steps),
        CASE(progress_within_the_tolerance_is_no_row),
    };
    return RUN_TESTS(tests);
}
