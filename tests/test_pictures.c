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

typedef struct {
    double x, y, size;
    int letters;
} Tick;

/* The next text of an SVG picture that is a number. Returns its end, or NULL. */
static const char *next_tick(const char *at, Tick *tick) {
    for (const char *const head = "<g transform=\"translate("; (at = strstr(at, head));) {
        char *end;
        tick->x = strtod(at + strlen(head), &end);
        tick->y = strtod(end + 1, NULL);
        const char *size = strstr(end, "font-size=\""), *text = strstr(end, "<text>");
        if (!size || !text)
            break;
        tick->size = strtod(strchr(size, '"') + 1, NULL);
        while (*text == '<')
            text = strchr(text, '>') + 1;
        strtod(text, &end);
        tick->letters = (int)(end - text);
        at = end;
        if (end > text && *end == '<')
            return at;
    }
    return NULL;
}

/* A digit of a wide font takes 0.64 of its size, and one more must fit between two labels. */
static void assert_ticks_apart(const char *svg, int least) {
    Tick last = {.x = NAN, .y = NAN}, tick;
    int across = 0;
    for (const char *at = svg; (at = next_tick(at, &tick)); last = tick) {
        if (tick.y == last.y) {
            across++;
            assert_true(fabs(tick.x - last.x) >=
                        0.64 * tick.size * (1 + 0.5 * (tick.letters + last.letters)));
        }
        if (tick.x == last.x)
            assert_true(fabs(tick.y - last.y) >= tick.size);
    }
    assert_true(across >= least);
}

/* With its pictures as plain SVG. */
static const char *report_of(const char *path) {
    write_path("a.path", path);
    shell_to(0, "matpoint -q --report a.path");
    shell_to(0, "sed 's/%%3C/</g; s/%%3E/>/g; s/%%22/\"/g' results/a.html >plain.html");
    return read_file("plain.html");
}

TEST(the_labels_of_ticks_stay_apart) {
    for (int power = -5; power <= 6; power += power < 0 ? 5 : 3)
        assert_ticks_apart(report_of(text_of("material elastic; E = 2e%d; nu = 0.25; initial; "
                                             "p = 1e%d; stage triaxial drained; q = 24e%d",
                                             power + 3, power, power)),
                           6);
}

TEST(the_labels_of_many_decades_stay_apart) {
    assert_ticks_apart(report_of("material elastic; E = 1e9; nu = 0.25; initial; p = 1e-6; "
                                 "stage oedometer; sig_a = 1e6; plot eps_a against log p; plot q "
                                 "against log p; plot p against log sig_a"),
                       2);
}

TEST(a_script_can_be_loaded_twice_or_piped_and_says_nothing) {
    script_of("5000");
    shell_to(
        0,
        "cd results && mv a.png first.png && gnuplot -e \"load 'a.gp'; reset; load 'a.gp'\" 2>said "
        "&& cmp a.png first.png && rm a.png && gnuplot <a.gp 2>>said && test -s a.png && "
        "test ! -s said");
}

/* Where the axes of the picture's panel end, as gnuplot has drawn them. */
static double end_of_x(int panel) {
    shell_to(0, "gnuplot results/a.gp -e \"set print 'axes'; print AXES[%d]\"", panel);
    return strtod(strchr(read_file("axes"), ':') + 1, NULL);
}

TEST(a_yield_surface_sets_the_axes_only_without_measurements) {
    const char *clay = "material cam-clay; lambda = 0.2; kappa = 0.02; M = 1.2; nu = 0.25; %s "
                       "initial; p = 100; e = 1; OCR = 10; stage triaxial drained; %s";
    write_file("d.csv", RECORD);
    report_of(text_of(clay, "", "eps_a = 0.04"));
    assert_true(end_of_x(3) >= 1000);
    report_of(text_of(clay, "data \"d.csv\";", "eps_a = column \"eps\"; compare q = column \"q\""));
    assert_true(end_of_x(3) <= 400);
    assert_contains(read_file("results/a.gp"), "$surface_3_1 using");
}

TEST(each_branch_of_a_band_has_an_edge_and_none_is_cut_off) {
    assert_null(strstr(script_of("fit 5000"), "with lines ls EDGE"));
    write_file("d.csv",
               "s,eps\n10,0\n100,0.012\n400,0.03\n100,0.02\n10,0.004\n100,0.01\n400,0.04\n");
    report_of(
        "units kPa; material elastic; E = fit 1e4; nu = 0.25; data \"d.csv\"; initial; p = 10; "
        "stage oedometer; sig_a = column \"s\"; compare eps_a = column \"eps\"");
    const char *script = read_file("results/a.gp");
    assert_contains(script, "$band_1_1 using 1:2 with lines ls EDGE");
    assert_true(points_of(script, "band_1_1").y[5] < 0);
    assert_contains(script, "set yrange [*:*] reverse");
}

/* Of so many rocks; the first is unconfined. */
static const char *report_of_strengths(int count) {
    const char *table = "s3,s1\n";
    for (int i = 0; i < count; i++)
        table = text_of("%s%d,%d\n", table, i, 100 + 2 * i);
    write_file("d.csv", table);
    char *page = (char *)report_of(
        "units MPa; material elastic; E = 1e4; nu = 0.25; test each row \"d.csv\"; initial; "
        "p = entry \"s3\"; stage triaxial drained; eps_a = 1 %; compare max sig_a = entry \"s1\"");
    *strstr(page, "Signature") = '\0';
    return page;
}

TEST(single_values_have_colours_only_with_a_key) {
    const char *second_colour = "rgb(213,  94,   0)";
    assert_contains(report_of_strengths(3), second_colour);
    const char *page = report_of_strengths(13);
    assert_null(strstr(page, second_colour));
    assert_contains(page, "computed = measured");
}

TEST(an_unconfined_test_starts_at_zero_in_the_columns_of_the_others) {
    const char *page = report_of_strengths(9);
    assert_null(strstr(page, "stress, MPa"));
    assert_contains(page, ">0 to 8<td class=\"plain\">0 to 8<");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_panel_has_the_measurements_that_follow_from_the_file),
        CASE(measurements_are_grey_and_the_model_has_a_colour),
        CASE(the_runs_of_a_sweep_share_the_symbol_of_their_measurement),
        CASE(the_band_is_that_of_the_fit),
        CASE(an_axis_starts_at_zero_unless_a_measurement_is_below_it),
        CASE(the_labels_of_ticks_stay_apart),
        CASE(the_labels_of_many_decades_stay_apart),
        CASE(a_script_can_be_loaded_twice_or_piped_and_says_nothing),
        CASE(a_yield_surface_sets_the_axes_only_without_measurements),
        CASE(each_branch_of_a_band_has_an_edge_and_none_is_cut_off),
        CASE(single_values_have_colours_only_with_a_key),
        CASE(an_unconfined_test_starts_at_zero_in_the_columns_of_the_others),
    };
    return RUN_TESTS(tests);
}
