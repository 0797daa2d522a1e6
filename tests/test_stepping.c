/* The parts of step control, each alone. */
#include "driver/chord.h"
#include "driver/controller.h"
#include "driver/predictor.h"
#include "driver/rates.h"
#include "support/materials.h"

/* Follows a curve with these bends and errors from 0 to 1; returns the steps tried. */
static int follow(double curvature, double corner, double *passed_by) {
    Controller controller;
    controller_restart(&controller);
    int tried = 0;
    for (double done = 0; done < 1; tried++) {
        const double end = controller_end(&controller, done, 1), length = end - done;
        const double beyond = done < corner ? larger(0, end - corner) : 0;
        if (!controller_judge(&controller, done, end, 1e5 * beyond, curvature * length * length))
            continue;
        assert_true(curvature * length * length <= 1);
        *passed_by += beyond;
        done = end;
    }
    return tried;
}

TEST(the_controller_wastes_few_steps_on_a_curve_or_a_corner) {
    double passed_by = 0;
    assert_in_range(follow(1e4, 2, &passed_by), 100, 125);
    Random random = {1};
    for (int n = 0; n < 100; n++) {
        passed_by = 0;
        assert_in_range(follow(0, uniform(&random, 0.01, 0.99), &passed_by), 3, 16);
        assert_near(passed_by, 0, 1e-5);
    }
}

TEST(the_controller_takes_a_laws_advice_and_then_grows_slowly) {
    Controller controller;
    controller_restart(&controller);
    controller_cut(&controller, 0, 1, 0.1);
    assert_close(controller_end(&controller, 0, 1), 0.1, 1e-15);
    assert_true(controller_judge(&controller, 0, 0.1, 0, 0));
    assert_close(controller_end(&controller, 0.1, 1), 0.3, 1e-15);
}

/* The strain is exp(t), and each step is solved only to `noise`, which it then reports. */
static double prediction_error(double noise) {
    Predictor predictor = {.depth = 0};
    Random random = {2};
    double strain = 1, worst = 0;
    for (int n = 1; n <= 200; n++) {
        const double exact = exp(0.005 * n), end = exact + uniform(&random, -noise, noise);
        if (n > 20)
            worst = larger(worst, fabs(strain + predictor_guess(&predictor, 1).v[ZZ] - exact));
        predictor_learn(&predictor, 1, &(Change){.strain.v[ZZ] = end - strain},
                        &(Tensor){.v[ZZ] = exact - end});
        strain = end;
    }
    return worst;
}

TEST(the_predictor_follows_a_curve_to_rounding_and_ignores_residuals) {
    assert_near(prediction_error(0), 0, 1e-13);
    assert_near(prediction_error(1e-9), 0, 1e-13);
}

TEST(the_predictor_drops_its_order_at_a_corner) {
    Predictor predictor = {.depth = 0};
    for (int n = 0; n < 23; n++)
        predictor_learn(&predictor, 1, &(Change){.strain.v[ZZ] = n < 20 ? 1 + 1e-3 * n * n : 5},
                        &(Tensor){{0}});
    assert_close(predictor_guess(&predictor, 1).v[ZZ], 5, 1e-15);
}

/* One step of a test's first stage, with nothing else of the driver. */
typedef struct {
    Newton newton;
    Estimator estimator;
    Leg leg;
    State from, to, scratch[2];
} Bench;

static Bench *set_up(const char *path) {
    const Test *test = try_path("%s", path)->test;
    const Stage *stage = test->main_stage;
    Bench *b = scratch_memory(sizeof *b);
    Error error;
    assert_true(material_start(&test->material, &test->start, &b->from, &error));
    newton_begin(&b->newton, &test->material, &test->solver);
    b->newton.control = &stage->control;
    estimator_begin(&b->estimator, &test->material, test->solver.accuracy, b->scratch);
    estimator_begin_stage(&b->estimator, 1, 0.01);
    estimator_accept(&b->estimator, &b->from);
    for (int i = 0; i < 6; i++) {
        b->leg.from.value[i] = form_value(&stage->control.form[i], &b->from);
        b->leg.to.value[i] = b->leg.from.value[i] + stage->load[i].value;
    }
    return b;
}

static NewtonStatus solve(Bench *b, double end, const Tensor *offset) {
    const Goal goal = leg_goal(&b->leg, end);
    Change elastic;
    assert_null(newton_predict_elastic(&b->newton, &b->from, &goal, &elastic).failure);
    const Tensor guess = plus(&elastic.strain, 1, offset);
    return newton_solve(&b->newton, &b->from, &goal, &guess, &b->to).status;
}

TEST(newton_shares_the_flow_on_an_edge_whatever_its_guess) {
    Bench *b = set_up(SAND "initial; p = 100; stage triaxial drained; eps_a += 2 %");
    assert_int_equal(solve(b, 1, &(Tensor){{0.004, -0.001, 0, 0.002}}), NEWTON_CONVERGED);
    assert_close(b->to.stress.v[ZZ], -300 - 20 * sqrt(3), 1e-12);
    assert_close(b->to.strain.v[XX], b->to.strain.v[YY], 1e-9);
    assert_near(b->to.strain.v[XY], 0, 1e-11);
}

/* Backward Euler on dp = K (p / 100) deps_v, whose solution is 100 exp(x) with x = K eps_v / 100.
 */
TEST(the_estimator_measures_the_local_error_and_removes_it) {
    for (int k = 0; k < 3; k++) {
        const double x = 0.004 * pow(2, k);
        Bench *b = set_up("material mohr-coulomb; K = 1e4; G = 1e4; phi = 30; c = 0; m = 1; p_ref "
                          "= 100; initial; p = 100; stage isotropic; eps_v += 1 %");
        assert_int_equal(solve(b, x, &(Tensor){{0}}), NEWTON_CONVERGED);
        const double local = pressure(&b->to.stress) / (100 * exp(x)) - 1;
        Step step = {&b->from, &b->to, &b->leg, x, x, change_between(&b->from, &b->to), 0};
        const StepError found = estimator_judge(&b->estimator, &b->newton, &step);
        assert_close(found.error * b->estimator.extrapolated_budget, local, 0.02);
        assert_true((found.error > 1) == (k == 2));
        if (found.error <= 1)
            assert_close(pressure(&step.to->stress), 100 * exp(x), x * local);
    }
}

TEST(the_rate_problem_tells_a_limit_from_a_hard_start) {
    static const struct {
        const char *path;
        RateVerdict verdict;
    } CASES[] = {
        {WEALD "initial; p = 100; OCR = 1; e = 1; stage triaxial drained; q += 1e-4", RATE_BOUNDED},
        {SOIL
         "phi = 30; c = 0; initial; sig_a = 300; sig_r = 100; stage triaxial drained; q += -1e-4",
         RATE_BOUNDED},
        {SOIL
         "phi = 30; c = 0; initial; sig_a = 300; sig_r = 100; stage triaxial drained; q += 1e-4",
         RATE_NONE}};
    for (int i = 0; i < COUNT(CASES); i++) {
        Bench *b = set_up(CASES[i].path);
        assert_int_equal(rates_solve(&b->newton, &b->estimator, &b->from, &b->leg.to, &b->to),
                         CASES[i].verdict);
    }
}

static double nearness(const void *context, const State *state) {
    return -fabs(state->stress.v[ZZ] - *(const double *)context);
}

TEST(a_peak_is_found_anywhere_along_a_chord) {
    static State from, to = {.stress.v[ZZ] = 1};
    static const double PLACES[] = {1e-4, 0.3, 0.5, 0.999, 1.5};
    for (int i = 0; i < COUNT(PLACES); i++) {
        Peak peak;
        assert_true(chord_peak(&from, &to, 0, nearness, &PLACES[i], &peak) == (PLACES[i] < 1));
        if (PLACES[i] < 1)
            assert_near(peak.fraction, PLACES[i], 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_controller_wastes_few_steps_on_a_curve_or_a_corner),
        CASE(the_controller_takes_a_laws_advice_and_then_grows_slowly),
        CASE(the_predictor_follows_a_curve_to_rounding_and_ignores_residuals),
        CASE(the_predictor_drops_its_order_at_a_corner),
        CASE(newton_shares_the_flow_on_an_edge_whatever_its_guess),
        CASE(the_estimator_measures_the_local_error_and_removes_it),
        CASE(the_rate_problem_tells_a_limit_from_a_hard_start),
        CASE(a_peak_is_found_anywhere_along_a_chord),
    };
    return RUN_TESTS(tests);
}
