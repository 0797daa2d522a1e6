/* What the script of a picture draws of measurements and of bands. */
#include "support/runs.h"

#define RECORD "eps,q\n0,0\n0.01,110\n0.02,190\n0.03,310\n0.04,390\n"
#define REPLAY                                                                                     \
    "nu = 0.25; data \"d.csv\"; initial; p = 100; stage triaxial drained; eps_a = column "         \
    "\"eps\"; "                                                                                    \
    "compare q = column \"q\"; "

static const char *script_of(const char *modulus) {
    write_file("d.csv", RECORD);
    write_path("a.path", text_of("units kPa; material elastic; E = %s;" REPLAY, modulus));
    shell_to(0, "matpoint -q a.path && test -s results/a.png");
    return read_file("results/a.gp");
}

typedef struct {
    double x[32], y[32];
    int count;
} Points;

static Points points_of(const char *script, const char *block) {
    const char *head = text_of("$%s << END\n", block);
    assert_contains(script, head);
    Points points = {.count = 0};
    char *at = strstr(script, head) + strlen(head);
    for (; *at != '\n' && *at != 'E' && points.count < COUNT(points.x); at++, points.count++) {
        points.x[points.count] = strtod(at, &at);
        points.y[points.count] = strtod(at + 1, &at);
    }
    return points;
}

TEST(every_panel_has_the_measurements_that_follow_from_the_file) {
    const char *script = script_of("5000");
    const Points curve = points_of(script, "measured_1_1"),
                 path = points_of(script, "measured_3_1");
    assert_int_equal(curve.count, 5);
    assert_near(curve.x[3], 3, 1e-6);
    assert_near(curve.y[3], 310, 1e-6);
    assert_near(path.x[4], 100 + 390.0 / 3, 1e-4);
    assert_near(path.y[4], 390, 1e-6);
    assert_null(strstr(script, "$measured_2_1"));
    assert_null(strstr(script, "$band"));
}

TEST(measurements_are_grey_and_the_model_has_a_colour) {
    const char *script = script_of("5000");
    assert_contains(script, "$measured_1_1 using 1:2 with points ls MEASURED pt symbol(1),");
    assert_contains(script, "with lines ls MODEL lc rgb colour(1)");
}

TEST(the_runs_of_a_sweep_share_the_symbol_of_their_measurement) {
    script_of("5000");
    shell_to(0, "matpoint -q a.path --sweep E=5000,9000");
    assert_contains(read_file("results/a.gp"),
                    "$measured_1_2 using 1:2 with points ls MEASURED pt symbol(1)");
}

TEST(the_band_is_that_of_the_fit) {
    const Points band = points_of(script_of("fit 5000"), "band_1_1");
    const Run *run = run_path("units kPa; material elastic; E = fit 5000;" REPLAY);
    const double *half = study_band(&run->study, run->test->comparisons);
    assert_int_equal(band.count, 10);
    for (int row = 0; row < 5; row++) {
        const double computed = run->study.fit.value[0] * 0.01 * row;
        assert_true(half[row] > 1);
        assert_near(band.x[row], row, 1e-6);
        assert_near(band.y[row], computed + half[row], 0.01);
        assert_near(band.y[9 - row], computed - half[row], 0.01);
    }
    shell_to(0, "for f in svg pdf; do matpoint -q --format $f a.path && test -s results/a.$f || "
                "exit 1; done; grep -q '90 %% band' results/a.svg");
}

TEST(an_axis_starts_at_zero_unless_a_measurement_is_below_it) {
    assert_contains(script_of("5000"), "set xrange [0:*]; set yrange [0:*]");
    write_file("d.csv", "eps,q\n0,0\n0.01,-50\n0.02,190\n");
    shell_to(0, "matpoint -q a.path");
    assert_null(strstr(read_file("results/a.gp"), "set yrange [0:*]"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_panel_has_the_measurements_that_follow_from_the_file),
        CASE(measurements_are_grey_and_the_model_has_a_colour),
        CASE(the_runs_of_a_sweep_share_the_symbol_of_their_measurement),
        CASE(the_band_is_that_of_the_fit),
        CASE(an_axis_starts_at_zero_unless_a_measurement_is_below_it),
    };
    return RUN_TESTS(tests);
}
