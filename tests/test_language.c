/* The path language: what it means, and what it refuses. */
#include "support/runs.h"

#define ELASTIC "material elastic; E = 1000; nu = 0.25; "
#define STAGE "stage uniaxial; eps_zz = 1 %; "

TEST(expressions_have_the_usual_meaning) {
    static const struct {
        const char *text;
        double value;
    } VALUES[] = {
        {"1 + 2 * 3 - 4 / 8", 6.5},
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2^-1", 0.5},
        {"(1 + 2) * -3", -9},
        {"8 / 4 / 2", 1},
        {"sqrt(16) + abs(-1) + log(exp(2))", 7},
        {"sin(30) + cos(60 deg) + tan(45°)", 2},
        {"sin(pi / 6) + cos(0 rad)", 1.5},
        {"tan(pi / 4 * 1 rad + 15)^2 + sin(30 * pi / 180)", 3.5},
        {"1 MPa + 2 bar + 300 Pa", 1200.3},
        {"1 ksi / 1 psi", 1000},
        {"50 % * CELL", 50},
        {"1 h / 1 min", 60},
        {".5e1 − 1.", 4},
    };
    for (int i = 0; i < COUNT(VALUES); i++)
        assert_close(
            value_at(run_path("units kPa; let cell = 100;" ELASTIC
                              "initial; sig_xy = (%s) * %s; stage mixed",
                              VALUES[i].text, strstr(VALUES[i].text, " / 1 ") ? "1 kPa" : "1"),
                     0, "sig_xy"),
            VALUES[i].value, 1e-14);
}

TEST(the_unit_of_the_output_follows_the_file) {
    const Run *suffixed = run_path(
        "material elastic; E = 1 MPa; nu = 0; initial; p = 0; stage uniaxial; sig_zz = 2 kPa");
    assert_close(final(suffixed, "sig_zz"), 2000, 1e-14);
    assert_string_equal(suffixed->study.plan.stress_unit, "Pa");
    assert_null(run_path(ELASTIC "%s", STAGE)->study.plan.stress_unit);
    assert_close(
        final(run_path(
                  "MATERIAL Elastic; e = 1 GPA; NU = 0; Stage UNIAXIAL; EPS_ZZ = 1 %%; UNITS mpa"),
              "sig_zz"),
        10, 1e-14);
}

TEST(initial_states_have_three_spellings) {
    static const char *const SPELLINGS[] = {"p = 60; q = 60", "sig_a = 100; sig_r = 40",
                                            "sig_a = 100; K0 = 0.4",
                                            "sig_xx = -40; sig_yy = -40; sig_zz = -100"};
    for (int i = 0; i < COUNT(SPELLINGS); i++)
        run_path(ELASTIC
                 "initial; %s; e = 0.8; check sig_1 = -40; check sig_3 = -100; check mises = 60; "
                 "stage isotropic; eps_v = 1 %%; check e = 1.8 * exp(-0.01) - 1 within 1e-12",
                 SPELLINGS[i]);
}

TEST(tests_share_what_stands_above_them) {
    const Run *run =
        run_path("let load = 5;" ELASTIC "initial; p = 10; stage isotropic; p += 1; steps = 1;"
                 "test plain; stage uniaxial; sig_zz += load; check eps_zz = 0.005 - 0.0005; check "
                 "p = 11 - 5 / 3;"
                 "test stiffer; let load = 6; material; E = 2000; initial; sig_a = 20; K0 = 1; "
                 "stage uniaxial; sig_zz += load; check eps_zz = 0.003 - 0.00025; check sig_r = 21;"
                 "test \"another law\"; material von-mises; K = 1; G = 1; sigma_y = 1; check "
                 "yield_stress = 1");
    assert_int_equal(run->study.finished, 3);
    assert_string_equal(run->test->name, "another law");
}

TEST(includes_are_relative_to_the_file_that_holds_them) {
    shell_to(0, "mkdir -p sub/deep");
    write_path("sub/first.path", "include \"deep/second.path\"; nu = 0");
    write_path("sub/deep/second.path", "title \"inner\"; material elastic; E = 500");
    const Run *run = run_path(
        "title \"a \"\"b\"\" # \\c\" # comment; include \"sub/first.path\"; %s check sig_zz = 5",
        STAGE);
    assert_string_equal(run->study.plan.title, "a \"b\" # \\c");
}

TEST(a_list_goes_on_after_a_comma) {
    assert_int_equal(run_path(ELASTIC "output; columns = p, # first; q,; u;%s", STAGE)
                         ->test->output.column_count,
                     3);
    assert_refused("test.path:7:2: `wrong` is no statement",
                   ELASTIC "output; columns = p,; q; wrong");
}

TEST(any_encoding_and_line_end_is_read) {
    write_path("plain.path", "title \"Grès à 20 °C\";" ELASTIC STAGE "check sig_zz = 10");
    static const char *const FILTERS[] = {"iconv -t UTF-16",
                                          "iconv -t UTF-16BE",
                                          "iconv -t UTF-32",
                                          "iconv -t CP1252",
                                          "tr '\\n' '\\r'",
                                          "sed 's/$/\\r/'",
                                          "sed '1s/^/\\xEF\\xBB\\xBF/'"};
    for (int i = 0; i < COUNT(FILTERS); i++) {
        shell_to(0, "LC_ALL=C.UTF-8 %s <plain.path >saved.path", FILTERS[i]);
        assert_string_equal(run_path("include \"saved.path\"")->study.plan.title, "Grès à 20 °C");
    }
}

TEST(bad_input_names_its_place_cause_and_remedy) {
    static const char *const BAD[][2] = {
        {SOIL "phi = 30; c = 1,5;" STAGE,
         "test.path:5:7: a comma is no decimal mark or thousands separator here; write 1.5\n "
         "    c = 1,5\n          ^"},
        {SOIL "phy = 30;" STAGE,
         "test.path:4:2: mohr-coulomb has no parameter `phy`; did you mean `phi`?"},
        {SOIL "c = 0; phi = 30 kPa;" STAGE, "5:11: this stress has a unit"},
        {"units kPa;" SOIL "c = 0; phi = 30 kPa;" STAGE,
         "6:8: this is a stress, where an angle is needed"},
        {"material elastic; E = 1; nu = 0.5;" STAGE,
         "3:7: nu = 0.5 is out of range: it must be in (-1, 0.5)"},
        {SAND "psi = 31;" STAGE, "6:8: psi = 31 is above phi = 30"},
        {SAND "phi = 31;" STAGE, "6:2: `phi` is given twice, first on line 4"},
        {SOIL "c = 1;" STAGE, "1:1: mohr-coulomb needs `phi`"},
        {SAND "K = 5;" STAGE, "not a mix"},
        {SAND "c_res = 5;" STAGE, "c_res has no effect without H_c"},
        {SAND "p_ref = 5;" STAGE, "p_ref has no effect without m"},
        {SAND "initial; p = 10; q = 100;" STAGE, "is outside the yield surface, by 56.0128"},
        {SAND "initial; p = 10; sig_a = 5;" STAGE, "`sig_a` conflicts with `p` on line 7"},
        {SAND "initial; sig_a = 5;" STAGE, "sig_a goes with sig_r or K0"},
        {SAND "initial; pc = 5;" STAGE, "`initial` cannot set `pc` for mohr-coulomb"},
        {SAND STAGE "initial; p = 5", "cannot reset the state"},
        {SAND STAGE "material; c = 5", "cannot change along the path"},
        {SAND "stage triaxial drained; eps_a += 20", "did you mean `20 %`?"},
        {SAND "stage triaxial drained; eps_a += 5 %; until eps_v >= 2", "did you mean `2 %`?"},
        {SAND "stage triaxial; eps_a = 1 %", "the kinds are isotropic, triaxial drained"},
        {SAND "stage triaxial drained", "drives nothing; add a line for eps_a, q or sig_a"},
        {SAND "stage triaxial drained; eps_a = 1 %; q = 5",
         "8:2: this condition doubles those before it"},
        {SAND "stage oedometer; sig_xx = 5", "`stage oedometer` holds eps_xx and eps_yy"},
        {SAND "stage mixed; sig_xx = 5; eps_xx = 0", "doubles those before it in xx"},
        {SAND "stage mixed; p = 5", "2 more conditions are needed: the directions xx yy zz"},
        {SAND "stage mixed; mises = 5", "only what is linear"},
        {SAND "stage mixed; sig_xx * sig_yy = 5", "only what is linear"},
        {SAND "stage mixed; sig_xx = sig_zz", "keep all quantities on the left"},
        {SAND STAGE "step = 5", "did you mean `steps`?"},
        {SAND STAGE "steps = 2.5", "whole number"},
        {SAND STAGE "steps = 5; steps = 6", "given twice"},
        {SAND STAGE "until q = 5", "write >= or <="},
        {SAND STAGE "check q = 1; steps = 5", "outside any block"},
        {SAND STAGE "chek q = 1", "did you mean `check`?"},
        {SAND STAGE "check eps_b = 1", "did you mean `eps_"},
        {SAND STAGE "check e = 1", "give `e` in `initial`"},
        {"units kPa;" SAND STAGE "check q = 1 %", "where a stress is needed"},
        {SAND STAGE "check q = 1 kPa",
         "this stress has a unit, but the one at test.path:2 has none"},
        {SAND "repeat 2;" STAGE, "has no `end`"},
        {SAND STAGE "end", "closes no `repeat`"},
        {SAND "let a = 1 / 0;" STAGE, "no finite value"},
        {SAND "let a = 1e999;" STAGE, "no finite value"},
        {SAND "let a = b; let b = 1;" STAGE, "set only later"},
        {SAND "let a = 1; let A = 2;" STAGE, "already set"},
        {SAND "let q = 1;" STAGE "check q = 1", "both a quantity and the `let`"},
        {SAND "let a = 1; initial; p = a; test t; let a = 2;" STAGE, "would not follow this value"},
        {SAND "let a = (1 + 2) kPa;" STAGE, "only right after a number"},
        {SAND "let a = tan(pi / 4 + 30 / 2);" STAGE, "mixes pi with angles in degrees"},
        {SAND "let f = 30 deg; let a = sin(f * pi / 180);" STAGE, "mixes pi"},
        {SAND "psi = pi / 18;" STAGE, "mixes pi"},
        {SAND STAGE "check q = 50 within 5", "a relative tolerance of 5 is 500 %"},
        {SAND "title \"open", "no closing quote"},
        {SAND "test a;" STAGE "test A;" STAGE, "already a test"},
        {SAND "test ../a;" STAGE, "no slash"},
        {SAND "output; columns = q, q;" STAGE, "listed twice"},
        {SAND "solver; acuracy = 1e-3;" STAGE, "did you mean `accuracy`?"},
        {SAND "solver; accuracy = 0;" STAGE, "out of range"},
        {"units kPa; units MPa;" SAND STAGE, "already kPa"},
        {"material mohr_coulomb;" STAGE, "did you mean `mohr-coulomb`?"},
        {SAND, "there is no stage"},
        {"", "there is no material"},
    };
    for (int i = 0; i < COUNT(BAD); i++)
        assert_refused(BAD[i][1], "%s", BAD[i][0]);
}

static const char *repeated(const char *text, int times) {
    char *all = scratch_memory(strlen(text) * (size_t)times + 1), *end = all;
    for (int i = 0; i < times; i++)
        end = stpcpy(end, text);
    return all;
}

TEST(every_limit_refuses_what_is_past_it) {
    assert_refused("nested more than 64", "let a = %s1", repeated("(", 5000));
    assert_refused("nested more than 64", "let a = %s1", repeated("-", 5000));
    assert_refused("more than 400 parts", SAND "stage mixed; check q%s = 0", repeated(" + q", 300));
    assert_refused("longer than the limit", "let a = 1%s", repeated(" ", 30000));
    assert_refused("nested more than 32", SAND "%s", repeated("repeat 1;", 40));
    assert_refused("above the limit of 100000000",
                   SAND "repeat 1e8; repeat 1e8; repeat 1e8; stage mixed; end; end; end");
    assert_refused("limit of 100000000", SAND "stage mixed; steps = 1e12");
    assert_refused("more than 200000 lines", "%s", repeated("initial;", 200001));
    write_path("loop.path", "include \"./loop.path\"");
    assert_refused("this include is a cycle", "include \"loop.path\"");
    for (int i = 0; i < 20; i++)
        write_path(text_of("%d.path", i),
                   text_of("include \"%d.path\"; include \"%d.path\"", i + 1, i + 1));
    write_file("20.path", "");
    assert_refused("nested more than 16", "include \"0.path\"");
    assert_refused("more than 1000 includes", "include \"6.path\"");
    assert_refused("larger than the limit of 4 MiB", "include \"/dev/zero\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(expressions_have_the_usual_meaning),
        CASE(the_unit_of_the_output_follows_the_file),
        CASE(initial_states_have_three_spellings),
        CASE(tests_share_what_stands_above_them),
        CASE(includes_are_relative_to_the_file_that_holds_them),
        CASE(a_list_goes_on_after_a_comma),
        CASE(any_encoding_and_line_end_is_read),
        CASE(bad_input_names_its_place_cause_and_remedy),
        CASE(every_limit_refuses_what_is_past_it),
    };
    return RUN_TESTS(tests);
}
