/* The user's own law: UMAT and MFront. */
#include "laws/habit.h"
#include "support/runs.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *skew_umat(int habit, double onset) {
    return text_of(
        "material umat \"%s\"; props = 1000, 400, %d, %g; nstatv = 2; solver; timeout = %g; ",
        source_file("tests/laws/umats.c"), habit, onset, habit == HANGS ? 0.3 : 30);
}

static const char *skew_mfront(const char *name) {
    return text_of("material mfront \"%s\" \"%s\"; ", source_file("tests/laws/behaviours.c"), name);
}

#define SKEW_VALUES "YoungModulus = 1000; PoissonRatio = 0; Coupling_0 = 400; "
#define PULL "stage uniaxial; eps_zz = 1 %%; steps = 10; "
#define PULLED                                                                                     \
    "check sig_zz = 10 within 1e-7; check eps_xx = -0.004 within 1e-7; check eps_zz = 0.01 "       \
    "within 1e-12"
#define SHEARS "stage mixed; gamma_xy = 0.01; gamma_xz = 0.02; gamma_yz = 0.03; steps = 2; "

TEST(an_unsymmetric_tangent_is_read_the_right_way_round) {
    write_path("umat.path", text_of("%s" PULL, skew_umat(SOUND, 1)));
    write_path("mfront.path", text_of("%s" SKEW_VALUES PULL, skew_mfront("Skew")));
    for (int i = 0; i < 2; i++) {
        const Shell result = shell_to(1, "matpoint --check-law %s.path", i ? "mfront" : "umat");
        assert_contains(result.out, "ok     tangent");
        assert_contains(result.out, "FAILED rotation"); /* it is not isotropic */
    }
}

TEST(each_shear_keeps_its_slot_through_both_interfaces) {
    run_path("%s" SHEARS "check sig_xy = 5 within 1e-12; check sig_xz = 20 within 1e-12; check "
             "sig_yz = 45 within 1e-12",
             skew_umat(SOUND, 1));
    run_path("%s" SKEW_VALUES SHEARS
             "check sig_xy = 5 within 1e-12; check sig_xz = 10 within 1e-12; check sig_yz = 15 "
             "within 1e-12; check ElasticStrain_yz = 0.015 within 1e-12",
             skew_mfront("Skew"));
}

TEST(a_poor_tangent_and_bad_manners_still_converge) {
    for (int habit = SOUND; habit <= ROUGH; habit++)
        run_path("%s" PULL PULLED "; check statev_1 = 7; check statev_2 = 1",
                 skew_umat(habit, 2e-4));
    run_path("material umat \"%s\"; props = 2e5, 0.3, 400, 500; nstatv = 1; stage uniaxial; sig_zz "
             "= 450; steps = 3; check statev_1 = 0.1 within 1e-6; stage uniaxial; sig_zz = 0; "
             "check eps_zz = 0.1 within 1e-6",
             source_file("paths/hardening.f"));
}

TEST(pnewdt_and_the_step_factor_are_honoured) {
    assert_true(run_path("%s solver; accuracy = off;" PULL, skew_umat(WANTS_SMALL_STEPS, 1e-4))
                    ->result->outcome.counters.substeps >= 100);
    assert_true(run_path("%s" SKEW_VALUES "LargestStep = 1e-4; solver; accuracy = off;" PULL PULLED,
                         skew_mfront("Skew"))
                    ->result->outcome.counters.substeps >= 100);
}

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

TEST(the_utility_routines_answer_in_abaqus_conventions) {
    const char *law = text_of("material umat \"%s\"; nstatv = 20; name = \"clay\"; ",
                              source_file("tests/laws/utilities.f90"));
    run_path("%s props = 0; stage mixed; duration = 5; stage mixed; eps_xx = 0.003; eps_yy = 0; "
             "eps_zz = -0.009; gamma_xy = 0.002; duration = 2;"
             "check statev_1 = -2; check statev_2 = mises; check statev_3 = 0.0015 + sqrt(0.0015^2 "
             "+ 0.001^2); check statev_6 = 4; check statev_8 = -9;"
             "check statev_9 / statev_10 = 2; check statev_13 = 3; check statev_15 = -2; check "
             "statev_18 = 4; check statev_19 = 2; check statev_20 = 7",
             law);
    const Run *stopped = run_to(STATUS_STOPPED, "%s props = 1;" PULL, law);
    assert_contains(stopped->message, "the law stopped the program");
    assert_contains(stopped->message, "no way on");
    assert_contains(run_to(STATUS_STOPPED, "%s props = 2;" PULL, law)->message,
                    "point 7 is at 2.5");
}

TEST(source_is_compiled_once_and_again_when_it_changes) {
    const char *name = "-odd $(name) `x`.c";
    write_file("factor.h", "#define FACTOR 2\n");
    write_file(
        name,
        "#include \"factor.h\"\nvoid mine(double *s, double *v, double *d) { v[0] = FACTOR; }\n");
    static const char PATH[] = "material umat \"%s\"; nstatv = 1; symbol = \"mine\"; stage "
                               "oedometer; eps_a = 1 %%; check statev_1 = %d";
    write_path("a.path", text_of(PATH, name, 2));
    shell_to(0, "matpoint --no-plot a.path && m=$(command -v matpoint) && PATH=/nowhere $m "
                "--no-plot a.path");
    write_file("factor.h", "#define FACTOR 3\n");
    assert_contains(shell_to(2, "m=$(command -v matpoint) && PATH=/nowhere $m a.path").err,
                    "needs cc");
    run_path(PATH, name, 3);
}

TEST(what_cannot_be_loaded_is_explained) {
    write_file("broken.f", "      this is no Fortran\n");
    write_file("other.c", "void something(void) {}\n");
    write_file("text.so", "text");
    assert_refused("Error", "material umat \"broken.f\"; stage mixed");
    assert_refused("no routine UMAT", "material umat \"other.c\"; stage mixed");
    assert_refused("cannot load text.so", "material umat \"text.so\"; stage mixed");
    assert_refused("cannot read absent.f", "material umat \"absent.f\"; stage mixed");
    assert_refused("raise nstatv", "%s material; statev = 1, 2, 3; stage mixed",
                   skew_umat(SOUND, 1));
    assert_refused("SDVINI sets state variable 1", "%s material; nstatv = 0; stage mixed",
                   skew_umat(SOUND, 1));
    assert_refused("does not report plastic strain", "%s stage mixed; check epsp_eq = 0",
                   skew_umat(SOUND, 1));
    assert_refused("finite-strain", "%s stage mixed", skew_mfront("Finite"));
    assert_refused("the Aster interface", "%s stage mixed", skew_mfront("Aster"));
    assert_refused("Tridimensional", "%s stage mixed", skew_mfront("Plane"));
    assert_refused("no behaviour `Absent`", "%s stage mixed", skew_mfront("Absent"));
    assert_refused("needs `YoungModulus`", "%s stage mixed", skew_mfront("Skew"));
}

TEST(mfront_honours_the_initial_stress_and_temperature) {
    run_path("%s" SKEW_VALUES "initial; p = 100; sig_xy = 5; Temperature = 350; stage oedometer; "
             "eps_a = 1 %%; check sig_zz = -110 within 1e-10; check sig_xx = -104 "
             "within 1e-10; check gamma_xy = 0 within 1e-9; check state_p = 350",
             skew_mfront("Skew"));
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

static const char *creeping_umat(double fluidity, double swelling) {
    return text_of("material umat \"%s\"; props = 2e5, %g, 5, %g; nstatv = 4; ",
                   source_file("tests/laws/creep.c"), fluidity, swelling);
}

TEST(time_is_a_load_from_the_first_moment) {
    run_path("%s initial; sig_zz = 100; stage uniaxial; sig_zz += 0; duration = 10 h; check eps_zz "
             "= 0.036 within 1e-6",
             creeping_umat(1e-16, 0));
    run_path("%s stage uniaxial; eps_zz = 0; duration = 50; check sig_zz = -100 within 1e-9",
             creeping_umat(0, 1e-5));
}

TEST(a_hold_may_last_1e12_time_constants) {
    run_path("%s initial; sig_zz = 200; stage uniaxial; eps_zz = 0; duration = 1e13; check sig_zz "
             "= (200^(-4) + 4 * 2e5 * 1e-16 * 1e13)^(-0.25) within 1 %%; stage uniaxial; eps_zz += "
             "1e-4; duration = 1e-6; check sig_zz > 20",
             creeping_umat(1e-16, 0));
}

TEST(increments_rise_by_one_and_their_times_add_up) {
    for (int i = 0; i < 2; i++)
        run_path("%s solver; accuracy = %s; initial; sig_zz = 10; stage uniaxial; eps_zz = 0.2 %%; "
                 "steps = 3; stage uniaxial; eps_zz += 0; duration = 5; until sig_zz <= 250; check "
                 "statev_1 = 10; check statev_2 = time within 1e-12; check statev_4 = 0",
                 creeping_umat(1e-16, 0), i ? "off" : "1e-3");
}

TEST(a_smooth_path_takes_one_call_of_a_users_law_a_step) {
    const Counters *counters =
        &run_path("%s solver; accuracy = off; stage uniaxial; eps_zz = 1 %%; steps = 4000",
                  creeping_umat(1e-14, 0))
             ->result->outcome.counters;
    report("a UMAT with no tangent: %.2f calls a step", (double)counters->law_calls / 4000);
    assert_near((double)counters->law_calls / 4000, 1, 0.1);
}

TEST(a_behaviour_gets_its_externals_as_histories_and_its_whole_strain) {
    run_path("%s initial; Dose = 1; stage mixed; eps_xx = 0; eps_yy = 0; eps_xy = 0.1; Temperature "
             "+= 7; Dose = 1 + 2 * (elapsed / 1 s)^2; check sig_xx = 7; check sig_yy = 2;"
             "check temperature = 300.15; check Dose = 3; zero strain; stage mixed; eps_yy = 0; "
             "eps_xy = 0.1; Dose = 0; check sig_yy = -1; check sig_xy = 0.2",
             skew_mfront("Swelling"));
}

#define UMAT_HEAD                                                                                  \
    "      subroutine "                                                                            \
    "umat(s,sv,d,a,b,c,r,dt,de,dr,e0,de0,t,dtm,tp,dtp,pf,dp,cm,n1,n2,n3,n4,p,np,co,ro,pn,ce,f0,"   \
    "f1)\n      include 'aba_param.inc'\n"
#define UMAT_ARRAYS "      dimension s(6),de0(6),p(*),f1(3,3)\n"
#define STRETCH                                                                                    \
    "stage mixed; eps_xx = 0; eps_yy = 0; eps_zz = 1 %%; gamma_xy = 0; gamma_xz = 0; gamma_yz = "  \
    "0; steps = 2"

static void write_spring(const char *file, const char *lines, const char *after) {
    write_file(file, text_of(UMAT_HEAD UMAT_ARRAYS "%s\n      s = s + e*de0\n      end\n%s", lines,
                             after));
}

static double spring_force(const char *material) {
    return final(run_path("material umat %s; " STRETCH, material), "sig_zz");
}

TEST(sources_are_compiled_as_their_authors_would) {
    write_spring("a.f", "c in C:\\\n      e = 1000 + never_set", "");
    assert_close(spring_force("\"a.f\""), 10, 1e-12);
    write_file("Modulus.INC", "      e = 2000 * ce\n");
    write_spring("b.for", "      include 'modulus.inc'", "");
    assert_close(spring_force("\"b.for\"; celent = 0.25"), 5, 1e-12);
    write_spring("c.f", "e = 1000 + &\n 2000", "");
    assert_close(spring_force("\"c.f\""), 30, 1e-12);
    write_file("m.f90", "module m\ncontains\nreal(8) function two()\ntwo = 2\nend\nend\n");
    write_file("x.cpp", "#include <vector>\nextern \"C\" double size_of_() { return "
                        "std::vector<int>(N).size(); }\n");
    write_spring("d.f", "      e = twice() * size_of()",
                 "      real*8 function twice()\n      use m\n      twice = two()\n      end\n");
    assert_close(
        spring_force("\"m.f90\", \"d.f\", \"x.cpp\"; flags = \"-DN=700 -g\"; libraries = \"m\""),
        14, 1e-12);
    assert_refused("name the module's file before", "material umat \"d.f\"; " STRETCH);
}

TEST(abaqus_is_imitated_as_far_as_the_law_goes) {
    write_spring("a.f", "      common /shared/ f\n      e = f",
                 "      subroutine uexternaldb(lop)\n      real*8 f\n      common /shared/ f\n     "
                 " if (lop.eq.0) f = 1000\n      end\n");
    assert_close(spring_force("\"a.f\""), 10, 1e-12);
    write_spring("b.f", "      e = p(1)\n      if (e.lt.0) call getvrm(n)", "");
    assert_close(spring_force("\"b.f\"; props = 1000"), 10, 1e-12);
    assert_contains(run_to(STATUS_STOPPED, "material umat \"b.f\"; props = -1; " STRETCH)->message,
                    "the law calls GETVRM");
    write_spring("c.f", "      e = p(1)\n      if (p(2).lt.1) e = 1", "");
    assert_contains(
        run_to(STATUS_STOPPED, "material umat \"c.f\"; props = 1000; " STRETCH)->message,
        "PROPS(2)");
}

/* sig = (mu (b - 1) + lambda ln J) / J, with mu = 1 and lambda = 4. */
TEST(neo_hooke_meets_its_closed_forms) {
    const char *const laws[] = {
        text_of("material umat \"%s\";", source_file("tests/laws/neo_hooke.f90")),
        skew_mfront("Finite")};
    static const char *const STAGES[] = {"uniaxial; eps_zz = 0.7",
                                         "mixed; eps_zz = 0.7; eps_yy = 0.7"};
    for (int i = 0; i < COUNT(STAGES); i++) {
        double free = 1, volume = 1;
        for (int n = 0; n < 50; n++) {
            volume = exp(0.7 * (1 + i)) * pow(free, 2 - i);
            free -= (free * free - 1 + 4 * log(volume)) / (2 * free + 4 * (2 - i) / free);
        }
        for (int k = 0; k < COUNT(laws); k++) {
            const Run *run =
                run_path("%s solver; kinematics = finite; stage %s", laws[k], STAGES[i]);
            assert_close(final(run, "sig_zz"), (exp(1.4) - free * free) / volume, 1e-8);
            assert_close(final(run, "eps_xx"), log(free), 1e-8);
            assert_null(run->result->warnings);
        }
    }
    assert_refused("rotates the material",
                   "%s solver; kinematics = finite; stage simple-shear drained; gamma_xz = 0.1",
                   laws[0]);
    assert_refused(
        "rotates the material",
        "%s solver; kinematics = finite; stage uniaxial; eps_zz = 0.1; stage mixed; gamma_xz = 0.1",
        laws[0]);
    const char *shear =
        "solver; kinematics = finite; stage mixed; gamma_xy = 0.2; gamma_xz = 0.4; gamma_yz = 0.6";
    assert_near(run_distance(run_path("%s %s", laws[0], shear), run_path("%s %s", laws[1], shear)),
                0, 1e-8);
    for (int k = 0; k < COUNT(laws); k++) {
        write_path("n.path", text_of("%s %s", laws[k], shear));
        assert_contains(shell_to(0, "matpoint --check-law n.path").out, "ok     tangent");
    }
    assert_contains(run_path("%s stage uniaxial; eps_zz = 6 %%", laws[0])->result->warnings->text,
                    "add `kinematics = finite`");
    assert_null(run_path("%s stage uniaxial; eps_zz = 4 %%", laws[0])->result->warnings);
    assert_null(
        run_path("%s stage uniaxial; eps_zz = 60 %%", skew_umat(SOUND, 1))->result->warnings);
    assert_refused("is for small strains", "%s solver; kinematics = finite; stage mixed",
                   skew_mfront("Skew"));
}

/* E1 = 100, E2 = E3 = 10, G = 5, and no contraction. */
TEST(an_orthotropic_bar_has_its_off_axis_modulus) {
    write_file("o.f", UMAT_HEAD UMAT_ARRAYS "      s = s + (/100,10,10,5,5,5/)*de0\n      end\n");
    const char *path = "material umat \"o.f\"; orientation = 30, 0, 0; stage mixed; eps_xx = 1 %";
    const Run *run = run_path("%s", path);
    assert_close(final(run, "sig_xx"), 0.01 / (0.5625 / 100 + 0.0625 / 10 + 0.1875 / 5), 1e-8);
    assert_true(final(run, "gamma_xy") < 0);
    write_path("o.path", path);
    assert_contains(shell_to(1, "matpoint --check-law o.path").out, "ok     rotation");
}

TEST(a_stress_that_jumps_is_followed_and_located) {
    write_file(
        "j.f", UMAT_HEAD
        "      dimension s(6),de0(6),e0(6)\n      e = 1000\n      if (e0(3)+de0(3).gt.0.0053d0) e "
        "= 300\n      s = e*(e0+de0)\n      s(1) = s(1) + s(3)**2/5\n      end\n");
    const Run *run = run_path("material umat \"j.f\"; stage uniaxial; eps_zz = 1 %%; steps = 7");
    assert_close(final(run, "sig_zz"), 3, 1e-8);
    assert_close(final(run, "eps_xx"), -0.006, 1e-7);
    assert_close(run->result->highest.stress, 5.3, 1e-5);
    assert_contains(run->result->warnings->text, "jumped 1 time, first at eps_zz = 0.53 %");
}

/* Explicit damage, d = 50 eps, and a swelling that is read from the clock. Both lag by a step. */
TEST(a_law_that_lags_is_accurate_and_does_not_crawl) {
    write_file("l.f", UMAT_HEAD "      dimension s(6),de0(6),e0(6),t(2)\n      s = 1000*(1 - "
                                "50*e0(3))*(e0+de0)\n      s(3) = s(3) - 2*t(2)\n      end\n");
    const Run *run = run_path("material umat \"l.f\"; stage uniaxial; eps_zz = 1 %%; steps = 5");
    assert_close(final(run, "sig_zz"), 3, 1e-3);
    assert_true(run->result->outcome.counters.substeps < 50000);
    assert_null(run->result->warnings);
}

TEST(intels_dialect_is_read) {
    write_file("mixed.for",
               "!DEC$ FREEFORM\r\nsubroutine umat(s,sv,d,a,b,c,r,dt,de,dr,e0,de0)\r\n"
               "include 'ABA_Param.inc'\r\ndimension s(6),de0(6)\r\n!DEC$ NOFREEFORM\r\n"
               "      e = 10 ! it's split\r\nc between\r\n     100 +\r\n\t2 len('a!b')\r\n"
               "cDEC$ FREEFORM\r\ns = s + &\r\n e*de0\r\nend\r\n");
    assert_close(spring_force("\"mixed.for\""), 10.03, 1e-12);
    shell_to(0, "mkdir Sub far");
    write_file("Sub/Value.f", "c in C:\\\n      e = E0 + get_thread_id()\n");
    write_file("far/more.f", "      e = e + 1000\n");
    write_spring("a.f",
                 "#define E0 2000\n#include <SMAAspUserSubroutines.hdr>\n      call MutexLock(1)\n"
                 "#include 'sub\\value.f'\n      include 'more.f'",
                 "");
    assert_close(spring_force("\"a.f\"; flags = \"-Ifar\""), 30, 1e-12);
    write_file("far/more.f", "      e = e + 2000\n");
    assert_close(spring_force("\"a.f\"; flags = \"-Ifar\""), 40, 1e-12);
    write_file("far/more.f", "\n\n      e = sign(1.0, e)\n");
    assert_refused("more.f:3", "material umat \"a.f\"; flags = \"-Ifar\"; " STRETCH);
    assert_refused("-fdefault-real-8", "material umat \"a.f\"; flags = \"-Ifar\"; " STRETCH);
}

TEST(lapack_and_the_c_header_come_as_with_abaqus) {
    write_spring("a.f", "      e = 3000\n      call dgesv(1,1,2d0+a,1,i,e,1,info)", "");
    assert_close(spring_force("\"a.f\""), 15, 1e-12);
    write_file("b.cpp", "#include <omi_for_c.h>\nextern \"C\" void FOR_NAME(umat, UMAT)(double *s) "
                        "{ s[2] = 7; }\n");
    assert_close(spring_force("\"b.cpp\"; solver; accuracy = off"), 7, 1e-12);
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

/* Turned a quarter about x, the coupling of sig_xx to eps_zz is one to eps_yy. */
TEST(a_behaviour_is_turned_too) {
    run_path(
        "%s" SKEW_VALUES "orientation = 0, 90, 0; stage mixed; eps_yy = 1 %%; check sig_yy = 10 "
        "within 1e-8; check eps_xx = -0.004 within 1e-8; check ElasticStrain_zz = 0.01 within 1e-8",
        skew_mfront("Skew"));
}

/* Perfect plasticity in zz, with its plastic strain in a common block that UEXTERNALDB commits. */
TEST(a_law_may_keep_its_history_in_uexternaldb) {
    write_file(
        "h.f", UMAT_HEAD
        "      dimension s(6),de0(6),e0(6)\n      common /h/ old, new\n"
        "      real*8 new\n      s = 1000*(e0+de0)\n"
        "      s(3) = max(-4d0, min(4d0, s(3) - 1000*old))\n"
        "      new = e0(3) + de0(3) - s(3)/1000\n      end\n"
        "      subroutine uexternaldb(lop,lr,t,dt,kstep,kinc)\n      real*8 t(2),dt,old,new\n"
        "      common /h/ old, new\n      if (lop.eq.2) old = new\n"
        "      if (lop.ne.1) write(7,'(3i6,f5.2)') lop, kstep, kinc, t(2)\n      end\n");
    const Run *run =
        run_path("material umat \"h.f\"; stage uniaxial; eps_zz = 1 %%; steps = 3; stage "
                 "uniaxial; eps_zz = 0; until sig_zz <= -1; check eps_zz = 0.005 within 1e-6");
    const long substeps = run->result->outcome.counters.substeps;
    assert_string_equal(
        shell_to(0, "awk '$1 != 2 {printf \"%%s:%%s:%%s \", $1, $2, $4}' fort.7").out,
        "0:0:0.00 5:1:0.00 6:1:1.00 5:2:1.00 6:2:1.50 3:2:1.50 ");
    assert_string_equal(
        shell_to(0, "awk '$1 == 2 && $3 == ++n[$2] {all++} END {print all}' fort.7").out,
        text_of("%ld\n", substeps));
}

/* A plane-stress sheet: E = 1000, no contraction, G = 400; and COORDS(1) scales it. */
TEST(a_plane_law_gets_its_own_components) {
    write_file("p.f", UMAT_HEAD
               "      dimension s(6),de0(6),co(3)\n      s(1:2) = s(1:2) + 1000*co(1)*de0(1:2)\n"
               "      s(3) = s(3) + 400*de0(3)*(3-n1)\n      if (n3.eq.4) s(3:4) = s(3:4) + "
               "70*de0(3:4)\n      end\n");
    const char *law = "material umat \"p.f\"; coords = 2, 0, 0;",
               *stage = "stage mixed; eps_xx = 1 %; gamma_xy = 1 %";
    const Run *sheet =
        run_path("%s ntens = 3; %s; check sig_xx = 20; check sig_xy = 4", law, stage);
    assert_contains(sheet->result->warnings->text, "thickness strain");
    assert_null(
        run_path("%s ntens = 4; %s; eps_zz = 0.1; check sig_zz = 7; check sig_xy = 0.7", law, stage)
            ->result->warnings);
    assert_contains(run_path("%s stage mixed; eps_xx = 1 %%", law)->result->warnings->text,
                    "ntens = 4");
    assert_refused("only the components xx, yy and xy",
                   "%s ntens = 3; stage uniaxial; eps_zz = 1 %%", law);
    assert_refused("only the components", "%s ntens = 3; %s; eps_zz = 0", law, stage);
    assert_refused("only the components", "%s ntens = 4; stage mixed; sig_xz = 1", law);
    assert_refused("leaves out", "%s ntens = 3; initial; p = 1; %s", law, stage);
    assert_refused("ntens is 6", "%s ntens = 5; %s", law, stage);
}

static const Run *pull_rough(const char *props, const char *load) {
    const Run *run = run_path("material umat \"%s\"; props = %s; nstatv = 1; stage uniaxial; %s",
                              source_file("tests/laws/rough.f90"), props, load);
    const double stress = final(run, "sig_zz"), flow = final(run, "eps_zz") - stress / 2e5;
    assert_close(stress, 600 - 200 * exp(-50 * flow), 1e-4);
    assert_true(run->result->outcome.counters.substeps < 1000);
    return run;
}

TEST(a_rough_law_is_followed_as_far_as_it_resolves) {
    static const char *const QUIET[] = {"0, 0", "1, 1e-6", "2, 0", "3, 1e-8", "4, 4e-5"};
    for (int i = 0; i < COUNT(QUIET); i++) {
        assert_null(pull_rough(QUIET[i], "eps_zz = 5 %")->result->warnings);
        assert_null(pull_rough(QUIET[i], "sig_zz = 580")->result->warnings);
    }
    assert_contains(pull_rough("3, 1e-6", "sig_zz = 580")->result->warnings->text,
                    "ignores a strain increment below 2e-06");
    assert_contains(pull_rough("4, 4e-3", "eps_zz = 5 %")->result->warnings->text,
                    "scatters by 0.0");
}

TEST(a_behaviours_tensors_can_be_given_a_start) {
    run_path("%s" SKEW_VALUES "initial; ElasticStrain_xy = 0.001; stage mixed; gamma_xy = 0.002; "
             "check sig_xy = 2 within 1e-9",
             skew_mfront("Skew"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_unsymmetric_tangent_is_read_the_right_way_round),
        CASE(each_shear_keeps_its_slot_through_both_interfaces),
        CASE(a_poor_tangent_and_bad_manners_still_converge),
        CASE(pnewdt_and_the_step_factor_are_honoured),
        CASE(a_law_that_dies_leaves_a_message_and_its_rows),
        CASE(more_rows_than_the_mailbox_holds_all_arrive),
        CASE(chatter_never_reaches_the_table),
        CASE(the_utility_routines_answer_in_abaqus_conventions),
        CASE(source_is_compiled_once_and_again_when_it_changes),
        CASE(what_cannot_be_loaded_is_explained),
        CASE(mfront_honours_the_initial_stress_and_temperature),
        CASE(a_crash_costs_a_fit_one_candidate),
        CASE(time_is_a_load_from_the_first_moment),
        CASE(a_hold_may_last_1e12_time_constants),
        CASE(increments_rise_by_one_and_their_times_add_up),
        CASE(a_smooth_path_takes_one_call_of_a_users_law_a_step),
        CASE(a_behaviour_gets_its_externals_as_histories_and_its_whole_strain),
        CASE(sources_are_compiled_as_their_authors_would),
        CASE(abaqus_is_imitated_as_far_as_the_law_goes),
        CASE(neo_hooke_meets_its_closed_forms),
        CASE(an_orthotropic_bar_has_its_off_axis_modulus),
        CASE(a_stress_that_jumps_is_followed_and_located),
        CASE(a_law_that_lags_is_accurate_and_does_not_crawl),
        CASE(intels_dialect_is_read),
        CASE(lapack_and_the_c_header_come_as_with_abaqus),
        CASE(a_host_that_ignores_its_children_is_told_the_cause),
        CASE(a_law_that_stops_does_not_run_the_hosts_exit_handlers),
        CASE(a_behaviour_is_turned_too),
        CASE(a_law_may_keep_its_history_in_uexternaldb),
        CASE(a_plane_law_gets_its_own_components),
        CASE(a_rough_law_is_followed_as_far_as_it_resolves),
        CASE(a_behaviours_tensors_can_be_given_a_start),
    };
    return RUN_TESTS(tests);
}
