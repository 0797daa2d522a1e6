/* `for`, `test each`, `zero strain`, functions of time, rates and pore water. */
#include "support/runs.h"

#define CLAY "units kPa;" CAM_CLAY "initial; p = 100; e = 1; OCR = 1;"

TEST(for_is_its_body_written_out_for_each_value) {
    const Run *loop =
        run_path(CLAY "for a in 0.1 %%, 1 %%; let b = 2 * a; for sign in 1, -1; stage triaxial "
                      "undrained; eps_a = sign * b; end;"
                      "repeat 2; stage triaxial undrained; eps_a += a; end; check eps_a = 0; end");
    const Run *plain =
        run_path(CLAY "stage triaxial undrained; eps_a = 0.2 %%; stage triaxial undrained; eps_a = "
                      "-0.2 %%; repeat 2; stage triaxial undrained; eps_a += 0.1 %%; end;"
                      "stage triaxial undrained; eps_a = 2 %%; stage triaxial undrained; eps_a = "
                      "-2 %%; repeat 2; stage triaxial undrained; eps_a += 1 %%; end");
    assert_true(run_distance(loop, plain) == 0 && loop->cycle_count == 4);
    assert_string_equal(loop->test->checks->next->text, "eps_a = 0, for a = 1 %");
    assert_refused("has no `end`", CLAY "for a in 1, 2; stage isotropic; p = 100 * a");
    assert_refused("not defined",
                   CLAY "for a in 1, 2; stage isotropic; p = 100 * a; end; stage isotropic; p = a");
    assert_refused("cannot be repeated",
                   CLAY "for a in 1, 2; solver; accuracy = off; stage isotropic; p = 100 * a; end");
    assert_refused("`for x in", CLAY "stage oedometer; sig_a = 200, 400, 800");
    assert_refused("write 200.5", CLAY "stage oedometer; sig_a = 200,5");
}

TEST(test_each_makes_a_test_of_each_value) {
    const Run *run =
        run_path("units kPa; let k = 2;" SAND
                 "test each cell in 50, 0.1 MPa, 400 / k; let c = 10; initial; p = cell; stage "
                 "triaxial drained; eps_a = 5 %%; check q = 2 * cell + 2 * sqrt(3) * c");
    assert_int_equal(run->study.plan.test_count, 3);
    assert_string_equal(run->study.plan.test[1].name, "cell=0.1MPa");
    assert_near(final(run, "sig_r"), 200, 1e-9);
}

TEST(zero_strain_restarts_the_strains_and_nothing_else) {
    const Run *zeroed =
        run_path(CLAY "stage isotropic; p = 400; zero strain; check eps_v = 0; stage triaxial "
                      "drained; eps_a = 2 %%; check eps_a = 2 %%; check max abs(eps_a) < 5 %%");
    const Run *relative =
        run_path(CLAY "stage isotropic; p = 400; stage triaxial drained; eps_a += 2 %%");
    static const char *const SAME[] = {"q", "e", "pc", "epsp_eq"};
    for (int i = 0; i < COUNT(SAME); i++)
        assert_close(final(zeroed, SAME[i]), final(relative, SAME[i]), 1e-4);
    assert_refused("cannot be repeated",
                   CLAY "repeat 2; stage isotropic; p += 1; zero strain; end");
}

#define BAR "units MPa; material von-mises; E = 200000; nu = 0.3; sigma_y = 200; H_iso = 2000; "

/* Each wave is written again as the ramps between its turning points. */
TEST(few_steps_cannot_step_over_a_wave_or_a_pulse) {
    static const char *const PAIRS[][2] = {
        {"eps_zz = 0.5 % * sin(2 * pi * elapsed / 10 s)",
         "repeat 3; for x in 0.5 %, -0.5 %, 0; stage uniaxial; eps_zz = x; end; end"},
        {"sig_zz += 130 * (1 - cos(36 * time))",
         "stage uniaxial; sig_zz = 260; stage uniaxial; sig_zz = 0"},
        {"sig_zz = 250 * exp(-((time - 11.3 s) / 0.001 s)^2)",
         "stage uniaxial; sig_zz = 250; stage uniaxial; sig_zz = 0"},
        {"eps_zz = table(time, 0, 0, 7, 0, 7.001, 1 %, 7.002, -0.3 %, 30, -0.3 %)",
         "stage uniaxial; eps_zz = 1 %; stage uniaxial; eps_zz = -0.3 %"},
        {"eps_zz = 1e-4 * (15 - abs(time / 1 s - 15))^2 / 2",
         "stage uniaxial; eps_zz = 1.125 %; stage uniaxial; eps_zz = 0"},
        {"eps_zz = 0.01 % * asin(sin(pi * time / 30 s)) / 1 deg",
         "stage uniaxial; eps_zz = 0.9 %; stage uniaxial; eps_zz = 0"},
        {"eps_zz = 1 % * sqrt(time / 30 s) * (30 s - time) / 30 s",
         "stage uniaxial; eps_zz = 2 % / 3 / sqrt(3); stage uniaxial; eps_zz = 0"},
    };
    static const char *const STEPPING[] = {"steps = 1", "steps = 3", "steps = 120",
                                           "steps = 7; solver; accuracy = off"};
    for (int i = 0; i < COUNT(PAIRS); i++)
        for (int k = 0; k < COUNT(STEPPING); k++) {
            const Run *wave = run_path(BAR "stage uniaxial; %s; duration = 30; %s", PAIRS[i][0],
                                       STEPPING[k]),
                      *ramps = run_path(BAR "%s", PAIRS[i][1]);
            assert_close(final(wave, "epsp_eq"), final(ramps, "epsp_eq"), 1e-7);
            assert_near(final(wave, "sig_zz"), final(ramps, "sig_zz"), 1e-4);
        }
}

TEST(functions_out_of_phase_converge_whatever_the_steps) {
    static const char PATH[] =
        BAR "C1 = 50000; gamma1 = 400; stage mixed; eps_zz = 0.4 %% * sin(360 * time); gamma_xz = "
            "0.7 %% * (1 - cos(360 * time)); duration = 2.3; steps = %d";
    assert_true(run_distance(run_path(PATH, 2), run_path(PATH, 4000)) < 1e-3);
    run_path(BAR "stage uniaxial; eps_zz = 1 %% * sin(360 * time); steps = 1; until sig_zz <= "
                 "-100; check sig_zz = -100 within 1e-10; check time < 0.5");
}

TEST(a_function_must_begin_where_the_point_is_and_stay_finite) {
    assert_refused("begins at 0.01, but eps_zz is 0 ",
                   BAR "stage uniaxial; eps_zz = 1 %% * cos(360 * time)");
    assert_refused("must begin at 0, not at 5", BAR "stage uniaxial; sig_zz += 5 + time / 1 s");
    const Run *late = run_to(STATUS_STOPPED,
                             BAR "stage uniaxial; sig_zz = 50; stage uniaxial; sig_zz = 10 * time");
    assert_contains(late->message, "begins at 10, but sig_zz is 50");
    static const char *const LOST[][2] = {
        {"table(time, 0, 0, 5.5, 1)", "outside its points from 0 to 5.5"},
        {"sqrt(5.5) - sqrt(5.5 - time / 1 s)", "time = 5.5"},
        {"time / (5.5 s - time)", "time = 5.5 s"}};
    for (int i = 0; i < COUNT(LOST); i++) {
        const Run *run =
            run_to(STATUS_STOPPED, BAR "stage uniaxial; sig_zz = %s; duration = 10; steps = 10",
                   LOST[i][0]);
        assert_contains(run->message, LOST[i][1]);
        assert_near(final(run, "time"), i < 2 ? 5.5 : 5, 1e-9);
    }
    assert_contains(
        run_to(STATUS_STOPPED,
               BAR "stage uniaxial; sig_zz = 100; output; columns = table(sig_zz, 0, 0, 50, 1)")
            ->message,
        "asked for 51");
}

TEST(a_rate_gives_the_duration) {
    write_file("t.csv", "x\n0\n0.002\n0.001\n");
    run_path(
        BAR "initial; temperature = 0; stage uniaxial; eps_zz = 2 %%; rate = 1 %% / 1 h; check "
            "time = 2 h; stage uniaxial; eps_zz = 1.9 %%; rate = 1e-4; check elapsed = 10;"
            "stage uniaxial; sig_zz = 100; stage uniaxial; sig_zz = 0; rate = 5000 kPa/min; check "
            "elapsed = 20 min;"
            "stage mixed; temperature += 30; rate = 10 / 1 h; check elapsed = 3 h; data \"t.csv\"; "
            "stage uniaxial; eps_zz = column \"x\"; rate = 0.1 %%/s; check elapsed = 3");
    assert_refused("already gives the time",
                   BAR "stage uniaxial; eps_zz = 1 %%; rate = 1; duration = 1");
    assert_refused("no rate of what", BAR "stage uniaxial; eps_zz = 1 %%; rate = 1 MPa / 1 s");
    assert_refused("this stage has none", BAR "stage uniaxial; eps_zz += 0; rate = 1");
    assert_refused("`+= 0`", BAR "stage uniaxial; duration = 1 h");
}

TEST(a_hold_can_replay_the_clock_alone) {
    write_file("t.csv", "t (d),strain (%)\n0,0\n1,0.864\n3,2.592\n");
    run_path("material von-mises; E = 1000; nu = 0; sigma_y = 0; sigma_v = 1e7; n_v = 1; initial; "
             "sig_zz = 1; data \"t.csv\";"
             "stage uniaxial; sig_zz += 0; time = column \"t\"; compare eps_zz = column "
             "\"strain\"; check misfit eps_zz < 1e-9");
}

#define PORE                                                                                       \
    "units kPa; material elastic; K = 30000; G = 10000; initial; p = 100; K_water = 2 GPa; "

TEST(compressible_water_takes_its_share) {
    run_path(PORE "stage isotropic undrained; p_total = 300; check u = 200 / (1 + 30000 / 2e6); "
                  "check p_total = 300; check u = 2e6 * eps_v;"
                  "zero strain; stage isotropic undrained; p_total = 100; check u = 0 within 1e-9");
    static const char *const SHEARS[] = {
        "triaxial undrained; eps_a = 1 %; check sig_r + u = 100",
        "simple-shear undrained; gamma_xz = 1 %; check sig_a + u = 100",
        "mixed undrained; eps_a = 1 %; eps_yy = 0; check u - sig_xx = 100"};
    for (int i = 0; i < COUNT(SHEARS); i++)
        run_path(CLAY "K_water = 1e5; stage %s; check u = 1e5 * eps_v within 1e-9; check u > 1",
                 SHEARS[i]);
    assert_true(
        run_distance(run_path(CLAY "K_water = 1e9 GPa; stage triaxial undrained; eps_a = 5 %%"),
                     run_path(CLAY "stage triaxial undrained; eps_a = 5 %%")) < 1e-4);
    assert_refused("give `K_water`", CLAY "stage isotropic undrained; p_total = 200");
}

TEST(mixed_undrained_is_the_other_undrained_stages_where_they_agree) {
    static const char *const PAIRS[][2] = {
        {"eps_a = 9 %", "triaxial undrained; eps_a = 9 %"},
        {"eps_a = 9 %; eps_v += 0; sig_xx - sig_yy += 0", "triaxial undrained; eps_a = 9 %"},
        {"gamma_xz = 9 %; eps_xx = 0; eps_yy = 0", "simple-shear undrained; gamma_xz = 9 %"}};
    for (int i = 0; i < COUNT(PAIRS); i++) {
        const Run *mixed = run_path(CLAY "stage mixed undrained; %s", PAIRS[i][0]),
                  *named = run_path(CLAY "stage %s", PAIRS[i][1]);
        assert_true(run_distance(mixed, named) < 1e-9);
        assert_close(final(mixed, "ru"), final(named, "ru"), 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(for_is_its_body_written_out_for_each_value),
        CASE(test_each_makes_a_test_of_each_value),
        CASE(zero_strain_restarts_the_strains_and_nothing_else),
        CASE(few_steps_cannot_step_over_a_wave_or_a_pulse),
        CASE(functions_out_of_phase_converge_whatever_the_steps),
        CASE(a_function_must_begin_where_the_point_is_and_stay_finite),
        CASE(a_rate_gives_the_duration),
        CASE(a_hold_can_replay_the_clock_alone),
        CASE(compressible_water_takes_its_share),
        CASE(mixed_undrained_is_the_other_undrained_stages_where_they_agree),
    };
    return RUN_TESTS(tests);
}
