/* The published values, and random parameters against each reference. */
#include "support/materials.h"

#define SSNV232                                                                                    \
    "units Pa; material mohr-coulomb; K = 516.2 MPa; G = 238.2 MPa; phi = 33; psi = 27; c = 1 "    \
    "kPa; "

static double worst_check(const Run *run) {
    double worst = 0;
    for (int i = 0; i < run->test->check_count; i++)
        worst = larger(worst, run->result->verdicts[i].worst.error);
    return worst;
}

TEST(ssnv232_in_one_step_and_in_300_with_each_dissymmetry) {
    static const char *const SOLVERS[] = {"", "accuracy = off", "tangent = numerical",
                                          "integrator = fixed-point"};
    static const double DISSYMMETRY[] = {0, 1e-9, 1e-6, 1e-3};
    double worst = 0;
    for (int n = 0; n < 2 * COUNT(SOLVERS) * COUNT(DISSYMMETRY); n++) {
        const double dissymmetry = DISSYMMETRY[n / 2 % COUNT(DISSYMMETRY)];
        const Run *run = run_path(
            SSNV232 "solver; %s; stage mixed; sig_xx = -50 kPa; sig_yy = -50 kPa * (1 + %g); "
                    "sig_zz = -50 kPa; steps = 1;"
                    "stage triaxial drained; eps_a += 3e-4; steps = %d; check sig_zz = "
                    "-173289.5416041 within 1e-9; check -epsp_v = 1.6784502547224e-4 within 1e-9;"
                    "check 1.5 * epsp_eq = %s within 1e-9; check reference ssnv232 within 1e-9",
            SOLVERS[n / 2 / COUNT(DISSYMMETRY)], dissymmetry, n % 2 ? 300 : 1,
            dissymmetry > 0 ? "3.3099447556585e-4" : "2.3532157042e-4");
        worst = larger(worst, worst_check(run));
        if (dissymmetry == 0)
            assert_close(final(run, "eps_xx"), final(run, "eps_yy"), 1e-10);
    }
    report("ssnv232, published: %.1e", worst);
}

TEST(the_bar_takes_the_published_iterations) {
    for (int n = 0; n < 4; n++) {
        const Run *run = run_path(
            "units MPa; material von-mises; E = 200 GPa; nu = 0.3; sigma_y = 400; H_kin = 200 GPa "
            "/ 9; solver; accuracy = off; tolerance = 1e-6; tangent = %s; integrator = %s;"
            "stage uniaxial; sig_zz = 500; steps = 10; check sig_zz = 500 within 1e-6; check "
            "eps_zz = 0.007 within 1e-6 * 500 / 20000 absolute",
            n % 2 ? "numerical" : "consistent", n / 2 ? "fixed-point" : "implicit");
        assert_int_equal(run->result->outcome.counters.substeps, 10);
        for (int step = 1; step <= 10; step++)
            assert_true(value_at(run, step, "iterations") <= (step <= 8 ? 1 : 2));
    }
}

TEST(the_elastic_tangent_gets_there_slowly) {
    const Run *run = run_path(
        "material von-mises; E = 200000; nu = 0.3; sigma_y = 400; H_kin = 20000; solver; tangent = "
        "elastic; stage uniaxial; sig_zz = 500; steps = 10; check reference bar");
    assert_true(run->result->outcome.counters.iterations > 100);
    run_path(SSNV232
             "solver; tangent = elastic; initial; sig_xx = -50000; sig_yy = -50000.05; sig_zz = "
             "-50000; stage triaxial drained; eps_a = 3e-4; check reference ssnv232");
}

TEST(dp_limit_with_the_bipotential_too) {
    const char *text = read_file(source_file("paths/dp-limit.path"));
    run_path("solver; integrator = bipotential; %s", strstr(text, "title"));
}

static const char *random_mohr_coulomb(Random *random) {
    const double phi = chance(random, 0.1) ? 0 : uniform(random, 1, 50),
                 psi = chance(random, 0.3) ? 0 : uniform(random, 0, phi);
    const double E = log_uniform(random, 1e3, 1e7), nu = uniform(random, 0, 0.49),
                 c = phi > 0 && chance(random, 0.3) ? 0 : log_uniform(random, 0.1, 100);
    return text_of("let E0 = %.17g; material mohr-coulomb; E = E0; nu = %.17g; phi = %.17g; psi = "
                   "%.17g; c = %.17g; %s",
                   E, nu, phi, psi, c, chance(random, 0.3) ? "tension = 0.5;" : "");
}

static const char *random_stepping(Random *random) {
    const int steps = (int)log_uniform(random, 1, 60);
    return text_of("steps = %d; solver; accuracy = %s;", steps,
                   chance(random, 0.5) ? "off" : "1e-3");
}

static const char *random_ssnv232(Random *random) {
    const char *material = random_mohr_coulomb(random);
    const double cell = log_uniform(random, 5, 500),
                 dissymmetry = chance(random, 0.4) ? 0 : log_uniform(random, 1e-8, 1e-4);
    const double strain = cell * log_uniform(random, 0.5, 30) * (chance(random, 0.5) ? 1 : -1);
    return text_of(
        "%s initial; sig_xx = -%.17g; sig_yy = -%.17g; sig_zz = -%.17g; stage triaxial drained; "
        "eps_a += 100 %% * %.17g / E0; %s check reference ssnv232;"
        "stage triaxial drained; eps_a += -100 %% * %.17g / E0; steps = 7; check reference ssnv232",
        material, cell, cell * (1 + dissymmetry), cell, strain, random_stepping(random), strain);
}

static const char *random_oedometer(Random *random) {
    const char *material = random_mohr_coulomb(random),
               *start = chance(random, 0.5) ? "initial; p = 20;" : "";
    const double load = log_uniform(random, 30, 800);
    const char *drive =
        chance(random, 0.5) ? text_of("sig_a = %.17g", load) : text_of("eps_a = %.17g / E0", load);
    return text_of("%s %s stage oedometer; %s; %s check reference oedometer-edge", material, start,
                   drive, random_stepping(random));
}

static const char *random_bar(Random *random) {
    const double H_iso = chance(random, 0.3) ? 0 : log_uniform(random, 500, 1e5),
                 H_kin = log_uniform(random, 500, 1e5), nu = uniform(random, 0, 0.49);
    const char *integrator = chance(random, 0.5) ? "implicit" : "fixed-point";
    const char *text = text_of("material von-mises; E = 2e5; nu = %.17g; sigma_y = 300; H_iso = "
                               "%.17g; H_kin = %.17g; solver; integrator = %s; repeat 2;",
                               nu, H_iso, H_kin, integrator);
    for (int i = 0; i < 4; i++) {
        const double level = uniform(random, -1, 1);
        const int steps = (int)log_uniform(random, 1, 30);
        text = text_of("%s stage uniaxial; %s * %.17g; steps = %d;", text,
                       chance(random, 0.5) ? "sig_zz = 600" : "eps_zz = 0.02", level, steps);
    }
    return text_of("%s end; check reference bar", text);
}

static const char *random_dp_limit(Random *random) {
    const double phi = chance(random, 0.1) ? 0 : uniform(random, 5, 38),
                 psi = uniform(random, 0, phi),
                 lateral = chance(random, 0.5) ? 0 : uniform(random, 0, 50);
    const char *width = chance(random, 0.5) ? "extension" : "plane-strain",
               *stage = chance(random, 0.5) ? "uniaxial" : "plane-strain";
    const char *integrator = phi > 0 && chance(random, 0.5) ? "bipotential" : "implicit";
    return text_of("material drucker-prager; E = 50000; nu = 0.3; c = 30; phi = %.17g; psi = "
                   "%.17g; k_d = %s; solver; integrator = %s; initial; p = %.17g; stage %s; eps_zz "
                   "= %d %%; check reference dp-limit within 1e-9",
                   phi, psi, width, integrator, lateral, stage, chance(random, 0.5) ? 60 : -60);
}

static const char *random_undrained_clay(Random *random) {
    const char *material = random_material(random, chance(random, 0.5) ? "casm" : "cam-clay");
    const char *stage =
        chance(random, 0.3) ? "simple-shear undrained; gamma_xz" : "triaxial undrained; eps_a";
    const double strain = uniform(random, -0.3, 0.3);
    return text_of("%s stage %s = %.17g; %s check reference undrained-clay", material, stage,
                   strain, random_stepping(random));
}

static const char *random_hyperbola(Random *random) {
    const char *material = random_hardening_soil(random);
    const double cell = log_uniform(random, 2, 2000);
    return text_of("%s material; psi = 0; Eoed_ref = 500; initial; p = %.17g; pc = 1e6; repeat 2; "
                   "stage triaxial drained; eps_a += 6 %%; %s stage triaxial drained; q = 0; steps "
                   "= 2; end; check reference hyperbola within 1e-9",
                   material, cell, "steps = 9;");
}

static const char *random_hold(Random *random, bool creeps) {
    const double exponent = log_uniform(random, 0.7, 15),
                 sigma_y = chance(random, 0.5) ? 0 : uniform(random, 0, 90),
                 sigma_v = log_uniform(random, 100, 1e4);
    const double duration =
        creeps ? uniform(random, 1e-4, 0.3) / pow((100 - sigma_y) / sigma_v, exponent)
               : log_uniform(random, 1e-3, 1e12);
    const int stress = chance(random, 0.5) ? 100 : -100;
    return text_of("material von-mises; E = 2e5; nu = 0.3; sigma_y = %.17g; sigma_v = %.17g; n_v = "
                   "%.17g; initial; sig_zz = %d; stage uniaxial; %s += 0; duration = %.17g; steps "
                   "= %d; check reference %s",
                   sigma_y, sigma_v, exponent, stress, creeps ? "sig_zz" : "eps_zz", duration,
                   (int)log_uniform(random, 1, 100), creeps ? "creep" : "relaxation");
}

static const char *random_creep(Random *random) {
    return random_hold(random, true);
}

static const char *random_relaxation(Random *random) {
    return random_hold(random, false);
}

static const char *random_secondary_compression(Random *random) {
    const double mu = log_uniform(random, 1e-3, 0.016),
                 q = chance(random, 0.5) ? 0 : uniform(random, -90, 90),
                 OCR = chance(random, 0.5) ? 1 : uniform(random, 1, 1.3),
                 duration = log_uniform(random, 1e-3, 1e12);
    return text_of(CAM_CLAY
                   "mu = %.17g; initial; p = 100; q = %.17g; e = 1.5; OCR = %.17g; stage mixed; "
                   "duration = %.17g; steps = %d; check reference secondary-compression",
                   mu, q, OCR, duration, (int)log_uniform(random, 1, 100));
}

static const char *random_critical_state(Random *random) {
    const char *sand = chance(random, 0.5) ? HOCHSTETTEN : TOYOURA;
    const double p = uniform(random, 50, 400), e = uniform(random, 0.7, 0.85);
    return text_of(
        "%s initial; p = %.17g; e = %.17g; stage triaxial undrained; eps_a = %d %%; steps "
        "= 2; check reference critical-state",
        sand, p, e, chance(random, 0.5) ? 400 : -400);
}

static const char *random_bauer(Random *random) {
    const double p = log_uniform(random, 1, 1000), n = uniform(random, 0.2, 0.4);
    return text_of(HOCHSTETTEN "material; n = %.17g; initial; p = %.17g; e = %.17g; stage "
                               "isotropic; p = %.17g; steps = 5; check reference bauer",
                   n, p, 1.05 * exp(-pow(3 * p / 1e6, n)), p * log_uniform(random, 1.1, 100));
}

static const char *random_rock(Random *random) {
    const char *material = random_material(random, "hoek-brown");
    return text_of("%s for sign in 1, -1; stage triaxial drained; eps_a = sign * 10 %%; steps = "
                   "%d; end; check reference hoek-brown",
                   material, (int)uniform(random, 1, 20));
}

TEST(random_parameters_meet_each_reference) {
    static const char *(*const GENERATORS[])(Random *) = {
        random_ssnv232,        random_oedometer,      random_bar,
        random_dp_limit,       random_undrained_clay, random_hyperbola,
        random_creep,          random_relaxation,     random_secondary_compression,
        random_critical_state, random_bauer,          random_rock};
    for (int i = 0; REFERENCES[i]; i++) {
        REQUIRE(i < COUNT(GENERATORS), "add a generator for %s", REFERENCES[i]->name);
        Random random = {21};
        double worst = 0;
        for (int n = 0; n < 200; n++) {
            const char *text = GENERATORS[i](&random);
            assert_contains(text, REFERENCES[i]->name);
            worst = larger(worst, worst_check(run_path("%s", text)));
            release_runs(NULL);
        }
        report("%-15s random: %.1e", REFERENCES[i]->name, worst);
    }
}

TEST(a_reference_says_why_it_does_not_apply) {
    assert_refused("it solves von-mises, and the material is mohr-coulomb",
                   SAND "stage uniaxial; eps_zz = 1 %%; check reference bar");
    assert_refused("it solves a `stage triaxial drained`",
                   SAND "stage triaxial undrained; eps_a = 1 %%; check reference ssnv232");
    assert_refused("it needs H_c = 0",
                   SAND "H_c = 5; stage triaxial drained; eps_a = 1 %%; check reference ssnv232");
    assert_refused(
        "without shear stress",
        SAND "initial; sig_xy = 1; stage triaxial drained; eps_a = 1 %%; check reference ssnv232");
    assert_refused("this stage unloads", SAND
                   "initial; p = 100; stage oedometer; sig_a = 50; check reference oedometer-edge");
    assert_refused("reached the cap",
                   "units kPa; material hardening-soil; E50_ref = 2e4; m = 0.5; phi = 30; initial; "
                   "p = 100; stage triaxial drained; eps_a = 1 %%; check reference hyperbola");
    assert_refused("did you mean `ssnv232`",
                   SAND "stage uniaxial; eps_zz = 1 %%; check reference ssnv223");
}

/* A reference that followed the rows would pass whatever the law did. */
TEST(each_reference_notices_a_wrong_parameter) {
    static const struct {
        const char *path;
        const char *parameter;
    } WRONG[] = {
        {SAND "initial; p = 50; stage triaxial drained; eps_a = 1 %; check reference ssnv232",
         "psi"},
        {SOIL "phi = 10; c = 10; stage oedometer; eps_a = 1 %; check reference oedometer-edge",
         "c"},
        {"material von-mises; E = 1000; nu = 0.3; sigma_y = 1; stage uniaxial; eps_zz = 1 %; check "
         "reference bar",
         "H_kin"},
        {"material drucker-prager; E = 1e5; nu = 0.3; c = 1; phi = 30; stage plane-strain; eps_zz "
         "= -5 %; check reference dp-limit",
         "psi"},
        {WEALD "initial; p = 100; OCR = 1; e = 1; stage triaxial undrained; eps_a = 5 %; check "
               "reference undrained-clay",
         "r"},
        {"units kPa; material hardening-soil; E50_ref = 2e4; m = 0.5; phi = 30; initial; p = 50; "
         "OCR = 50; stage triaxial drained; eps_a = 1 %; check reference hyperbola",
         "m"},
    };
    for (int i = 0; i < COUNT(WRONG); i++) {
        Run *run = run_path("%s", WRONG[i].path);
        NamedValue *named = (NamedValue *)run->test->main_stage->references->problem.parameters;
        named[parameter_index(&run->test->material.law->parameters, WRONG[i].parameter)].value +=
            0.01;
        TestResult *result = scratch_memory(sizeof *result);
        assert_true(test_run(&run->study.plan.arena, run->test, &(Receivers){.context = NULL},
                             &(Monitor){.workers = 0}, result, &run->error));
        assert_int_equal(result->status, STATUS_CHECK_FAILED);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(ssnv232_in_one_step_and_in_300_with_each_dissymmetry),
        CASE(the_bar_takes_the_published_iterations),
        CASE(the_elastic_tangent_gets_there_slowly),
        CASE(dp_limit_with_the_bipotential_too),
        CASE(random_parameters_meet_each_reference),
        CASE(a_reference_says_why_it_does_not_apply),
        CASE(each_reference_notices_a_wrong_parameter),
    };
    return RUN_TESTS(tests);
}
