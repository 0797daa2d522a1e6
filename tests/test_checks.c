/* Each kind of check passes when it should and fails when it should; and the figures of cycles. */
#include "study/audit.h"
#include "support/materials.h"

#define BAR "units MPa; material von-mises; E = 1000; nu = 0.3; sigma_y = 5; "
#define THERE_AND_BACK                                                                             \
    BAR "stage uniaxial; eps_zz = 1 %%; steps = 4; stage uniaxial; sig_zz = -2; steps = 4; "

TEST(each_check_of_a_value_can_fail) {
    static const char *const PAIRS[][2] = {
        {"sig_zz = -2.000001", "sig_zz = -2.00001"},
        {"sig_zz = -2.001 within 0.1 %", "sig_zz = -2.003 within 0.1 %"},
        {"sig_zz = -2.001 within 2 kPa", "sig_zz = -2.001 within 0.5 kPa"},
        {"eps_zz = 0.0031 within 2e-4 absolute", "eps_zz = 0.0031 within 2e-4"},
        {"sig_xx = 0", "sig_zz = 0"},
        {"max sig_zz = 5", "max sig_zz = -2"},
        {"min sig_zz = -2", "min sig_zz = 0"},
        {"sig_zz < -1", "sig_zz < -3"},
        {"step >= 8", "step > 8"},
        {"sig_zz <= -2.1 within 0.2 absolute", "sig_zz <= -2.1 within 0.05 absolute"},
        {"sqrt(-sig_zz / 1 MPa) > 0", "sqrt(sig_zz / 1 MPa) > 0"},
    };
    for (int i = 0; i < COUNT(PAIRS); i++) {
        run_path(THERE_AND_BACK "check %s", PAIRS[i][0]);
        run_to(STATUS_CHECK_FAILED, THERE_AND_BACK "check %s", PAIRS[i][1]);
    }
}

TEST(the_run_goes_on_after_a_failed_check) {
    assert_int_equal(
        run_to(STATUS_CHECK_FAILED,
               BAR "stage uniaxial; eps_zz = 1 %%; check q = 1; stage uniaxial; eps_zz = 0")
            ->row_count,
        201);
}

TEST(a_check_in_a_loop_must_hold_every_time_and_be_reached) {
    run_to(STATUS_CHECK_FAILED,
           BAR "repeat 3; stage isotropic; p += 1; check abs(p - 2) > 0.5; end");
    run_to(STATUS_CHECK_FAILED,
           BAR "repeat 3; until p >= 0.5; stage isotropic; p += 1; check p > 0; end");
}

TEST(a_golden_file_guards_every_row) {
    write_path("golden.path", text_of(THERE_AND_BACK "output; every = 3"));
    shell_to(0, "matpoint --no-plot -o . golden.path");
    static const char CHECK[] = "output; every = 3; check file \"golden.csv\"";
    run_path(THERE_AND_BACK "%s", CHECK);
    run_to(STATUS_CHECK_FAILED,
           "test a;" THERE_AND_BACK "test b;" BAR
           "material; sigma_y = 5.0000001; stage uniaxial; eps_zz = 1 %%; steps = 4; stage "
           "uniaxial; sig_zz = -2; steps = 4; %s",
           CHECK);
    run_to(STATUS_CHECK_FAILED, THERE_AND_BACK "stage mixed; steps = 1; %s", CHECK);
    run_to(STATUS_CHECK_FAILED, BAR "stage uniaxial; eps_zz = 1 %%; steps = 4; %s", CHECK);
    write_file("unrelated.csv", "step,x\n0,1\n");
    assert_refused("nothing would be compared", THERE_AND_BACK "check file \"unrelated.csv\"");
}

TEST(a_cycle_of_perfect_plasticity_has_its_closed_form) {
    const Run *run =
        run_path(BAR "stage uniaxial; eps_zz = 2 %%; repeat 3; stage uniaxial; eps_zz = -2 %%; "
                     "steps = 1; stage uniaxial; eps_zz = 2 %%; steps = 1; end");
    assert_int_equal(run->cycle_count, 3);
    const double *last = run->cycles[2];
    assert_close(last[CYCLE_NUMBER], 3, 0);
    assert_close(last[CYCLE_STRESS_MIN], -5, 1e-12);
    assert_close(last[CYCLE_STRAIN_MAX], 0.02, 1e-12);
    assert_close(last[CYCLE_SECANT_MODULUS], 250, 1e-12);
    assert_close(last[CYCLE_DAMPING_RATIO], 2 / M_PI * (1 - 0.005 / 0.02), 1e-3);
    assert_near(last[CYCLE_ACCUMULATED_STRAIN], 0, 1e-15);
}

TEST(cycles_report_ratcheting_pore_pressure_and_the_until) {
    const Run *ratchet = run_path("include \"%s\"", source_file("paths/ratcheting.path"));
    assert_close(ratchet->cycles[11][CYCLE_ACCUMULATED_STRAIN],
                 12 * log((200 * 200 - 80 * 80) / (200 * 200 - 140.0 * 140)) / 300, 1e-9);
    const Run *clay = run_path(
        CAM_CLAY
        "initial; p = 50; OCR = 1; e = 1; stage isotropic; p = 100; repeat 9; until eps_a >= 3.5 "
        "%%; stage triaxial undrained; eps_a += 1 %%; stage triaxial undrained; q = 0; end");
    const Meeting *meeting = clay->result->meetings;
    assert_true(meeting->cycle > 1 && meeting->cycle == clay->cycle_count);
    assert_close(clay->cycles[meeting->cycle - 1][CYCLE_U_RATIO], final(clay, "u") / 100, 1e-11);
    assert_close(clay->cycles[meeting->cycle - 1][CYCLE_U_RATIO_MAX], final(clay, "u") / 100,
                 1e-11);
    assert_true(clay->cycles[0][CYCLE_U_RATIO_MAX] > clay->cycles[0][CYCLE_U_RATIO]);
    assert_true(clay->cycles[0][CYCLE_COMPLETE] == 1 &&
                clay->cycles[meeting->cycle - 1][CYCLE_COMPLETE] == 0);
}

/* Each broken law wraps a sound one. */
static const Law *sound;

static Update wrong_tangent(const Material *m, const State *old, const Increment *increment,
                            State *new, Stiffness *tangent) {
    const Update update = sound->update(m, old, increment, new, tangent);
    if (tangent)
        tangent->m[XY][XY] *= 1.01;
    return update;
}

static Update forgets_to_return(const Material *m, const State *old, const Increment *increment,
                                State *new, Stiffness *tangent) {
    const Update update = sound->update(m, old, increment, new, tangent);
    new->internal[0] *= new->epsp_eq > old->epsp_eq ? 1 - 1e-7 : 1;
    return update;
}

static Update doubles_shear(const Material *m, const State *old, const Increment *increment,
                            State *new, Stiffness *tangent) {
    Increment changed = *increment;
    for (int i = XY; i <= YZ; i++)
        changed.strain.v[i] *= 2;
    return sound->update(m, old, &changed, new, tangent);
}

static Update favours_an_axis(const Material *m, const State *old, const Increment *increment,
                              State *new, Stiffness *tangent) {
    Increment changed = *increment;
    changed.strain.v[XX] *= 1.001;
    return sound->update(m, old, &changed, new, tangent);
}

static Update hides_a_unit(const Material *m, const State *old, const Increment *increment,
                           State *new, Stiffness *tangent) {
    const Update update = sound->update(m, old, increment, new, tangent);
    new->stress = plus(&new->stress, 10 * norm(&increment->strain), &IDENTITY);
    return update;
}

static Audit *audit_of(const Test *test) {
    Audit *audit = scratch_memory(sizeof *audit);
    Error error;
    assert_true(audit_test(test, &(Monitor){.workers = 0}, audit, &error));
    return audit;
}

TEST(check_law_finds_each_fault) {
    static Update (*const BROKEN[])(const Material *, const State *, const Increment *, State *,
                                    Stiffness *) = {[AUDIT_ADMISSIBLE] = forgets_to_return,
                                                    [AUDIT_TANGENT] = wrong_tangent,
                                                    [AUDIT_ROTATION] = doubles_shear,
                                                    [AUDIT_PERMUTATION] = favours_an_axis,
                                                    [AUDIT_UNITS] = hides_a_unit};
    Test *test =
        run_path(SAND "initial; p = 100; stage triaxial undrained; eps_a = 1 %%")->study.plan.test;
    assert_int_equal(audit_status(audit_of(test)), STATUS_OK);
    sound = test->material.law;
    Law broken = *sound;
    test->material.law = &broken;
    for (int property = 0; property < COUNT(BROKEN); property++) {
        broken.update = BROKEN[property];
        const Audit *audit = audit_of(test);
        REQUIRE(audit_status(audit) == STATUS_CHECK_FAILED && trial_failed(&audit->trial[property]),
                "%s is not caught", property_name((Property)property));
    }
    const Run *coarse = run_path(WEALD "solver; accuracy = off; initial; p = 100; OCR = 1; e = 1; "
                                       "stage triaxial undrained; eps_a = 10 %%; steps = 5");
    assert_true(trial_failed(&audit_of(coarse->test)->trial[AUDIT_REFINEMENT]));
}

TEST(check_law_passes_every_built_in_law) {
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {61};
        for (int n = 0; n < 12; n++) {
            static const char *const STAGES[] = {
                "triaxial drained; eps_a = 5 %", "triaxial undrained; eps_a = -3 %",
                "simple-shear drained; gamma_xz = 3 %", "oedometer; sig_a = 400"};
            const Run *run = run_path("%s stage %s", random_material(&random, (*law)->name),
                                      STAGES[n % COUNT(STAGES)]);
            const Audit *audit = audit_of(run->test);
            for (int i = 0; i < AUDIT_PROPERTIES; i++)
                REQUIRE(!trial_failed(&audit->trial[i]), "%s: %g on\n%s",
                        property_name((Property)i), audit->trial[i].worst, run->text);
            release_runs(NULL);
        }
    }
}

TEST(checks_of_one_expression_share_their_extreme) {
    run_path(SAND
             "initial; p = 100; stage triaxial drained; q = 50; check max q = 50; check max 2 * q "
             "= 100; check min q = 0; repeat 2; stage triaxial drained; q += 10; check max q >= "
             "60; end; stage triaxial drained; q = -20; check max q = 70; check min q = -20");
}

TEST(a_compared_extreme_is_found_between_rows_as_a_checked_one_is) {
    const Run *run =
        run_path(SAND "initial; p = 100; q = 50; stage triaxial drained; q = -40; steps = 1; "
                      "compare min abs(q) = 1; compare min mises = 1; compare final q = 1");
    assert_near(run->result->single[0], 0, 1e-3);
    assert_near(run->result->single[1], 0, 1e-3);
    assert_close(run->result->single[2], -40, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_check_of_a_value_can_fail),
        CASE(the_run_goes_on_after_a_failed_check),
        CASE(a_check_in_a_loop_must_hold_every_time_and_be_reached),
        CASE(a_golden_file_guards_every_row),
        CASE(a_cycle_of_perfect_plasticity_has_its_closed_form),
        CASE(cycles_report_ratcheting_pore_pressure_and_the_until),
        CASE(check_law_finds_each_fault),
        CASE(check_law_passes_every_built_in_law),
        CASE(checks_of_one_expression_share_their_extreme),
        CASE(a_compared_extreme_is_found_between_rows_as_a_checked_one_is),
    };
    return RUN_TESTS(tests);
}
