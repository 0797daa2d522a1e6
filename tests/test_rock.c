/* Hoek-Brown, against values that were found elsewhere. */
#include "support/runs.h"

#define ROCK                                                                                       \
    "units MPa; material hoek-brown; E = 1000; nu = 0.25; sigma_ci = 50; GSI = 45; mi = 10; "

TEST(the_strengths_are_those_of_the_envelope) {
    assert_close(final(run_path(ROCK "stage uniaxial; eps_zz = -1 %%"), "sig_a"), 2.24130, 3e-6);
    assert_close(final(run_path(ROCK "stage uniaxial; eps_zz = 1 %%"), "sig_zz"), 0.0789635, 3e-6);
    assert_close(final(run_path(ROCK "stage isotropic; eps_v = -1 %%"), "p"), -0.0790727, 3e-6);
    assert_close(
        final(run_path(ROCK "initial; p = 20; stage triaxial drained; eps_a = -5 %%"), "sig_a"),
        3.79993, 3e-6);
    const Run *run = run_path(
        ROCK
        "flow = associated; initial; p = 5; stage triaxial drained; eps_a = 10 %%; steps = 10");
    assert_close(final(run, "sig_a"), 23.5778, 3e-6);
    assert_close((final(run, "eps_v") - value_at(run, 9, "eps_v")) / 0.01, -1.85844, 3e-6);
}

TEST(single_steps_return_to_the_face_the_edges_and_the_apex) {
    static const double STEPS[][3][3] = {
        /* trial, associated, psi = 10 */
        {{30, 12, 2}, {29.6455, 13.2251, 7.25496}, {27.7995, 12.5854, 6.54225}},
        {{30, 3, 2}, {29.4948, 7.19596, 7.19596}, {26.8407, 6.18094, 6.18094}},
        {{25, 24, 1}, {24.9758, 24.9758, 5.49646}, {23.7765, 23.7765, 5.06964}},
        {{-1, -2, -3}, {0.184780, -0.0779098, -0.0779098}, {-0.0790727, -0.0790727, -0.0790727}}};
    static const char *const NAMES[] = {"sig_xx", "sig_yy", "sig_zz"};
    for (int i = 0; i < COUNT(STEPS); i++)
        for (int flow = 1; flow <= 2; flow++) {
            const double *t = STEPS[i][0], lateral = 0.25 * (t[0] + t[1] + t[2]);
            const Run *run = run_path(
                ROCK "%s; solver; accuracy = off; stage mixed; eps_xx = %.17g; eps_yy = %.17g; "
                     "eps_zz = %.17g; steps = 1",
                flow == 1 ? "flow = associated" : "psi = 10", (lateral - 1.25 * t[0]) / 1000,
                (lateral - 1.25 * t[1]) / 1000, (lateral - 1.25 * t[2]) / 1000);
            for (int k = 0; k < 3; k++)
                assert_close(-final(run, NAMES[k]), STEPS[i][flow][k], 5e-6);
        }
}

TEST(a_strength_given_twice_is_refused) {
    assert_refused("either as GSI and mi", ROCK "mb = 2; stage mixed");
    assert_refused("remove psi or flow", ROCK "psi = 2; flow = associated; stage mixed");
}

TEST(the_picture_has_the_envelope) {
    /* Each of its points meets the criterion. */
    write_path("a.path",
               "units MPa; material hoek-brown; E = 5000; nu = 0.25; sigma_ci = 50; mb = 2; s = "
               "0.01; a = 0.5; initial; p = 5; stage triaxial drained; eps_a = 1 %");
    shell_to(
        0,
        "matpoint -q --no-plot a.path && awk -F, '/^END/ { on = 0 } on && NF == 2 { n++; "
        "miss = $2 ^ 2 - 100 * ($1 - $2 / 3) - 25; bad += miss ^ 2 > (0.01 + 1e-4 * $2 ^ 2) ^ 2 } "
        "/^.surface/ { on = 1 } END { exit n < 50 || bad }' results/a.gp");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_strengths_are_those_of_the_envelope),
        CASE(single_steps_return_to_the_face_the_edges_and_the_apex),
        CASE(a_strength_given_twice_is_refused),
        CASE(the_picture_has_the_envelope),
    };
    return RUN_TESTS(tests);
}
