/* What Hardening Soil promises of its inputs, and that it runs across their usual ranges. */
#include "support/materials.h"

#define BASIC "units kPa; material hardening-soil; E50_ref = 30000; m = 0.5; phi = 35; "

static double parameter(const Test *test, const char *name) {
    return test->values.value[parameter_index(&test->material.law->parameters, name)];
}

TEST(the_defaults_are_the_usual_ones) {
    const Test *test = test_of(
        "units MPa; material hardening-soil; E50_ref = 30; m = 0.5; phi = 30; initial; p = 0.1");
    assert_close(parameter(test, "Eur_ref"), 90, 0);
    assert_close(parameter(test, "Eoed_ref"), 30, 0);
    assert_close(parameter(test, "nu_ur"), 0.2, 0);
    assert_close(parameter(test, "Rf"), 0.9, 0);
    assert_close(parameter(test, "K0_nc"), 0.5, 1e-15);
    assert_close(parameter(test, "p_ref"), 0.1, 0);
    assert_refused("give p_ref",
                   "material hardening-soil; E50_ref = 30; m = 0.5; phi = 30; stage mixed");
}

TEST(the_secant_at_half_the_strength_is_e50) {
    run_path(BASIC "initial; p = 400; OCR = 20; stage triaxial drained; q = 400 * sin(35) / (1 - "
                   "sin(35)); check q / eps_a = 60000 within 1e-9");
}

TEST(at_failure_it_dilates_as_mohr_coulomb) {
    const Run *run =
        run_path(BASIC "psi = 8; initial; p = 100; OCR = 20; stage triaxial drained; eps_a = 20 "
                       "%%; check sig_a / sig_r = (1 + sin(35)) / (1 - sin(35)) within 1e-11");
    assert_close((final(run, "eps_v") - value_at(run, -2, "eps_v")) / 0.002,
                 -2 * sin(radians(8)) / (1 - sin(radians(8))), 1e-8);
}

TEST(tension_is_cut_off) {
    run_path(BASIC "c = 20; tension = 5; initial; p = 50; stage uniaxial; eps_zz = 5 %%; check max "
                   "sig_1 = 5 within 1e-9");
    run_path(BASIC "c = 20; initial; p = 50; stage isotropic; eps_v = -5 %%; check p = 0 within "
                   "1e-12; stage isotropic; p = 10");
}

/* Loads from the K0 state at `from` through p_ref; keeps the worst errors in Eoed and in K0. */
static void load_oedometer(const char *material, double from, bool in_total, double worst[2]) {
    const double K0 = parameter(test_of(text_of("%s initial; p = 100", material)), "K0_nc");
    const Run *run = run_path("%s initial; sig_a = %g; K0 = %.17g; stage oedometer; sig_a = 99.9; "
                              "steps = 1; stage oedometer; sig_a = 100.1; steps = 1",
                              material, from, K0);
    const double ratio = in_total ? final(run, "sig_r") / 100.1
                                  : (final(run, "sig_r") - value_at(run, 1, "sig_r")) / 0.2;
    worst[0] = larger(worst[0], fabs(0.2 / (final(run, "eps_a") - value_at(run, 1, "eps_a")) /
                                         parameter(run->test, "Eoed_ref") -
                                     1));
    worst[1] = larger(worst[1], fabs(ratio / K0 - 1));
}

/* The cap is solved at p_ref. Without cohesion the path is self-similar, so that holds at every
 * stress; with it, a path from far below bends on the way, and that is only measured. */
TEST(primary_oedometer_loading_returns_eoed_and_k0) {
    Random random = {51};
    double at_reference[2] = {0}, from_afar[2][2] = {{0}};
    for (int n = 0; n < 200; n++) {
        const char *material = random_hardening_soil(&random);
        const double c = parameter(test_of(text_of("%s initial; p = 100", material)), "c");
        load_oedometer(material, 99, false, at_reference);
        load_oedometer(material, 10, true, from_afar[c > 0]);
        release_runs(NULL);
    }
    report("oedometer at p_ref: Eoed %.1e, K0 %.1e", at_reference[0], at_reference[1]);
    for (int i = 0; i < 2; i++)
        report("from p_ref / 10, c up to %d: Eoed %.1e, K0 %.1e", 20 * i, from_afar[i][0],
               from_afar[i][1]);
    for (int i = 0; i < 2; i++) {
        assert_near(at_reference[i], 0, 0.01);
        assert_near(from_afar[0][i], 0, 0.01);
    }
}

TEST(what_the_law_cannot_deliver_is_refused_with_the_range) {
    const Run *run =
        run_to(STATUS_BAD_INPUT, BASIC "Eoed_ref = 90000; initial; p = 100; stage mixed");
    const char *range = strstr(run->message, "between 0 and ");
    REQUIRE(range, "%s", run->message);
    const double stiffest = strtod(range + strlen("between 0 and "), NULL);
    run_path(BASIC "Eoed_ref = %g; initial; p = 100; stage oedometer; sig_a = 200",
             0.999 * stiffest);
    assert_refused("no cap gives", BASIC "Eoed_ref = %g; initial; p = 100; stage mixed",
                   1.001 * stiffest);
    assert_refused("it can be between 0.271 and 1",
                   BASIC "K0_nc = 0.2; initial; p = 100; stage mixed");
    assert_refused("must be above 2 E50_ref / (2 - Rf)",
                   BASIC "Eur_ref = 40000; initial; p = 100; stage mixed");
}

/* A true limit load leaves the stress on the failure surface, or at a peak that strain control
 * cannot pass either. */
static void require_true_limit(const Run *run, const char *start, const char *kind) {
    assert_contains(run->message, "limit load");
    const double q = final(run, "q");
    const Run *by_strain =
        run_path("%s stage triaxial %s; eps_a = %d %%; steps = 200", start, kind, q > 0 ? 40 : -40);
    const double sine = sin(radians(parameter(run->test, "phi"))),
                 cosine = cos(radians(parameter(run->test, "phi")));
    const double s1 = final(run, "sig_1"), s3 = final(run, "sig_3");
    const bool at_failure = fabs(s1 - s3 + (s1 + s3) * sine -
                                 2 * parameter(run->test, "c") * cosine) < 1e-6 * (s1 - s3) ||
                            s1 > -1e-6;
    bool at_peak = false;
    for (long row = 1; row + 1 < by_strain->row_count; row++)
        at_peak |= fabs(value_at(by_strain, row + 1, "q")) <
                   fabs(value_at(by_strain, row, "q")) * (1 - 1e-9);
    REQUIRE(at_failure || at_peak, "%s\n%s", run->message, run->text);
}

TEST(a_thousand_soils_run_undrained_and_in_stress_cycles) {
    Random random = {52};
    int limits = 0;
    for (int n = 0; n < 1000; n++) {
        const char *material = random_hardening_soil(&random);
        const double p = log_uniform(&random, 20, 800), OCR = n % 2 ? 1 : uniform(&random, 1, 8),
                     q = p * uniform(&random, 0.1, 0.9);
        const char *start = text_of("%s initial; sig_a = %.17g; K0 = %s; OCR = %.17g;", material, p,
                                    n % 3 ? "1" : "0.7", OCR),
                   *kind = n % 4 < 2 ? "undrained" : "drained";
        run_path("%s stage triaxial undrained; eps_a = %d %%; steps = 10", start,
                 n % 5 < 3 ? 15 : -15);
        const Run *run = try_path("%s repeat 2; stage triaxial %s; q = %.17g; steps = 4; stage "
                                  "triaxial %s; q = -%.17g; steps = 4; end",
                                  start, kind, q, kind, q);
        if (run->status != STATUS_OK)
            require_true_limit(run, start, kind);
        limits += run->status != STATUS_OK;
        release_runs(NULL);
    }
    report("1000 soils: %d true limit loads in the stress cycles", limits);
    assert_true(limits > 0 && limits < 400);
}

#define COHESIVE "units kPa; material hardening-soil; E50_ref = 20000; m = 0.5; phi = 30; c = 20; "

TEST(the_cap_is_no_strength_in_tension_or_shear) {
    run_path(COHESIVE "tension = 10; stage uniaxial; sig_zz = 5; check sig_zz = 5 within 1e-12; "
                      "check epsp_v = 0 within 1e-12 absolute");
    run_path(COHESIVE
             "tension = 10; stage isotropic; p = -9; check epsp_v = 0 within 1e-15 absolute");
    run_path(COHESIVE "tension = 10; stage mixed; sig_xz = 8; stage uniaxial; sig_zz = -10");
    assert_close(final(run_to(STATUS_STOPPED, COHESIVE "tension = 10; stage uniaxial; sig_zz = 12"),
                       "sig_zz"),
                 10, 1e-9);
}

TEST(a_crack_closes_as_a_fresh_sample) {
    assert_close(
        final(run_path(COHESIVE "stage uniaxial; eps_zz = 0.12 %%; stage uniaxial; eps_zz = 0"),
              "sig_zz"),
        final(run_path(COHESIVE "stage uniaxial; eps_zz = -0.12 %%"), "sig_zz"), 1e-3);
}

/* G0 = 100 MPa and Gur = 37.5 MPa. It starts on its cone, and is elastic below that. */
#define SMALL_STRAIN                                                                               \
    "units kPa; material hardening-soil; E50_ref = 3e4; Eur_ref = 9e4; nu_ur = 0.2; m = 0; phi = " \
    "35; G0_ref = 1e5; gamma_07 = 2e-4; initial; p = 1000; q = 900; OCR = 10; "

static const char *unloaded_by(double gamma, int steps) {
    return text_of("stage triaxial undrained; eps_a = %.17g; steps = %d;", -gamma / 1.5, steps);
}

static double fall_of_tau(const char *stages) {
    return (900 - final(run_path(SMALL_STRAIN "%s", stages), "q")) / 2;
}

TEST(bricks_give_the_known_secant_stiffness_and_damping) {
    static const double LOOPS[][3] = {{1e-5, 0.989451, 0.00564156},
                                      {1e-4, 0.838806, 0.0378332},
                                      {2e-4, 0.722436, 0.0688803},
                                      {1e-3, 0.452913, 0.0887012}};
    for (int i = 0; i < COUNT(LOOPS); i++) {
        const double gamma = LOOPS[i][0], tau = fall_of_tau(unloaded_by(gamma, 1));
        assert_close(tau / (gamma * 1e5), LOOPS[i][1], 2e-6);
        const Run *run = run_path(SMALL_STRAIN "%s %s %s", unloaded_by(3 * gamma, 1),
                                  unloaded_by(gamma, 2000), unloaded_by(3 * gamma, 2000));
        double area = 0;
        for (long row = 2; row < run->row_count; row++)
            area += (value_at(run, row, "q") + value_at(run, row - 1, "q")) / 2 *
                    (value_at(run, row, "eps_a") - value_at(run, row - 1, "eps_a"));
        assert_close(area / (4 * M_PI * tau * gamma / 1.5), LOOPS[i][2], 1e-5);
    }
}

TEST(a_small_unloading_does_not_overshoot) {
    assert_close(fall_of_tau(unloaded_by(8e-4, 1)), 37.7913, 2e-6);
    assert_close(fall_of_tau(text_of("%s %s %s", unloaded_by(4e-4, 3), unloaded_by(3.9e-4, 1),
                                     unloaded_by(8e-4, 7))),
                 37.7913, 2e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_defaults_are_the_usual_ones),
        CASE(the_secant_at_half_the_strength_is_e50),
        CASE(at_failure_it_dilates_as_mohr_coulomb),
        CASE(tension_is_cut_off),
        CASE(primary_oedometer_loading_returns_eoed_and_k0),
        CASE(what_the_law_cannot_deliver_is_refused_with_the_range),
        CASE(a_thousand_soils_run_undrained_and_in_stress_cycles),
        CASE(the_cap_is_no_strength_in_tension_or_shear),
        CASE(a_crack_closes_as_a_fresh_sample),
        CASE(bricks_give_the_known_secant_stiffness_and_damping),
        CASE(a_small_unloading_does_not_overshoot),
    };
    return RUN_TESTS(tests);
}
