/* What a user's law is given, through the UMAT and MFront interfaces. */
#include "support/foreign.h"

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

TEST(mfront_honours_the_initial_stress_and_temperature) {
    run_path("%s" SKEW_VALUES "initial; p = 100; sig_xy = 5; Temperature = 350; stage oedometer; "
             "eps_a = 1 %%; check sig_zz = -110 within 1e-10; check sig_xx = -104 "
             "within 1e-10; check gamma_xy = 0 within 1e-9; check state_p = 350",
             skew_mfront("Skew"));
}

TEST(a_behaviour_gets_its_externals_as_histories_and_its_whole_strain) {
    run_path("%s initial; Dose = 1; stage mixed; eps_xx = 0; eps_yy = 0; eps_xy = 0.1; Temperature "
             "+= 7; Dose = 1 + 2 * (elapsed / 1 s)^2; check sig_xx = 7; check sig_yy = 2;"
             "check temperature = 300.15; check Dose = 3; zero strain; stage mixed; eps_yy = 0; "
             "eps_xy = 0.1; Dose = 0; check sig_yy = -1; check sig_xy = 0.2",
             skew_mfront("Swelling"));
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

TEST(a_behaviours_tensors_can_be_given_a_start) {
    run_path("%s" SKEW_VALUES "initial; ElasticStrain_xy = 0.001; stage mixed; gamma_xy = 0.002; "
             "check sig_xy = 2 within 1e-9",
             skew_mfront("Skew"));
}

TEST(a_fitted_umat_keeps_all_its_settings) {
    shell_to(0, "mkdir -p sub/inc");
    write_file("sub/inc/e.f", "      e = p(1)*ce*co(1)*n3*two()\n");
    write_file("sub/two.c", "double two_(void) { return 2; }\n");
    write_spring("sub/a.f", "      dimension co(3)\n      include 'e.f'", "");
    write_file("sub/d.csv", "eps,sig\n0,0\n0.01,12\n");
    write_path("sub/a.path", "let k = fit 50 in 1 .. 500; material umat \"a.f\", \"two.c\"; props "
                             "= k; flags = \"-Iinc\"; celent = 0.5;"
                             "coords = 3, 0, 0; ntens = 4; orientation = 90, 0, 0; data \"d.csv\"; "
                             "stage uniaxial; eps_zz = column 1; compare sig_zz = column 2");
    assert_contains(
        shell_to(0, "matpoint --no-plot -o out sub/a.path && cat out/a.fitted.path").out,
        "orientation = 90, 0, 0");
    run_path("include \"out/a.fitted.path\"; stage uniaxial; eps_zz = 2 %%; check sig_zz = 24 "
             "within 1e-5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_unsymmetric_tangent_is_read_the_right_way_round),
        CASE(each_shear_keeps_its_slot_through_both_interfaces),
        CASE(the_utility_routines_answer_in_abaqus_conventions),
        CASE(mfront_honours_the_initial_stress_and_temperature),
        CASE(a_behaviour_gets_its_externals_as_histories_and_its_whole_strain),
        CASE(abaqus_is_imitated_as_far_as_the_law_goes),
        CASE(neo_hooke_meets_its_closed_forms),
        CASE(an_orthotropic_bar_has_its_off_axis_modulus),
        CASE(a_behaviour_is_turned_too),
        CASE(a_law_may_keep_its_history_in_uexternaldb),
        CASE(a_plane_law_gets_its_own_components),
        CASE(a_behaviours_tensors_can_be_given_a_start),
        CASE(a_fitted_umat_keeps_all_its_settings),
    };
    return RUN_TESTS(tests);
}
