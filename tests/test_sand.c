/* The two sands, against solutions of their rate equations that were made elsewhere. */
#include "support/runs.h"

#define KARLSRUHE                                                                                  \
    "units kPa; material hypoplastic; phi_c = 33.1; hs = 4000 MPa; n = 0.27; ed0 = 0.677; ec0 = "  \
    "1.054; ei0 = 1.212; alpha = 0.14; beta = 2.5; "
#define KARLSRUHE_DELTA                                                                            \
    KARLSRUHE "R = 1e-4; mR = 2.4; mT = 1.2; beta_r = 0.1; chi = 6; initial; intergranular = "     \
              "isotropic; "
#define HOCHSTETTEN_DELTA HOCHSTETTEN "R = 1e-4; mR = 5; mT = 2; beta_r = 0.5; chi = 6; "

typedef struct {
    const char *material;
    double sig_a, sig_r, e;
    const char *stage, *columns[4];
    double leg[4][5]; /* its target, then the columns */
} Case;

#define DRAINED "triaxial drained; eps_a"
#define UNDRAINED "triaxial undrained; eps_a"
#define SHEARED "simple-shear drained; gamma_xz"

/* clang-format off */
static const Case CASES[] = {
    {KARLSRUHE, 50, 50, 0.9, "isotropic; p", {"e"}, {{1000, 0.857754}, {100, 0.871136}}},
    {HOCHSTETTEN, 25, 12.5, 0.73, "oedometer; sig_a", {"e", "sig_r"},
     {{1000, 0.663667, 453.203}, {100, 0.676797, 109.833}}},
    {HOCHSTETTEN, 100, 100, 0.85, DRAINED, {"q", "eps_v"},
     {{0.02, 141.404, 0.0124881}, {0.2, 239.971, 0.0194375}}},
    {HOCHSTETTEN, 100, 100, 0.6, DRAINED, {"q", "eps_v"},
     {{0.02, 272.427, 0.00558088}, {0.2, 320.385, -0.0772015}}},
    {HOCHSTETTEN, 200, 200, 0.85, UNDRAINED, {"p", "q"},
     {{0.01, 101.108, 88.2875}, {0.1, 65.2240, 86.4289}}},
    {HOCHSTETTEN, 200, 200, 0.65, DRAINED, {"q", "eps_v"},
     {{-0.01, -125.897, 0.00159594}, {-0.1, -154.876, -0.0184402}}},
    {HOCHSTETTEN, 100, 50, 0.7, SHEARED, {"sig_xz", "sig_r", "eps_v"},
     {{0.02, 46.1862, 70.7847, 0.00439822}, {0.2, 70.4875, 115.934, -0.0140124}}},
    {HOCHSTETTEN_DELTA, 100, 100, 0.7, DRAINED, {"q"},
     {{1e-4, 9.09614}, {1e-3, 46.5696}, {5e-4, 3.68993}, {0.02, 210.476}}},
    {TOYOURA, 50, 50, 0.8, "isotropic; p", {"e"}, {{1000, 0.766422}}},
    {TOYOURA, 50, 25, 0.8, "oedometer; sig_a", {"e", "sig_r"},
     {{1000, 0.777653, 303.700}, {200, 0.788769, 111.644}}},
    {TOYOURA, 100, 100, 0.96, DRAINED, {"q", "eps_v"},
     {{0.02, 141.032, 0.00961682}, {0.2, 211.314, 0.0243315}}},
    {TOYOURA, 100, 100, 0.735, DRAINED, {"q", "eps_v"},
     {{0.02, 282.479, -0.00481264}, {0.2, 233.566, -0.0720297}}},
    {TOYOURA, 1000, 1000, 0.907, UNDRAINED, {"p", "q"},
     {{0.01, 628.110, 425.658}, {0.05, 229.597, 271.605}, {0.25, 167.343, 209.108}}},
    {TOYOURA, 300, 300, 0.833, UNDRAINED, {"p", "q"},
     {{-0.01, 272.765, -216.282}, {-0.1, 764.058, -700.750}}},
    {TOYOURA, 100, 50, 0.8, SHEARED, {"sig_xz", "sig_xx", "sig_yy", "eps_v"},
     {{0.02, 61.3917, -99.5596, -64.9203, -0.00101896},
      {0.2, 68.2273, -117.738, -73.6960, -0.0298529}}},
    {TOYOURA, 100, 100, 0.8, DRAINED, {"q"},
     {{0.005, 132.519}, {0.0049, 124.305}, {0.006, 180.850}}},
};
/* clang-format on */

/* Relative to the largest stress or strain so far; or to itself, for e. */
static double worst_error(const Case *c, int steps, double accuracy) {
    const char *text = text_of("%s solver; accuracy = %g; initial; sig_a = %g; sig_r = %g; e = %g;",
                               c->material, accuracy, c->sig_a, c->sig_r, c->e);
    double worst = 0;
    for (int k = 0; k < 4 && c->leg[k][0] != 0; k++) {
        text = text_of("%s stage %s = %g; steps = %d;", text, c->stage, c->leg[k][0], steps);
        const Run *run = run_path("%s", text);
        for (int i = 0; i < 4 && c->columns[i]; i++) {
            const char *name = c->columns[i];
            const double scale = same_word(name, "e") ? 1
                                 : name[0] == 'e'     ? run->result->reached.strain
                                                      : run->result->reached.stress;
            worst = larger(worst, fabs(final(run, name) - c->leg[k][i + 1]) / scale);
        }
    }
    release_runs(NULL);
    return worst;
}

TEST(the_known_values_are_met_in_few_steps_or_many) {
    for (int i = 0; i < COUNT(CASES); i++) {
        const double few = worst_error(&CASES[i], 5, 1e-3),
                     many = worst_error(&CASES[i], 5000, 1e-3),
                     tight = worst_error(&CASES[i], 5, 1e-6);
        report("case %2d: %.0e in 5 steps, %.0e in 5000, %.0e at 1e-6", i, few, many, tight);
        REQUIRE(few < 1e-3 && many < 1e-3 && tight < 1e-5, "case %d is off by %g, %g and %g", i,
                few, many, tight);
    }
}

static const Run *cycled(const char *start, const char *driven, double amplitude,
                         const char *until) {
    return run_path("%s; repeat 100; %s; for sign in 1, -1; stage triaxial undrained; %s = sign * "
                    "%g; steps = 5; end; end",
                    start, until, driven, amplitude);
}

TEST(undrained_cycles_meet_their_known_values) {
    const Run *run = cycled(KARLSRUHE_DELTA "p = 200; e = 0.85", "q", 60, "until eps_a <= -5 %");
    assert_close(value_at(run, 5, "p"), 154.030, 1e-3);
    assert_close(value_at(run, 50, "p"), 135.784, 1e-3);
    assert_near(final(run, "stage"), 34, 0);
    assert_near(final(run, "p"), 41.8108, 0.2);
    run = cycled(KARLSRUHE_DELTA "p = 200; e = 0.8", "eps_a", 6e-4, "until p <= 10");
    assert_close(value_at(run, 50, "p"), 153.330, 1e-5);
    assert_near(value_at(run, 50, "q"), -100.225, 1e-5 * 200);
    assert_near(final(run, "stage"), 77, 0);
    run = cycled(TOYOURA "initial; p = 294; e = 0.808", "q", 114.2, "until p <= 14.7");
    assert_close(value_at(run, 20, "p"), 137.134, 1e-3);
    assert_close(value_at(run, 20, "eps_a"), -0.0139544, 1e-3);
    assert_near(final(run, "stage"), 6, 0);
}

TEST(cyclic_mobility_runs_through_zero_pressure) {
    static const char
        *const SANDS[] = {KARLSRUHE_DELTA "p = 100; e = 0.96", TOYOURA "initial; p = 100; e = 0.9",
                          HOCHSTETTEN "initial; p = 100; e = 0.8"},
               *const CYCLES[] = {
                   "triaxial undrained; eps_a = sign * 0.5 %",
                   "simple-shear undrained; gamma_xz = sign * 1 %",
                   "triaxial undrained; eps_a += sign * 50 %; until sign * q >= 25",
                   "simple-shear undrained; gamma_xz += sign * 50 %; until sign * sig_xz >= 20"};
    int floored = 0;
    for (int i = 0; i < COUNT(SANDS); i++)
        for (int k = 0; k < COUNT(CYCLES); k++) {
            const Run *run =
                run_path("%s; repeat 40; for sign in 1, -1; stage %s; steps = 20; end; end",
                         SANDS[i], CYCLES[k]);

            double least = INFINITY;
            for (long row = 0; row < run->row_count; row++)
                least = smaller(least, value_at(run, row, "p"));
            report("sand %d, cycles %d: %ld calls, p down to %g", i, k,
                   run->result->outcome.counters.law_calls, least);
            if (least < 0.02) {
                assert_non_null(run->result->warnings);
                assert_contains(run->result->warnings->text, "p has reached its floor");
                floored++;
            }
            assert_true(least > 0.0099 && run->cycle_count == 40);
        }
    assert_true(floored > 0);
}

TEST(sand_that_flows_is_told_the_remedy) {
    assert_contains(run_to(STATUS_STOPPED,
                           TOYOURA "initial; p = 1000; e = 0.92; stage triaxial undrained; q = 600")
                        ->message,
                    "`until q >= ...`");
}

TEST(an_impossible_sand_is_refused_with_the_range) {
    assert_refused("from 0.510765 to 0.975097", HOCHSTETTEN "initial; p = 10; e = 1; stage mixed");
    assert_refused("between 0 and 1.03306", TOYOURA "initial; p = 10; e = 1.1; stage mixed");
    assert_refused("must be between 0 and 3.",
                   HOCHSTETTEN "material; alpha = 9; initial; p = 10; e = 0.7; stage mixed");
    assert_refused("between ed0 = 0.55", HOCHSTETTEN "material; ec0 = 0.5; stage mixed");
    assert_refused("add mR", HOCHSTETTEN "R = 1e-4; stage mixed");
    assert_refused("no intergranular strain",
                   HOCHSTETTEN "initial; p = 10; e = 0.7; intergranular = vertical; stage mixed");
    assert_refused("every principal stress", TOYOURA "initial; e = 0.7; stage mixed");
}

TEST(noise_below_a_stated_size_is_no_reversal) {
    write_file("noisy.csv", "eps (%)\n0\n0.3\n0.5\n0.49\n0.6\n0.595\n0.2\n0.21\n0.1\n0.4\n");
    const char *start = TOYOURA
        "initial; p = 100; e = 0.8; data \"noisy.csv\"; stage triaxial drained; eps_a = column 1;";
    const Run *run = run_path("%s ignore reversals below 0.05 %%", start);
    static const double FOLLOWED[] = {0, 0.3, 0.5, 0.5, 0.6, 0.595, 0.2, 0.2, 0.1, 0.4};
    for (int i = 0; i < COUNT(FOLLOWED); i++)
        assert_near(100 * value_at(run, i + 1, "eps_a"), FOLLOWED[i], 1e-12);
    assert_close(value_at(run, 5, "q"), 147.294, 1e-4);
    assert_close(value_at(run_path("%s", start), 5, "q"), 180.850, 1e-4);
    assert_refused("that a column of the data drives",
                   TOYOURA "initial; p = 100; e = 0.8; stage triaxial drained; eps_a = 1 %%; "
                           "ignore reversals below 0.1 %%");
}

/* Far looser than critical, and strongly contractive: K D n:r outgrows 2 G. */
TEST(sanisand_stops_where_it_has_no_rate) {
    const Run *run = run_to(STATUS_STOPPED, TOYOURA
                            "material; G0 = 198; nu = 0.291; lambda_c = 0.109; e0 = 1.13; xi = "
                            "0.875; m = 0.05; h0 = 1.09; ch = 0.651; A0 = 1.12; nd = 3.72;"
                            "initial; p = 400; e = 0.96; stage triaxial drained; eps_a = 25 %%");
    assert_contains(run->message, "its equations have no solution");
    assert_true(final(run, "q") < 1.25 * final(run, "p"));
}

/* Off the axis the law is so stiff that a step takes a hundred iterations. */
TEST(stress_cycles_stay_exactly_triaxial) {
    const Run *run = run_path(
        TOYOURA "initial; p = 100; e = 0.83; repeat 4; stage triaxial undrained; q = 30; stage "
                "triaxial undrained; q = -30; end; check max abs(sig_xx - sig_yy) <= 0");
    assert_true(run->result->outcome.counters.iterations < 4000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_known_values_are_met_in_few_steps_or_many),
        CASE(undrained_cycles_meet_their_known_values),
        CASE(cyclic_mobility_runs_through_zero_pressure),
        CASE(sand_that_flows_is_told_the_remedy),
        CASE(an_impossible_sand_is_refused_with_the_range),
        CASE(noise_below_a_stated_size_is_no_reversal),
        CASE(sanisand_stops_where_it_has_no_rate),
        CASE(stress_cycles_stay_exactly_triaxial),
    };
    return RUN_TESTS(tests);
}
