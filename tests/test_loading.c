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

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(for_is_its_body_written_out_for_each_value),
        CASE(test_each_makes_a_test_of_each_value),
        CASE(zero_strain_restarts_the_strains_and_nothing_else),
    };
    return RUN_TESTS(tests);
}
