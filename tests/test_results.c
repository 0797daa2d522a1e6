/* Results on disk: a set is replaced whole, or not at all. */
#include "os/staging.h"
#include "support/runs.h"

TEST(an_input_is_never_overwritten) {
    write_file("lab.csv", "strain\n0\n0.01\n");
    write_path("lab.path", SAND "data \"lab.csv\"; stage uniaxial; eps_zz = column 1");
    assert_contains(shell_to(2, "matpoint -o . lab.path").err, "would be overwritten");
    shell_to(2, "matpoint --junit lab.path lab.path");
    assert_string_equal(read_file("lab.csv"), "strain\n0\n0.01\n");
}

TEST(a_full_disk_is_exit_4_and_keeps_earlier_results) {
    write_path("a.path", TRIAXIAL);
    shell_to(0, "matpoint -o kept a.path && cp -r kept before");
    assert_contains(shell_to(4, "ulimit -f 8; matpoint -o kept --set c=1 a.path").err,
                    "cannot write kept/a.csv");
    shell_to(4, "matpoint -o kept --csv - a.path >/dev/full");
    shell_to(4, "matpoint -o a.path/inside a.path");
    shell_to(0, "diff -r kept before");
}

TEST(an_interrupted_run_leaves_earlier_results) {
    write_path("long.path", TRIAXIAL "steps = 1e8; output; every = 1e6");
    assert_int_equal(
        shell("mkdir stay; echo old >stay/long.csv; matpoint -o stay long.path & until ls -A stay "
              "| grep -q part; do sleep 0.01; done; kill -TERM $!; wait $!")
            .status,
        128 + 15);
    assert_string_equal(shell_to(0, "ls -A stay; cat stay/long.csv").out, "long.csv\nold\n");
}

TEST(a_picture_that_cannot_be_written_keeps_the_whole_earlier_set) {
    write_path("a.path", TRIAXIAL "steps = 2");
    shell_to(0, "matpoint -o whole a.path && cp -r whole then");
    assert_contains(shell_to(4, "ulimit -f 16; matpoint -o whole --set c=1 a.path").err,
                    "cannot write whole/a.png");
    shell_to(0, "diff -r whole then");
}

TEST(a_replacement_that_fails_halfway_is_taken_back) {
    Staging staging;
    int failed;
    shell_to(0, "mkdir half && echo old >half/a && echo old >half/c");
    assert_true(staging_open(&staging, "half"));
    shell_to(0, "echo new | tee %s/a >%s/b", staging.path, staging.path);
    assert_false(staging_replace(
        &staging, (Replacement[]){{"a", true}, {"b", true}, {"c", false}, {"absent", true}}, 4,
        &failed));
    staging_close(&staging);
    assert_int_equal(failed, 3);
    assert_string_equal(shell_to(0, "cd half; ls -A; cat *").out, "a\nc\nold\nold\n");
}

TEST(what_a_killed_run_left_is_cleared_and_a_live_run_is_spared) {
    write_path("long.path", TRIAXIAL "steps = 1e8; output; every = 1e6");
    write_path("a.path", TRIAXIAL);
    assert_string_equal(
        shell_to(0,
                 "mkdir k; touch k/.a.csv.4194303.part; matpoint -o k long.path & until ls -A k | "
                 "grep -q part-; do sleep 0.01; done; matpoint -q --no-plot -o k a.path; ls -A k | "
                 "grep -c part; kill -KILL $!; wait; matpoint -q --no-plot -o k a.path; ls -A k")
            .out,
        "1\na.csv\na.gp\na.json\n");
}

TEST(runs_into_one_folder_leave_one_whole_set) {
    write_path("a.path",
               TRIAXIAL "steps = 1; output; columns = cohesion; test a; test b; test c; test d");
    shell_to(0,
             "for n in $(seq 10); do for c in 1 2 3 4; do matpoint -q --no-plot -o race --set c=$c "
             "a.path & done; wait; test $(cat race/a.?.csv | sort -u | wc -l) = 2 || exit; done");
}

static const char *files_after(const char *path, const char *options) {
    write_path("a.path", text_of("%s%s", TRIAXIAL, path));
    return shell_to(0, "matpoint -q -o set %s a.path && cd set && echo *", options).out;
}

TEST(files_of_the_earlier_set_go_with_it) {
    shell_to(0, "mkdir set && echo mine >set/a.pdf");
    assert_string_equal(
        files_after("repeat 2; stage isotropic; p += 1; end; output; columns = q; test x; test y",
                    ""),
        "a.cycles.csv a.gp a.json a.pdf a.png a.x.csv a.x.plot.dat a.y.csv a.y.plot.dat\n");
    assert_string_equal(files_after("", "--format svg"), "a.csv a.gp a.json a.pdf a.svg\n");
    assert_string_equal(files_after("", ""), "a.csv a.gp a.json a.pdf a.png a.svg\n");
    assert_string_equal(files_after("", "--no-plot --sweep c=1:9:30"),
                        "a.csv a.json a.pdf a.sweep.csv\n");
    assert_string_equal(files_after("", ""), "a.csv a.gp a.json a.pdf a.png a.sweep.csv\n");
    assert_string_equal(files_after("check file \"set/a.csv\"", "--no-plot --csv - >/dev/null"),
                        "a.csv a.gp a.json a.pdf a.plot.dat a.sweep.csv\n");
}

/* Where the folder would go stands a file, which stops root too. */
TEST(a_table_on_standard_output_needs_no_folder) {
    write_path("a.path", TRIAXIAL "steps = 1; output; columns = eps_a");
    const Shell result =
        shell_to(0, "mkdir shut && cd shut && touch results && matpoint --csv - ../a.path");
    assert_string_equal(result.out, "eps_a\n0\n0.02\n");
    assert_contains(result.err, "only the table is written");
    shell_to(4, "matpoint --csv - -o shut/results a.path");
}

TEST(a_name_that_is_not_utf8_gets_its_picture) {
    write_path("gr\xE8s.path", TRIAXIAL);
    assert_string_equal(shell_to(0, "matpoint -o 'd\xE9j\xE0' gr?s.path && rm d?j?/*.png && "
                                    "gnuplot d?j?/*.gp && test -s d?j?/gr?s.png")
                            .err,
                        "");
}

TEST(junit_has_a_class_for_each_file_and_its_reasons_as_text) {
    write_path("one.path", TRIAXIAL "check q = 1");
    write_path("two.path", TRIAXIAL "test dense");
    write_path("still.path", SAND "stage mixed");
    shell_to(1, "matpoint --no-plot --junit j.xml one.path two.path");
    assert_contains(read_file("j.xml"), "classname=\"one\"");
    assert_contains(read_file("j.xml"), "classname=\"two.dense\"");
    assert_contains(read_file("j.xml"), "allowed 1e-06</failure>");
    assert_contains(shell_to(1, "matpoint --check-law --junit j.xml still.path").out,
                    "FAILED tangent");
    assert_contains(read_file("j.xml"), "strains the material</failure>");
}

TEST(setup_waits_for_the_package_lock) {
    write_file("apt-get", "#!/bin/sh\necho \"$@\" >>calls\n[ -e free ] && exit 0\ntouch free\necho "
                          "'E: Could not get lock /var/lib/apt/lists/lock' >&2\nexit 100\n");
    write_file("sudo", "#!/bin/sh\nexec \"$@\"\n");
    shell_to(0, "chmod +x apt-get sudo; CC=no-such-cc PATH=$PWD:$PATH sh '%s' install build",
             source_file(".ci/packages"));
    assert_contains(read_file("calls"),
                    "update -qq\nupdate -qq\n-o DPkg::Lock::Timeout=600 install");
}

TEST(the_results_of_a_file_with_a_like_name_are_left_alone) {
    write_path("a.path", TRIAXIAL);
    write_path("a.cycles.path", TRIAXIAL);
    shell_to(
        0,
        "for f in a.cycles a a; do matpoint --no-plot -o o $f.path; done; test -e o/a.cycles.csv");
    assert_contains(shell_to(2, "matpoint -o o --junit ./o/a.json a.path").err, "two results");
}

TEST(a_sweep_passes_on_the_warnings_of_its_runs) {
    write_path("a.path", "material elastic; E = 50; nu = 0; stage uniaxial; sig_zz = 20");
    assert_contains(shell_to(0, "matpoint --csv - --sweep nu=0,0.1 a.path").out,
                    "Young's modulus is only");
}

TEST(each_stage_has_its_own_misfit_before_a_fit) {
    write_file("d.csv", "eps,a,b\n0,0,0\n0.01,1,3\n");
    write_path("a.path", "material elastic; E = fit 100 in 10 .. 1000; nu = 0; data \"d.csv\"; "
                         "stage uniaxial; eps_zz = column 1; compare sig_zz = column 2;"
                         "stage uniaxial; eps_zz = column 1; compare sig_zz = column 3");
    assert_string_equal(
        shell_to(0, "matpoint --no-plot a.path | grep -o 'the fit [0-9.e-]* %%' | uniq | wc -l")
            .out,
        "2\n");
}

TEST(a_law_is_checked_on_a_path_that_ends_early) {
    write_path("a.path",
               "material von-mises; E = 2e5; nu = 0.3; sigma_y = 200; repeat 10000; until epsp_eq "
               ">= 5 %; stage uniaxial; eps_zz = 1 %; stage uniaxial; eps_zz = 0; end");
    assert_contains(shell_to(0, "matpoint --check-law a.path").out, "ok     tangent");
}

TEST(a_reader_that_leaves_early_is_no_news) {
    write_path("a.path", TRIAXIAL "steps = 1e5");
    const Shell result = shell("matpoint --no-plot --csv - a.path | head -1");
    assert_string_equal(result.err, "");
    assert_contains(result.out, "eps_a");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_input_is_never_overwritten),
        CASE(a_full_disk_is_exit_4_and_keeps_earlier_results),
        CASE(an_interrupted_run_leaves_earlier_results),
        CASE(a_picture_that_cannot_be_written_keeps_the_whole_earlier_set),
        CASE(a_replacement_that_fails_halfway_is_taken_back),
        CASE(what_a_killed_run_left_is_cleared_and_a_live_run_is_spared),
        CASE(runs_into_one_folder_leave_one_whole_set),
        CASE(files_of_the_earlier_set_go_with_it),
        CASE(a_table_on_standard_output_needs_no_folder),
        CASE(a_name_that_is_not_utf8_gets_its_picture),
        CASE(junit_has_a_class_for_each_file_and_its_reasons_as_text),
        CASE(setup_waits_for_the_package_lock),
        CASE(the_results_of_a_file_with_a_like_name_are_left_alone),
        CASE(a_sweep_passes_on_the_warnings_of_its_runs),
        CASE(each_stage_has_its_own_misfit_before_a_fit),
        CASE(a_law_is_checked_on_a_path_that_ends_early),
        CASE(a_reader_that_leaves_early_is_no_news),
    };
    return RUN_TESTS(tests);
}
