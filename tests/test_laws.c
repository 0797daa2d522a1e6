/* One suite for every law, through its descriptor; and the corners of Mohr-Coulomb. */
#include "core/principal.h"
#include "laws/frictional/pyramid.h"
#include "study/audit.h"
#include "support/materials.h"

enum { MATERIALS = 150, INCREMENTS = 40 };

/* A walk in strain, of about the size that causes yield. One increment in three is on the axes,
 * with two or three equal components, so that edges, apexes and vertices are met. */
static Increment random_increment(Random *random, const Material *material, const State *state) {
    const double size = log_uniform(random, 0.02, 1) *
                        larger(largest_component(&state->stress), 20) /
                        larger(material->law->elasticity(material, state).K, 2000);
    Increment increment = {.strain = random_tensor(random, size),
                           .duration =
                               material->traits.uses_time ? log_uniform(random, 1e-6, 1e9) : 0};
    if (chance(random, 0.33)) {
        const double *v = increment.strain.v;
        increment.strain = (Tensor){{v[0], v[0], chance(random, 0.4) ? v[0] : v[1], 0, 0, 0}};
    }
    return increment;
}

static void put_through_suite(Random *random, const char *text, Trial worst[AUDIT_PROPERTIES],
                              long *plastic) {
    const Test *test = test_of(text);
    Twins *twins = scratch_memory(sizeof *twins);
    Trial trial[AUDIT_PROPERTIES];
    Error error;
    assert_true(twins_begin(twins, &test->material, &test->values, &test->start, trial, &error));
    const State *state = &twins->twin[TWIN_PLAIN].state;
    for (long step = 1; step <= INCREMENTS; step++) {
        const Increment increment = random_increment(random, &test->material, state);
        const Tensor before = state->plastic_strain;
        REQUIRE(twins_advance(twins, &increment, step, true), "increment %ld refused by\n%s", step,
                text);
        *plastic += trace(&before) != trace(&state->plastic_strain) ||
                    before.v[XY] != state->plastic_strain.v[XY];
    }
    for (int i = 0; i < AUDIT_REFINEMENT; i++) {
        REQUIRE(!trial_failed(&trial[i]), "%s: error %g at step %ld of\n%s",
                property_name((Property)i), trial[i].worst, trial[i].step, text);
        worst[i].worst = larger(worst[i].worst, trial[i].worst);
    }
}

TEST(every_law_is_admissible_consistent_and_objective) {
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {11};
        Trial worst[AUDIT_PROPERTIES] = {{0}};
        long plastic = 0;
        for (int n = 0; n < MATERIALS; n++) {
            put_through_suite(&random, random_material(&random, (*law)->name), worst, &plastic);
            release_runs(NULL);
        }
        assert_true(!(*law)->excess || plastic > MATERIALS * INCREMENTS / 8);
        report("%-15s plastic %ld  admissible %.1e tangent %.1e rotation %.1e permutation %.1e "
               "units %.1e",
               (*law)->name, plastic, worst[0].worst, worst[1].worst, worst[2].worst,
               worst[3].worst, worst[4].worst);
    }
}

static double compare_integrators(Random *random, const char *text, const char *integrator) {
    const Test *implicit = test_of(text);
    const Run *other =
        try_path("%s; solver; integrator = %s; stage mixed; steps = 1", text, integrator);
    if (other->status != STATUS_OK) {
        assert_contains(other->message, "the bipotential needs phi > 0 and a constant cohesion");
        return 0;
    }
    const Material *materials[2] = {&implicit->material, &other->test->material};
    State state[2], next;
    Stiffness tangent[2];
    Error error;
    double worst = 0;
    for (int k = 0; k < 2; k++)
        assert_true(material_start(materials[k], &implicit->start, &state[k], &error));
    for (int step = 0; step < INCREMENTS; step++) {
        const Increment increment = random_increment(random, materials[0], &state[0]);
        for (int k = 0; k < 2; k++) {
            REQUIRE(
                !material_update(materials[k], &state[k], &increment, &next, &tangent[k]).failure,
                "%s fails on\n%s", k ? integrator : "implicit", text);
            state_copy(&state[k], &next, materials[k]->internal_count);
        }
        const Tensor difference = plus(&state[0].stress, -1, &state[1].stress);
        worst = larger(worst, norm(&difference) / larger(norm(&state[0].stress), 100));
        REQUIRE(worst <= 1e-9, "%s is off by %g on\n%s", integrator, worst, text);
        assert_near(state[1].epsp_eq, state[0].epsp_eq, 1e-9 * (state[0].epsp_eq + 1e-3));
        /* An isotropic increment can be neutral, and then either tangent is right. */
        for (int i = 0; i < 36 && increment.strain.v[XY] != 0; i++)
            REQUIRE(fabs(tangent[1].m[i / 6][i % 6] - tangent[0].m[i / 6][i % 6]) <=
                        1e-7 * materials[0]->law->elasticity(materials[0], &state[0]).K,
                    "the tangents differ at step %d of\n%s", step, text);
    }
    return worst;
}

TEST(fixed_point_and_bipotential_equal_implicit) {
    static const char *const PAIRS[][2] = {{"von-mises", "fixed-point"},
                                           {"mohr-coulomb", "fixed-point"},
                                           {"drucker-prager", "bipotential"}};
    for (int i = 0; i < COUNT(PAIRS); i++) {
        Random random = {12};
        double worst = 0;
        for (int n = 0; n < 2 * MATERIALS; n++) {
            worst = larger(worst, compare_integrators(
                                      &random, random_material(&random, PAIRS[i][0]), PAIRS[i][1]));
            release_runs(NULL);
        }
        report("%s %s: %.1e from implicit", PAIRS[i][0], PAIRS[i][1], worst);
    }
}

TEST(fixed_point_converges_where_the_plain_iteration_would_not) {
    static const char *const PATHS[] = {
        "material von-mises; E = 1000; nu = 0.3; sigma_y = 1; H_iso = 1e5; %s stage uniaxial; "
        "eps_zz = 1 %%",
        SOIL "phi = 30; psi = 0.5; c = 10; H_c = 5000; %s stage isotropic; eps_v = -1 %%",
    };
    for (int i = 0; i < COUNT(PATHS); i++)
        assert_near(run_distance(run_path(PATHS[i], "solver; integrator = fixed-point;"),
                                 run_path(PATHS[i], "")),
                    0, 1e-9);
}

TEST(a_law_refuses_an_integrator_that_it_lacks) {
    assert_refused(
        "test.path:7:15: mohr-coulomb has no integrator `nice`; it has implicit, fixed-point",
        SAND "solver; integrator = nice; stage mixed");
    assert_refused("needs phi > 0", "material drucker-prager; E = 1; nu = 0; phi = 0; c = 1; "
                                    "solver; integrator = bipotential; stage mixed");
}

static Pyramid pyramid_of(double c, double phi, double psi, double tension) {
    return (Pyramid){elasticity_from_young(50000, 0.3),
                     sin(radians(phi)),
                     sin(radians(psi)),
                     2 * c * cos(radians(phi)),
                     0,
                     tension};
}

TEST(pure_shear_on_the_border_of_the_apex_is_stable) {
    const Pyramid pyramid = pyramid_of(0, 30, 0, INFINITY);
    for (int n = 0; n < 125; n++) {
        const int moved[3] = {n % 5 - 2, n / 5 % 5 - 2, n / 25 - 2};
        const double trial[3] = {40 + moved[0] * 1e-14, moved[1] * 1e-14, -40 + moved[2] * 1e-14};
        PyramidReturn result;
        assert_true(pyramid_return(&pyramid, trial, &result));
        for (int i = 0; i < 3; i++)
            assert_near(result.stress[i], 0, 1e-12);
    }
}

static void return_sorted(const Pyramid *pyramid, const Tensor *trial, PyramidReturn *result) {
    Principal sorted;
    principal_decompose(trial, &sorted);
    assert_true(pyramid_return(pyramid, sorted.value, result));
}

TEST(the_corners_of_the_cut_off_are_admissible_and_continuous) {
    Random random = {13};
    bool seen[1U << 6U] = {false};
    for (int n = 0; n < 60000; n++) {
        const Pyramid pyramid = pyramid_of(10, 30, n % 3 * 15, 5);
        Tensor trial = {{uniform(&random, -60, 90), uniform(&random, -60, 90),
                         uniform(&random, -60, 90), 0, 0, 0}};
        PyramidReturn result, near;
        return_sorted(&pyramid, &trial, &result);
        trial.v[n % 3] += 0.05;
        return_sorted(&pyramid, &trial, &near);
        unsigned faces = 0;
        assert_true(pyramid_excess(&pyramid, result.stress) <= 1e-11);
        for (int i = 0; i < 3; i++)
            assert_near(near.stress[i], result.stress[i], 0.2);
        for (int a = 0; a < result.count; a++) {
            assert_true(result.multiplier[a] >= -1e-16);
            faces |= 1U << (unsigned)result.face[a];
        }
        seen[faces] = true;
    }
    int regions = 0;
    for (int i = 0; i < COUNT(seen); i++)
        regions += seen[i];
    assert_int_equal(regions,
                     11); /* elastic, a plane, two edges, and seven sets with the cut-off */
}

TEST(a_cut_off_beyond_the_apex_has_no_effect) {
    static const char PATH[] =
        SAND "%s stage mixed; eps_xx = 1 %%; eps_yy = 0.2 %%; eps_zz = -0.3 %%; eps_xy = 0.2 %%";
    assert_near(run_distance(run_path(PATH, "tension = 10 / tan(30);"), run_path(PATH, "")), 0,
                1e-12);
}

TEST(cohesion_follows_the_slip_and_stops_at_its_residual) {
    /* With psi = 0 the slip is the plastic axial strain over 1, so dk = 2 cos phi times it. */
    run_path(SAND "H_c = -200; c_res = 4; initial; p = 100; stage triaxial drained; eps_a = 1 %%;"
                  "check cohesion = 10 + 200 * 2 * cos(30) * epsp_zz within 1e-11; check q = 200 + "
                  "2 * sqrt(3) * cohesion within 1e-11;"
                  "stage triaxial drained; eps_a = 10 %%; check cohesion = 4 within 0; check max q "
                  "= 234.641 within 0.1 %%");
    run_path(SAND
             "psi = 10; H_c = 300; stage isotropic; eps_v = -1 %%; check cohesion = 10 - 300 * "
             "cos(30) / sin(10) * epsp_v within 1e-11; check p = -cohesion / tan(30) within 1e-11");
    run_path("material drucker-prager; E = 50000; nu = 0.3; phi = 30; c = 10; H_c = 100; stage "
             "uniaxial; eps_zz = -1 %%; check cohesion = 10 + 100 * epsp_eq within 1e-11; check "
             "epsp_eq > 0.5 %%");
}

TEST(moduli_grow_with_the_pressure) {
    /* The integral of dp / (K sqrt(p / 100)) from 25 to 400, with K = 10000. */
    run_path("material mohr-coulomb; K = 10000; G = 5000; phi = 30; c = 0; m = 0.5; p_ref = 100; "
             "solver; accuracy = 1e-6; initial; p = 25; stage isotropic; p = 400; steps = 1; check "
             "eps_v = 0.03 within 1e-6");
}

TEST(the_cone_matches_mohr_coulomb_where_it_says) {
    static const char PATH[] = "material %s; E = 50000; nu = 0.3; phi = 30; psi = 30; c = 10; %s "
                               "initial; p = 100; stage %s; eps_a = %d %%";
    static const char *const MATCH[][2] = {{"compression", "triaxial drained"},
                                           {"extension", "triaxial drained"},
                                           {"plane-strain", "plane-strain"}};
    for (int i = 0; i < COUNT(MATCH); i++) {
        const int strain = i == 1 ? -30 : 30;
        assert_close(final(run_path(PATH, "drucker-prager", text_of("k_d = %s;", MATCH[i][0]),
                                    MATCH[i][1], strain),
                           "sig_a"),
                     final(run_path(PATH, "mohr-coulomb", "", MATCH[i][1], strain), "sig_a"), 1e-9);
    }
}

TEST(the_viscous_laws_are_consistent_and_objective) {
    Random random = {12};
    Trial worst[AUDIT_PROPERTIES] = {{0}};
    long plastic = 0;
    for (int n = 0; n < 2 * MATERIALS; n++) {
        put_through_suite(&random,
                          random_viscous_material(&random, n % 2 ? "cam-clay" : "von-mises"), worst,
                          &plastic);
        release_runs(NULL);
    }
    assert_true(plastic > MATERIALS * INCREMENTS / 2);
    report("viscous         tangent %.1e rotation %.1e units %.1e", worst[1].worst, worst[2].worst,
           worst[4].worst);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_law_is_admissible_consistent_and_objective),
        CASE(fixed_point_and_bipotential_equal_implicit),
        CASE(fixed_point_converges_where_the_plain_iteration_would_not),
        CASE(a_law_refuses_an_integrator_that_it_lacks),
        CASE(pure_shear_on_the_border_of_the_apex_is_stable),
        CASE(the_corners_of_the_cut_off_are_admissible_and_continuous),
        CASE(a_cut_off_beyond_the_apex_has_no_effect),
        CASE(cohesion_follows_the_slip_and_stops_at_its_residual),
        CASE(moduli_grow_with_the_pressure),
        CASE(the_cone_matches_mohr_coulomb_where_it_says),
        CASE(the_viscous_laws_are_consistent_and_objective),
    };
    return RUN_TESTS(tests);
}
