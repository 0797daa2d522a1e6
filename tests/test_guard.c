/* A user's law that dies, hangs or chatters. */
#include "support/foreign.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

TEST(a_law_that_dies_leaves_a_message_and_its_rows) {
    static const char *const CAUSES[] = {"the law crashed (Segmentation fault)",
                                         "giving up",
                                         "XIT was called",
                                         "the law hung",
                                         "returned NaN",
                                         "raise nstatv",
                                         "PNEWDT"};
    for (int habit = CRASHES; habit <= REFUSES; habit++) {
        const Run *run =
            run_to(STATUS_STOPPED, "%s output; every = 4;" PULL, skew_umat(habit, 0.0055));
        assert_contains(run->message, CAUSES[habit - CRASHES]);
        assert_int_equal(run->row_count, 3);
        assert_near(final(run, "eps_zz"), 0.00525, 0.00026);
    }
    assert_contains(run_to(STATUS_STOPPED, "%s" SKEW_VALUES "stage uniaxial; eps_zz = 60 %%",
                           skew_mfront("Skew"))
                        ->message,
                    "strain out of bounds");
}

TEST(more_rows_than_the_mailbox_holds_all_arrive) {
    const Run *run = run_to(STATUS_STOPPED, "%s stage uniaxial; eps_zz = 1 %%; steps = 10000",
                            skew_umat(CRASHES, 0.0090005));
    assert_int_equal(run->row_count, 9001);
    for (long row = 0; row < run->row_count; row++)
        assert_near(value_at(run, row, "eps_zz"), 1e-6 * (double)row, 1e-15);
}

TEST(chatter_never_reaches_the_table) {
    write_path("a.path",
               text_of("%s output; columns = eps_zz; stage uniaxial; eps_zz = 1 %%; steps = 2",
                       skew_umat(CHATTERS, 0)));
    assert_string_equal(shell_to(0, "matpoint --no-plot --csv - a.path").out,
                        "eps_zz\n0\n0.005\n0.01\n");
    assert_contains(shell_to(0, "matpoint --no-plot -v a.path").out, "1,2,3,chatter");
}

TEST(a_crash_costs_a_fit_one_candidate) {
    write_file("data.csv", "strain,stress\n0,0\n0.002,2\n0.004,4\n0.006,6\n");
    write_path("a.path", text_of("let modulus = fit 3000 in 10 .. 10000; material umat \"%s\"; "
                                 "props = modulus, 0, %d, 0.01; nstatv = 2;"
                                 "data \"data.csv\"; stage uniaxial; sig_zz = column \"stress\"; "
                                 "compare eps_zz = column \"strain\"; check misfit eps_zz < 1e-6",
                                 source_file("tests/laws/umats.c"), CRASHES));
    shell_to(0, "matpoint --no-plot -o out a.path");
    run_path("include \"out/a.fitted.path\"; stage uniaxial; eps_zz = 0.5 %%; check sig_zz = 5 "
             "within 1e-5");
}

TEST(a_host_that_ignores_its_children_is_told_the_cause) {
    write_file("broken.f", "      this is no Fortran\n");
    const char *law = skew_umat(CRASHES, 0.0055);
    signal(SIGCHLD, SIG_IGN);
    const Run *crashed = try_path("%s" PULL, law),
              *broken = try_path("material umat \"broken.f\"; stage mixed");
    signal(SIGCHLD, SIG_DFL);
    assert_contains(crashed->message, "the law crashed (Segmentation fault)");
    assert_contains(broken->message, "could not compile broken.f");
}

static void leave_mark(void) {
    fclose(fopen("handler ran", "w"));
}

TEST(a_law_that_stops_does_not_run_the_hosts_exit_handlers) {
    const char *law = text_of("material umat \"%s\"; nstatv = 20; props = 1;",
                              source_file("tests/laws/utilities.f90"));
    run_to(STATUS_STOPPED, "%s" PULL, law);
    if (fork() == 0) {
        atexit(leave_mark);
        try_path("%s" PULL, skew_umat(CALLS_XIT, 0));
        try_path("%s" PULL, law);
        _exit(0);
    }
    wait(NULL);
    shell_to(1, "test -e 'handler ran'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_law_that_dies_leaves_a_message_and_its_rows),
        CASE(more_rows_than_the_mailbox_holds_all_arrive),
        CASE(chatter_never_reaches_the_table),
        CASE(a_crash_costs_a_fit_one_candidate),
        CASE(a_host_that_ignores_its_children_is_told_the_cause),
        CASE(a_law_that_stops_does_not_run_the_hosts_exit_handlers),
    };
    return RUN_TESTS(tests);
}
