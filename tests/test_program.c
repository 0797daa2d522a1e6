/* The program as a user meets it: files, exit codes, pictures and sweeps. */
#include "support/runs.h"

static int count_lines(const char *text) {
    int count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

TEST(every_example_passes_its_checks_and_is_drawn) {
    const Shell result = shell_to(0, "matpoint -q -o all '%s'/*.path", source_file("paths"));
    assert_string_equal(result.err, "");
    shell_to(0,
             "for f in '%s'/*.path; do n=$(basename \"$f\" .path); test -s all/$n.png && grep -q "
             "'\"passed\": true' all/$n.json && python3 -m json.tool all/$n.json || exit; done; ! "
             "grep -il 'nan\\|inf' all/*.csv",
             source_file("paths"));
}

TEST(the_table_has_the_rows_and_columns_asked_for) {
    write_path("a.path", TRIAXIAL "output; columns = step, q; every = 7; digits = 2");
    const Shell result = shell_to(0, "matpoint --csv - a.path");
    assert_true(starts_with(result.out, "step,q\n0,0\n7,70\n"));
    assert_contains(result.out, "\n98,2.3e+02\n100,2.3e+02\n");
    assert_int_equal(count_lines(result.out), 17);
    assert_contains(result.err, "peak   q = 234.641 kPa");
    assert_true(file_exists("results/a.png"));
}

TEST(set_overrides_a_parameter_or_a_let) {
    write_path("a.path", TRIAXIAL "output; columns = q; every = 100");
    assert_string_equal(
        shell_to(0,
                 "matpoint -q --no-plot --csv - a.path --set c=0 --set 'cell=0.2 MPa' --set psi=5")
            .out,
        "q\n0\n400\n");
    assert_contains(shell_to(2, "matpoint a.path --set cel=5").err, "did you mean `cell`?");
    assert_contains(shell_to(2, "matpoint a.path --set nu=0.7").err,
                    "--set: nu = 0.7 is out of range");
    assert_contains(shell_to(2, "matpoint a.path --set c=1 --set C=2").err, "set twice");
}

TEST(bad_usage_and_bad_input_write_nothing) {
    static const char *const BAD[] = {"",
                                      "--nonsense good.path",
                                      "--format gif good.path",
                                      "-j 0 good.path",
                                      "--csv x good.path",
                                      "--shard 1/2 good.path",
                                      "--sweep c=1,2 --shard 3/2 good.path",
                                      "--sweep c=1:2 good.path",
                                      "--sweep x=1,2 good.path",
                                      "absent.path",
                                      ".",
                                      "good.path bad.path",
                                      "good.path ./good.path",
                                      "late.path"};
    write_path("good.path", TRIAXIAL);
    write_path("bad.path", TRIAXIAL "nonsense");
    write_path(
        "late.path", SAND
        "stage mixed; sig_xy = 1; stage triaxial drained; eps_a = 1 %; check reference ssnv232");
    for (int i = 0; i < COUNT(BAD); i++) {
        assert_true(*shell_to(2, "matpoint -o none/deeper --junit none/j.xml %s", BAD[i]).err);
        REQUIRE(!file_exists("none"), "`%s` left something", BAD[i]);
    }
}

TEST(a_stop_is_exit_3_with_the_rows_so_far) {
    write_path(
        "a.path",
        SAND "initial; p = 100; stage triaxial drained; q = 300; output; columns = q; every = 50");
    assert_contains(shell_to(3, "matpoint --junit j.xml a.path").err, "a.path:8:2: limit load");
    assert_true(starts_with(read_file("results/a.csv"), "q\n0\n150\n234.641016"));
    assert_contains(read_file("results/a.json"), "\"status\": \"stopped\"");
    assert_contains(read_file("j.xml"), "errors=\"1\"");
}

TEST(a_failed_check_shows_both_values) {
    write_path("a.path", TRIAXIAL "check q = 230; check p > 0");
    assert_contains(shell_to(1, "matpoint --no-plot --junit j.xml a.path").out,
                    "got 234.641016151 against 230");
    assert_contains(shell_to(1, "matpoint --no-plot -q a.path").err,
                    "a.path:12: FAILED: check q = 230");
    assert_contains(read_file("j.xml"), "tests=\"3\" failures=\"1\"");
}

TEST(hostile_text_stays_text) {
    static const char *const NAMES[] = {"<touch pwned", "|touch pwned", "`touch pwned`",
                                        "it's @x_y \\", "-a'.system('touch pwned').'"};
    for (int i = 0; i < COUNT(NAMES); i++) {
        write_path(text_of("%s.path", NAMES[i]),
                   text_of("title \"%s \"\"<&>\"; %s test \"%s\"; check q > 0", NAMES[i], TRIAXIAL,
                           NAMES[i]));
        setenv("NAME", NAMES[i], 1);
        assert_string_equal(
            shell_to(0, "matpoint --format svg -o \"$NAME.d\" --junit j.xml -- \"$NAME.path\"").err,
            "");
        shell_to(0, "cd \"./$NAME.d\" && python3 -c 'import json, os, xml.etree.ElementTree as x; "
                    "n = os.environ[\"NAME\"]; title = n + \" \\\"<&>\"\n"
                    "assert json.load(open(n + \".json\"))[\"title\"] == title and "
                    "x.parse(\"../j.xml\").find(\".//testcase\").get(\"classname\") == n\n"
                    "assert title in \"\".join(x.parse(n + \".svg\").getroot().itertext())'");
        assert_string_equal(shell_to(0, "find . -name pwned").out, "");
    }
}

TEST(the_script_runs_from_any_folder_and_gnuplot_is_optional) {
    write_path("a.path", TRIAXIAL);
    assert_contains(
        shell_to(0, "m=$(command -v matpoint); PATH=/nowhere $m -o bare --format pdf a.path").out,
        "gnuplot is not installed");
    assert_string_equal(
        shell_to(0, "mv bare moved; here=$PWD; cd /; gnuplot $here/moved/a.gp && rm "
                    "$here/moved/a.pdf && cd $here/moved && gnuplot a.gp && head -c 4 a.pdf")
            .out,
        "%PDF");
}

TEST(the_lists_of_laws_and_options_are_complete) {
    const char *laws = shell_to(0, "matpoint --laws").out,
               *help = shell_to(0, "matpoint --help").out;
    const char *manual = text_of(
        "%s%s%s%s", read_file(source_file("docs/laws.md")), read_file(source_file("docs/sand.md")),
        read_file(source_file("docs/clay.md")), read_file(source_file("docs/hardening-soil.md")));
    for (const Law *const *law = LAWS; *law; law++)
        for (int i = 0; i < (*law)->parameters.count; i++) {
            assert_contains(laws, (*law)->parameters.entry[i].meaning);
            if (!is_digit(strchr((*law)->parameters.entry[i].name, 0)[-1]))
                assert_contains(manual, text_of("`%s`", (*law)->parameters.entry[i].name));
        }
    const char *page = shell_to(0, "sed 's/\\\\-/-/g' '%s'", source_file("docs/matpoint.1")).out;
    for (const char *option = strstr(help, " --"); option; option = strstr(option + 1, " --")) {
        const char *name = text_of("%.*s", (int)strcspn(option + 1, " ,\n"), option + 1);
        assert_contains(page, name);
        assert_contains(read_file(source_file("docs/command-line.md")), name);
    }
    write_file("help.path",
               text_of("%.*s", (int)(strstr(help, "Exit status") - strstr(help, "  units kPa")),
                       strstr(help, "  units kPa")));
    shell_to(0, "matpoint --no-plot help.path");
}

TEST(a_sweep_has_a_row_for_every_combination_failed_or_not) {
    write_path("a.path",
               "units kPa; let p = 100;" SAND
               "initial; p = p; stage triaxial drained; q = 200; output; columns = q; digits = 6");
    const Shell result =
        shell_to(3, "matpoint a.path --sweep 'p=0.05 MPa,0.1 MPa' --sweep psi=0:40:2");
    assert_contains(result.out, "1 ok, 0 failed a check, 2 refused, 1 stopped early");
    assert_string_equal(shell_to(0, "cut -d, -f1-4 results/a.sweep.csv").out,
                        "set_p,psi,status,q\n50,0,3,134.641\n50,40,2,\n100,0,0,200\n100,40,2,\n");
    assert_true(file_exists("results/a.png"));
}

TEST(a_sweep_is_the_same_for_any_j_and_its_shards_add_up) {
    write_path("a.path", TRIAXIAL "steps = 5");
    static const char SWEEP[] = "matpoint -q a.path --sweep phi=20:40:11 --sweep c=0,5,10";
    shell_to(0, "%s -j 1 -o one && %s -j 5 -o five && diff -r one five", SWEEP, SWEEP);
    assert_int_equal(count_lines(read_file("one/a.sweep.csv")), 34);
    shell_to(0,
             "seq 4 | HOME=$PWD parallel --will-cite %s --no-plot -j 1 --shard {}/4 -o shard-{} && "
             "awk 'FNR > 1 || NR == 1' shard-[1-4]/a.sweep.csv | cmp - one/a.sweep.csv",
             SWEEP);
}

TEST(the_links_of_the_manual_lead_somewhere) {
    shell_to(0, "python3 '%s' links '%s'", source_file("tests/manual.py"), source_file("."));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_example_passes_its_checks_and_is_drawn),
        CASE(the_table_has_the_rows_and_columns_asked_for),
        CASE(set_overrides_a_parameter_or_a_let),
        CASE(bad_usage_and_bad_input_write_nothing),

        CASE(a_stop_is_exit_3_with_the_rows_so_far),
        CASE(a_failed_check_shows_both_values),

        CASE(hostile_text_stays_text),
        CASE(the_script_runs_from_any_folder_and_gnuplot_is_optional),
        CASE(the_lists_of_laws_and_options_are_complete),
        CASE(a_sweep_has_a_row_for_every_combination_failed_or_not),
        CASE(a_sweep_is_the_same_for_any_j_and_its_shards_add_up),
        CASE(the_links_of_the_manual_lead_somewhere),
    };
    return RUN_TESTS(tests);
}
