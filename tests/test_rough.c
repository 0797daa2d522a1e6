/* Step control with a user's law: time, poor tangents, jumps, lag and noise. */
#include "support/foreign.h"

TEST(a_poor_tangent_and_bad_manners_still_converge) {
    for (int habit = SOUND; habit <= ROUGH; habit++)
        run_path("%s" PULL PULLED "; check statev_1 = 7; check statev_2 = 1",
                 skew_umat(habit, 2e-4));
    run_path("material umat \"%s\"; props = 2e5, 0.3, 400, 500; nstatv = 1; stage uniaxial; sig_zz "
             "= 450; steps = 3; check statev_1 = 0.1 within 1e-6; stage uniaxial; sig_zz = 0; "
             "check eps_zz = 0.1 within 1e-6",
             source_file("paths/hardening.f"));
}

TEST(pnewdt_and_the_step_factor_are_honoured) {
    assert_true(run_path("%s solver; accuracy = off;" PULL, skew_umat(WANTS_SMALL_STEPS, 1e-4))
                    ->result->outcome.counters.substeps >= 100);
    assert_true(run_path("%s" SKEW_VALUES "LargestStep = 1e-4; solver; accuracy = off;" PULL PULLED,
                         skew_mfront("Skew"))
                    ->result->outcome.counters.substeps >= 100);
}

static const char *creeping_umat(double fluidity, double swelling) {
    return text_of("material umat \"%s\"; props = 2e5, %g, 5, %g; nstatv = 4; ",
                   source_file("tests/laws/creep.c"), fluidity, swelling);
}

TEST(time_is_a_load_from_the_first_moment) {
    run_path("%s initial; sig_zz = 100; stage uniaxial; sig_zz += 0; duration = 10 h; check eps_zz "
             "= 0.036 within 1e-6",
             creeping_umat(1e-16, 0));
    run_path("%s stage uniaxial; eps_zz = 0; duration = 50; check sig_zz = -100 within 1e-9",
             creeping_umat(0, 1e-5));
}

TEST(a_hold_may_last_1e12_time_constants) {
    run_path("%s initial; sig_zz = 200; stage uniaxial; eps_zz = 0; duration = 1e13; check sig_zz "
             "= (200^(-4) + 4 * 2e5 * 1e-16 * 1e13)^(-0.25) within 1 %%; stage uniaxial; eps_zz += "
             "1e-4; duration = 1e-6; check sig_zz > 20",
             creeping_umat(1e-16, 0));
}

TEST(increments_rise_by_one_and_their_times_add_up) {
    for (int i = 0; i < 2; i++)
        run_path("%s solver; accuracy = %s; initial; sig_zz = 10; stage uniaxial; eps_zz = 0.2 %%; "
                 "steps = 3; stage uniaxial; eps_zz += 0; duration = 5; until sig_zz <= 250; check "
                 "statev_1 = 10; check statev_2 = time within 1e-12; check statev_4 = 0",
                 creeping_umat(1e-16, 0), i ? "off" : "1e-3");
}

TEST(a_smooth_path_takes_one_call_of_a_users_law_a_step) {
    const Counters *counters =
        &run_path("%s solver; accuracy = off; stage uniaxial; eps_zz = 1 %%; steps = 4000",
                  creeping_umat(1e-14, 0))
             ->result->outcome.counters;
    report("a UMAT with no tangent: %.2f calls a step", (double)counters->law_calls / 4000);
    assert_near((double)counters->law_calls / 4000, 1, 0.1);
}

TEST(a_stress_that_jumps_is_followed_and_located) {
    write_file(
        "j.f", UMAT_HEAD
        "      dimension s(6),de0(6),e0(6)\n      e = 1000\n      if (e0(3)+de0(3).gt.0.0053d0) e "
        "= 300\n      s = e*(e0+de0)\n      s(1) = s(1) + s(3)**2/5\n      end\n");
    const Run *run = run_path("material umat \"j.f\"; stage uniaxial; eps_zz = 1 %%; steps = 7");
    assert_close(final(run, "sig_zz"), 3, 1e-8);
    assert_close(final(run, "eps_xx"), -0.006, 1e-7);
    assert_close(run->result->highest.stress, 5.3, 1e-5);
    assert_contains(run->result->warnings->text, "jumped 1 time, first at eps_zz = 0.53 %");
}

/* Explicit damage, d = 50 eps, and a swelling that is read from the clock. Both lag by a step. */
TEST(a_law_that_lags_is_accurate_and_does_not_crawl) {
    write_file("l.f", UMAT_HEAD "      dimension s(6),de0(6),e0(6),t(2)\n      s = 1000*(1 - "
                                "50*e0(3))*(e0+de0)\n      s(3) = s(3) - 2*t(2)\n      end\n");
    const Run *run = run_path("material umat \"l.f\"; stage uniaxial; eps_zz = 1 %%; steps = 5");
    assert_close(final(run, "sig_zz"), 3, 1e-3);
    assert_true(run->result->outcome.counters.substeps < 50000);
    assert_null(run->result->warnings);
}

static const Run *pull_rough(const char *props, const char *load) {
    const Run *run = run_path("material umat \"%s\"; props = %s; nstatv = 1; stage uniaxial; %s",
                              source_file("tests/laws/rough.f90"), props, load);
    const double stress = final(run, "sig_zz"), flow = final(run, "eps_zz") - stress / 2e5;
    assert_close(stress, 600 - 200 * exp(-50 * flow), 1e-4);
    assert_true(run->result->outcome.counters.substeps < 1000);
    return run;
}

TEST(a_rough_law_is_followed_as_far_as_it_resolves) {
    static const char *const QUIET[] = {"0, 0", "1, 1e-6", "2, 0", "3, 1e-8", "4, 4e-5"};
    for (int i = 0; i < COUNT(QUIET); i++) {
        assert_null(pull_rough(QUIET[i], "eps_zz = 5 %")->result->warnings);
        assert_null(pull_rough(QUIET[i], "sig_zz = 580")->result->warnings);
    }
    assert_contains(pull_rough("3, 1e-6", "sig_zz = 580")->result->warnings->text,
                    "ignores a strain increment below 2e-06");
    assert_contains(pull_rough("4, 4e-3", "eps_zz = 5 %")->result->warnings->text,
                    "scatters by 0.0");
}

/* A Maxwell body that divides by the size of its increment. */
TEST(a_hold_is_never_exactly_still) {
    write_file("m.f", UMAT_HEAD
               "      dimension s(6),de0(6),sv(*)\n      sv(1) = de0(1)/sqrt(sum(de0**2))\n"
               "      s = (s + 1000*de0)/(1 + dtm/10)\n      end\n");
    run_path(
        "material umat \"m.f\"; nstatv = 1; stage uniaxial; eps_zz = 1 %%; duration = 1e-6; stage "
        "uniaxial; eps_zz += 0; duration = 10; check sig_zz = 10 / exp(1) within 0.2 %%");
}

TEST(a_variable_far_past_nstatv_is_named) {
    write_spring("v.f", "      dimension sv(*)\n      sv(200) = sv(200) + 1\n      e = 1", "");
    assert_contains(run_to(STATUS_STOPPED, "material umat \"v.f\"; nstatv = 2; " STRETCH)->message,
                    "STATEV(200)");
}

TEST(a_late_and_far_overrun_is_named_in_a_fit_too) {
    write_spring("v.f", "      dimension sv(*)\n      if (s(3) .gt. 2) sv(700) = 1\n      e = p(1)",
                 "");
    const char *path = "let E = %s; material umat \"v.f\"; props = E; stage uniaxial; eps_zz = 1 "
                       "%%; compare max sig_zz = 5";
    assert_contains(run_to(STATUS_STOPPED, path, "500")->message, "STATEV(700)");
    assert_contains(run_path(path, "fit 100 in 50 .. 900")->result->warnings->text, "STATEV(700)");
}

TEST(an_overrun_is_not_stepped_round) {
    write_spring("v.f", "      dimension sv(*)\n      if (dtm .gt. 5d-3) sv(4) = 1\n      e = 1",
                 "");
    assert_contains(
        run_to(STATUS_STOPPED, "material umat \"v.f\"; nstatv = 2; stage uniaxial; eps_zz = 1 %%")
            ->message,
        "STATEV(4)");
}

/* It softens by the sign of its lateral stress. */
TEST(a_path_along_a_jump_is_warned_of) {
    write_file(
        "e.f", UMAT_HEAD
        "      dimension s(6),e0(6),de0(6),e(6)\n      e = e0 + de0\n      s = 700*e\n"
        "      s(1:3) = s(1:3) + 310*sum(e(1:3))\n      if (s(1) .gt. 0) s = 0.9*s\n      end\n");
    const char *path = "material umat \"e.f\"; stage mixed; eps_zz = 1 %%; sig_xx = %g";
    assert_contains(run_path(path, 0.0)->result->warnings->text, "rounding chooses");
    assert_null(run_path(path, -0.01)->result->warnings);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_poor_tangent_and_bad_manners_still_converge),
        CASE(pnewdt_and_the_step_factor_are_honoured),
        CASE(time_is_a_load_from_the_first_moment),
        CASE(a_hold_may_last_1e12_time_constants),
        CASE(increments_rise_by_one_and_their_times_add_up),
        CASE(a_smooth_path_takes_one_call_of_a_users_law_a_step),
        CASE(a_stress_that_jumps_is_followed_and_located),
        CASE(a_law_that_lags_is_accurate_and_does_not_crawl),
        CASE(a_rough_law_is_followed_as_far_as_it_resolves),
        CASE(a_hold_is_never_exactly_still),
        CASE(a_variable_far_past_nstatv_is_named),
        CASE(a_late_and_far_overrun_is_named_in_a_fit_too),
        CASE(an_overrun_is_not_stepped_round),
        CASE(a_path_along_a_jump_is_warned_of),
    };
    return RUN_TESTS(tests);
}
