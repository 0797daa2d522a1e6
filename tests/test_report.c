/* The HTML report, as the text that its reader sees. */
#include "report/html.h"
#include "support/overlaid.h"

static bool draw_nothing(void *context, int test, FILE *svg) {
    (void)context, (void)test, (void)svg;
    return false;
}

/* A cell begins with a bar, and other markup is dropped. */
static const char *text_in(const char *from, const char *to) {
    char *text = scratch_memory((size_t)(to - from) + 1), *out = text;
    for (const char *at = from; at < to; at++) {
        if (starts_with(at, "<td"))
            *out++ = '|';
        if (*at == '<')
            at += strcspn(at, ">");
        else
            *out++ = *at;
    }
    REQUIRE(!strstr(text, "nan") && !strstr(text, "inf "), "no number in:\n%s", text);
    return text;
}

typedef struct {
    const char *first, *rest;
} Pages;

static Pages pages_of(const Study *study) {
    FILE *file = fopen("a.html", "we");
    REQUIRE(file, "cannot write");
    html_study(file, study, &(Illustrator){NULL, draw_nothing});
    fclose(file);
    const char *html = read_file("a.html"), *body = strstr(html, "<body>"),
               *end = strstr(html, "Signature");
    REQUIRE(body && end, "no first page");
    return (Pages){text_in(body, end), text_in(end, end + strlen(end))};
}

#define RECORD "eps,q\n0,0\n0.002,100\n0.004,200\n0.01,200\n0.02,200\n"
#define REPLAY                                                                                     \
    "data \"d.csv\"; initial; p = 100; stage triaxial drained; eps_a = column 1; "                 \
    "compare q = column 2; "

TEST(the_first_page_has_fixed_and_fitted_values_beside_their_ranges) {
    write_file("d.csv", RECORD);
    const char *page = pages_of(overlaid("units kPa;" SOIL "c = 0; phi = fit 25;" REPLAY)).first;
    assert_contains(page, "Parameters of mohr-coulomb");
    assert_contains(page, "|nu|0.3||0 to 0.499|fixed\n");
    assert_contains(page, "|E|50000|kPa|0.2 to 500000 MPa|fixed\n");
    assert_contains(page, "|phi|30.0");
    assert_contains(page, "|10 to 62°|tests\n");
    assert_contains(page, "|the test|100|100|0.0|50000 / 50000|30.0 / 30.0|close\n");
    assert_contains(page, "Misfit is the typical");
}

TEST(only_a_value_that_is_given_can_be_unusual) {
    const char *stage = "initial; p = 100; e = 0.8; stage triaxial drained; eps_a = 1 %";
    const char *page = pages_of(overlaid(HOCHSTETTEN "%s", stage)).first;
    assert_contains(page, "|hs|1000|MPa|");
    assert_null(strstr(page, "outside"));
    page = pages_of(overlaid("units kPa;" SOIL "c = 0; phi = 70; %s", stage)).first;
    assert_contains(page, "|phi|70|°|outside 10 to 62°|fixed");
    assert_contains(page, "Read the warning");
}

TEST(a_large_misfit_does_not_read_as_good) {
    write_file("d.csv", RECORD);
    const char *page = pages_of(overlaid("units kPa;" SOIL "c = 0; phi = 20;" REPLAY)).first;
    assert_contains(page, "Do not rely on this set");
    assert_contains(page, "|30.0 / 20.0|poor\n");
}

TEST(many_tests_share_a_row_on_the_first_page) {
    const char *rows = "cell,peak\n";
    for (int i = 1; i <= 9; i++)
        rows = text_of("%s%d,%d\n", rows, 100 * i, 200 * i + 3);
    write_file("f.csv", rows);
    const Pages pages =
        pages_of(overlaid("units kPa;" SOIL "c = 0; phi = 30; test each row \"f.csv\"; "
                          "initial; p = entry 1; stage triaxial drained; eps_a = 5 %%; "
                          "compare max q = entry 2"));
    assert_contains(pages.first,
                    "|9 tests|100 to 900|100 to 900|0.2|203 to 1803200 to 1800Δ 3.00|9 close");
    assert_contains(pages.rest, "|line-10|900|900|0.2|1803 / 1800|close");
}

TEST(a_stopped_test_has_no_misfit_and_says_why) {
    write_file("d.csv", RECORD);
    const Pages pages =
        pages_of(overlaid("units kPa;" SOIL "c = 0; phi = 20; data \"d.csv\"; initial; "
                          "p = 100; stage triaxial drained; q = column 2; "
                          "compare eps_a = column 1"));
    assert_contains(pages.first, "|the test|100|100|none|stopped");
    assert_contains(pages.rest, "103.96");
}

TEST(a_umat_shows_its_properties) {
    write_file("d.csv", "eps,sig\n0,0\n0.001,210\n0.0015,315\n");
    const char *page =
        pages_of(overlaid("units MPa; let young = fit 1.5e5 in 1e5 .. 3e5; material umat \"%s\"; "
                          "props = young, 0.3, 400, 5000; nstatv = 1; data \"d.csv\"; "
                          "stage uniaxial; eps_zz = column 1; compare sig_zz = column 2",
                          source_file("paths/hardening.f")))
            .first;
    assert_contains(page, "Parameters of umat from hardening.f");
    assert_contains(page, "|props(1)|210000|");
    assert_contains(page, "|props(3)|400|||path file");
}

TEST(the_program_draws_all_tests_and_then_each) {
    write_file("d.csv", RECORD);
    write_path("a.path", "units kPa;" SOIL "c = 0; phi = fit 25; test a;" REPLAY "test b;" REPLAY);
    shell_to(0, "matpoint -q --report a.path");
    assert_string_equal(shell_to(0, "grep '<img' results/a.html | grep -c '90 %%25 band'").out,
                        "3\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_first_page_has_fixed_and_fitted_values_beside_their_ranges),
        CASE(only_a_value_that_is_given_can_be_unusual),
        CASE(a_large_misfit_does_not_read_as_good),
        CASE(many_tests_share_a_row_on_the_first_page),
        CASE(a_stopped_test_has_no_misfit_and_says_why),
        CASE(a_umat_shows_its_properties),
        CASE(the_program_draws_all_tests_and_then_each),
    };
    return RUN_TESTS(tests);
}
