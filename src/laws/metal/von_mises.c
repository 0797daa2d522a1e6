/* f = sqrt(3/2) |s - X| - R(a), with linear and Voce hardening in R, and linear and Chaboche parts
 * in X. Each part of X is integrated exactly for the flow direction at the end of the step. */
#include "core/root.h"
#include "laws/law.h"

enum { MAX_PARTS = 4 };
enum { SIGMA_Y = ELASTIC_COUNT, H_ISO, VOCE_Q, VOCE_B, H_KIN, FIRST_PART };

static const Parameter PARAMETERS[] = {
    ELASTIC_PARAMETERS,
    {"sigma_y", KIND_STRESS, POSITIVE, REQUIRED, 0, "initial yield stress", NULL},
    {"H_iso", KIND_STRESS, ANY_VALUE, DEFAULTED, 0, "linear isotropic hardening modulus", NULL},
    {"Q", KIND_STRESS, ANY_VALUE, DEFAULTED, 0, "Voce hardening at saturation", NULL},
    {"b", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "rate of Voce hardening", NULL},
    {"H_kin", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "linear kinematic hardening modulus", NULL},
    {"C1", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "modulus of Chaboche part 1", NULL},
    {"gamma1", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "recall of Chaboche part 1", NULL},
    {"C2", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "modulus of part 2", NULL},
    {"gamma2", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "recall of part 2", NULL},
    {"C3", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "modulus of part 3", NULL},
    {"gamma3", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "recall of part 3", NULL},
    {"C4", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "modulus of part 4", NULL},
    {"gamma4", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "recall of part 4", NULL},
};

/* The internal variables: X as tensor components, R, then each Chaboche part in Mandel form. */
enum { BACK_STRESS = 0, RADIUS = 6, PARTS = 7 };

static const Variable VARIABLES[] = {
    {"back_xx", KIND_STRESS},      {"back_yy", KIND_STRESS}, {"back_zz", KIND_STRESS},
    {"back_xy", KIND_STRESS},      {"back_xz", KIND_STRESS}, {"back_yz", KIND_STRESS},
    {"yield_stress", KIND_STRESS},
};

typedef struct {
    Elasticity elasticity;
    double sigma_y, H_iso, Q, b, H_kin;
    int parts;
    double C[MAX_PARTS], gamma[MAX_PARTS];
} VonMises;
CONSTANTS_FIT(VonMises);

/* The return, as a function of the increment da of epsp_eq. */
typedef struct {
    Tensor start; /* the trial deviator less the old X */
    Tensor part[MAX_PARTS];
    double a;

    double da;
    Tensor relative; /* `start` plus what the parts forget; the flow is along it */
    Tensor recall;   /* its derivative by da */
    double size;     /* sqrt(3/2) |relative| */
    double forgotten[MAX_PARTS], gained[MAX_PARTS];
    double radius;
    double f;
    double slope; /* -df/da */
} Return;

static bool prepare(Material *material, const Values *values, Error *error) {
    const double *value = values->value;
    VonMises *law = constants_to_fill(material);
    *law = (VonMises){.sigma_y = value[SIGMA_Y],
                      .H_iso = value[H_ISO],
                      .Q = value[VOCE_Q],
                      .b = value[VOCE_B],
                      .H_kin = value[H_KIN]};
    TRY(elasticity_read(values, &law->elasticity, error));
    if (values->given[VOCE_Q] != values->given[VOCE_B] && (law->Q != 0 || law->b != 0))
        return FAIL_ON(error, values->given[VOCE_Q] ? "Q" : "b",
                       "Voce hardening needs both Q and b; add the other");
    for (int i = FIRST_PART; i < COUNT(PARAMETERS); i += 2) {
        if (value[i + 1] > 0 && !values->given[i])
            return FAIL_ON(error, PARAMETERS[i + 1].name, "%s has no effect without %s; add that",
                           PARAMETERS[i + 1].name, PARAMETERS[i].name);
        if (value[i] > 0) {
            law->C[law->parts] = value[i];
            law->gamma[law->parts++] = value[i + 1];
        }
    }
    const double softest = law->H_kin + law->H_iso + smaller(0, law->Q * law->b);
    if (softest <= -3 * law->elasticity.G)
        return FAIL_ON(error, law->H_iso < 0 ? "H_iso" : "Q",
                       "the softening (%g) is steeper than -3 G = %g, so a strain has no unique "
                       "stress; soften less",
                       softest, -3 * law->elasticity.G);
    name_variables(material, VARIABLES, COUNT(VARIABLES));
    material->internal_count = PARTS + 6 * law->parts;
    return true;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    (void)initial, (void)error;
    const VonMises *law = constants_of(material);
    state->internal[RADIUS] = law->sigma_y;
    return true;
}

static void evaluate(const VonMises *law, double da, Return *r) {
    const double a = r->a + da, unsaturated = law->Q == 0 ? 0 : law->Q * exp(-law->b * a);
    double kinematic = law->H_kin * da;
    r->da = da;
    r->radius = law->sigma_y + law->H_iso * a + (law->Q - unsaturated);
    r->slope = 3 * law->elasticity.G + law->H_kin + law->H_iso + law->b * unsaturated;
    r->relative = r->start;
    r->recall = (Tensor){{0}};
    for (int i = 0; i < law->parts; i++) {
        const double forgotten = da == 0 ? 0 : -expm1(-law->gamma[i] * da);
        r->forgotten[i] = forgotten;
        r->gained[i] = law->C[i] * (law->gamma[i] > 0 ? forgotten / law->gamma[i] : da);
        r->relative = plus(&r->relative, forgotten, &r->part[i]);
        r->recall = plus(&r->recall, law->gamma[i] * (1 - forgotten), &r->part[i]);
        r->slope += law->C[i] * (1 - forgotten);
        kinematic += r->gained[i];
    }
    r->size = SQRT_3_2 * norm(&r->relative);
    r->slope -= 1.5 * dot(&r->relative, &r->recall) / r->size;
    r->f = r->size - 3 * law->elasticity.G * da - kinematic - r->radius;
}

/* With linear hardening the first Newton step is the answer, and the direction does not turn. */
static void solve_linear(const VonMises *law, double old_radius, Return *r) {
    r->slope = 3 * law->elasticity.G + law->H_kin + law->H_iso;
    r->da = (r->size - old_radius) / r->slope;
    r->radius = law->sigma_y + law->H_iso * (r->a + r->da);
    r->relative = r->start;
    r->recall = (Tensor){{0}};
}

static bool solve(const VonMises *law, Integrator integrator, Return *r) {
    Bracket bracket = bracket_between(0, INFINITY);
    evaluate(law, 0, r);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        /* The fixed point is the perfectly plastic return at the present hardening. */
        const double residual = -r->f / (3 * law->elasticity.G);
        const double da =
            integrator == INTEGRATOR_FIXED_POINT
                ? bracket_secant(&bracket, r->da, residual)
                : bracket_newton(&bracket, r->da, residual, r->slope / (3 * law->elasticity.G));
        evaluate(law, da, r);
        if (fabs(r->f) <= ROUNDING * r->size || bracket_settled(&bracket, da))
            return true;
    }
    return false;
}

static void consistent_tangent(const VonMises *law, const Return *r, const Tensor *n,
                               Stiffness *tangent) {
    const double G = law->elasticity.G, turn = 3 * G * r->da / r->size;
    const Tensor across = plus(&r->recall, -dot(n, &r->recall), n);
    elastic_stiffness((Elasticity){law->elasticity.K, G * (1 - turn)}, tangent);
    Tensor left = scaled(2 * G * turn - 6 * G * G / r->slope, n);
    left = plus(&left, -turn * 2 * G * SQRT_3_2 / r->slope, &across);
    add_outer(tangent, 1, &left, n);
}

static void harden(const VonMises *law, const Return *r, const Tensor *n, State *new) {
    Tensor moved = scaled(SQRT_2_3 * law->H_kin * r->da, n);
    for (int i = 0; i < law->parts; i++) {
        Tensor change = scaled(SQRT_2_3 * r->gained[i], n);
        change = plus(&change, -r->forgotten[i], &r->part[i]);
        moved = plus(&moved, 1, &change);
        for (int k = 0; k < 6; k++)
            new->internal[PARTS + 6 * i + k] += change.v[k];
    }
    for (int k = 0; k < 6; k++)
        new->internal[BACK_STRESS + k] += moved.v[k] * (1 / mandel_weight(k));
    new->internal[RADIUS] = r->radius;
    new->plastic_strain = plus(&new->plastic_strain, SQRT_3_2 * r->da, n);
    new->epsp_eq += r->da;
}

static inline Tensor relative_stress(const Tensor *stress, const State *state) {
    const Tensor back = stress_from_voigt(&state->internal[BACK_STRESS]);
    const Tensor relative = plus(stress, -1, &back);
    return deviator(&relative);
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const VonMises *law = constants_of(material);
    const Tensor trial = elastic_trial(law->elasticity, &old->stress, &increment->strain);
    Return r;
    r.start = relative_stress(&trial, old);
    r.size = SQRT_3_2 * norm(&r.start);
    if (r.size <= old->internal[RADIUS] * (1 + YIELD_TOLERANCE))
        return finish_elastic(new, law->elasticity, &trial, tangent);
    r.a = old->epsp_eq;
    for (int i = 0; i < law->parts; i++)
        memcpy(&r.part[i], &old->internal[PARTS + 6 * i], sizeof(Tensor));
    if (law->parts == 0 && law->Q == 0 && material->integrator == INTEGRATOR_IMPLICIT)
        solve_linear(law, old->internal[RADIUS], &r);
    else if (!solve(law, material->integrator, &r))
        return RETURN_FAILED;
    if (r.radius <= 0)
        return RETRY("the yield stress has softened to zero");
    const Tensor n = scaled(SQRT_3_2 / r.size, &r.relative);
    new->stress = plus(&trial, -2 * law->elasticity.G * SQRT_3_2 * r.da, &n);
    harden(law, &r, &n, new);
    if (tangent)
        consistent_tangent(law, &r, &n, tangent);
    return UPDATED;
}

static Elasticity elasticity(const Material *material, const State *state) {
    (void)state;
    return ((const VonMises *)constants_of(material))->elasticity;
}

static double excess(const Material *material, const State *state) {
    (void)material;
    const Tensor relative = relative_stress(&state->stress, state);
    return SQRT_3_2 * norm(&relative) - state->internal[RADIUS];
}

const Law LAW_VON_MISES = {
    .name = "von-mises",
    .summary = "metal plasticity with linear, Voce, kinematic and Chaboche hardening",
    .parameters = TABLE_OF(PARAMETERS),
    .integrators = INTEGRATOR_BIT(INTEGRATOR_FIXED_POINT),
    .prepare = prepare,
    .start = start,
    .update = update,
    .elasticity = elasticity,
    .excess = excess,
};
