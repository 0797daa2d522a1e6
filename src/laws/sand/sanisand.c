/* SANISAND (Dafalias and Manzari, 2004). The equations are in docs/sand.md. Stress ratios and the
 * fabric are positive in compression. The plastic rates are multiplied through by x, which is 0 at
 * each fresh start, so that they stay finite. */
#include "laws/sand/rate_form.h"

/* Of p_atm. */
#define FLOOR 1e-4
#define LIQUEFIED 0.05

/* Where the law has no unique rate, its denominator keeps this share of its elastic part. Where
 * it has none at all, that would drag the cone along, so only liquefied sand may go on. */
#define LEAST_DENOMINATOR 0.1

enum { G0, NU, MC, EXTENSION, LAMBDA_C, E0, XI, CONE, H0, CH, NB, A0, ND, Z_MAX, CZ, P_ATM };

static const Parameter PARAMETERS[] = {
    {"G0", KIND_NUMBER, POSITIVE, REQUIRED, 0, "factor of the shear modulus", NULL},
    {"nu", KIND_NUMBER, POISSON_RANGE, REQUIRED, 0, "Poisson's ratio", NULL},
    {"Mc", KIND_NUMBER, BETWEEN(0, 3), REQUIRED, 0, "q / p at the critical state in compression",
     NULL},
    {"c", KIND_NUMBER, {0.5, 1, true, false}, REQUIRED, 0, "that in extension, over Mc", NULL},
    {"lambda_c", KIND_NUMBER, POSITIVE, REQUIRED, 0, "fall of the critical void ratio at p_atm",
     NULL},
    {"e0", KIND_NUMBER, BETWEEN(0, 2.97), REQUIRED, 0, "critical void ratio at p = 0", NULL},
    {"xi", KIND_NUMBER, POSITIVE, REQUIRED, 0, "exponent of the critical state line", NULL},
    {"m", KIND_NUMBER, POSITIVE, REQUIRED, 0, "opening of the yield cone", NULL},
    {"h0", KIND_NUMBER, POSITIVE, REQUIRED, 0, "factor of the plastic modulus", NULL},
    {"ch", KIND_NUMBER, NOT_NEGATIVE, REQUIRED, 0, "its fall with the void ratio", NULL},
    {"nb", KIND_NUMBER, NOT_NEGATIVE, REQUIRED, 0, "rise of the peak with density", NULL},
    {"A0", KIND_NUMBER, NOT_NEGATIVE, REQUIRED, 0, "factor of the dilatancy", NULL},
    {"nd", KIND_NUMBER, NOT_NEGATIVE, REQUIRED, 0, "fall of the dilatancy line with density", NULL},
    {"z_max", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "largest fabric", NULL},
    {"cz", KIND_NUMBER, NOT_NEGATIVE, DEFAULTED, 0, "rate of the fabric", NULL},
    {"p_atm", KIND_STRESS, POSITIVE, OPTIONAL, 0,
     "reference pressure; 100 kPa without it, if stresses have units", NULL},
    THERMAL_PARAMETERS,
};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    [G0] = {USUAL(25, 450, BY_UNLOADING), ABOUT(125, 0.35), ALWAYS_FITTED},
    [NU] = {USUAL(0, 0.4, BY_LATERAL_STRESS), NEAR(0.05, 0.08), DRAFT(FIXED, FIXED)},
    [MC] = {USUAL(0.9, 1.8, BY_CRITICAL_STATE), NEAR(1.3, 0.12), ALWAYS_FITTED,
            FROM(READ_M, 1, 0.08)},
    [EXTENSION] = {USUAL(0.6, 1, BY_EXTENSION), NEAR(0.712, 0.05), DRAFT(FITTED, FIXED)},
    [LAMBDA_C] = {USUAL(0.003, 0.25, BY_PRESSURES), ABOUT(0.03, 0.7), ALWAYS_FITTED},
    [E0] = {USUAL(0.4, 1.6, BY_CRITICAL_STATE), ABOUT(0.9, 0.2), ALWAYS_FITTED,
            FROM(READ_LOOSEST, 1.03, 0.12)},
    [XI] = {USUAL(0.1, 1.2, BY_PRESSURES), ABOUT(0.55, 0.35), ALWAYS_FITTED},
    [CONE] = {USUAL(0.005, 0.1, BY_SMALL_STRAIN), ABOUT(0.02, 0.7), .draft = {FIXED, FIXED, 0.05}},
    [H0] = {USUAL(0.5, 40, BY_LOADING), ABOUT(7, 0.6), ALWAYS_FITTED},
    [CH] = {USUAL(0.1, 1.6, BY_DENSITIES), NEAR(0.85, 0.15), ALWAYS_FITTED},
    [NB] = {USUAL(0.3, 7, BY_DENSITIES), ABOUT(1.3, 0.45), ALWAYS_FITTED},
    [A0] = {USUAL(0.1, 2, BY_VOLUME), ABOUT(0.7, 0.35), ALWAYS_FITTED},
    [ND] = {USUAL(0.2, 8, BY_DENSITIES), ABOUT(2.2, 0.5), ALWAYS_FITTED},
    [Z_MAX] = {USUAL(0, 100, BY_CYCLES), ABOUT(6, 0.9), DRAFT(FITTED, OMITTED)},
    [CZ] = {USUAL(10, 2e4, BY_CYCLES), ABOUT(600, 1.2), DRAFT(FITTED, OMITTED)},
};
/* clang-format on */

static const Parameter INITIAL[] = {VOID_RATIO_PARAMETER(REQUIRED, "void ratio")};

/* The internal variables, of which the first two have names; and the tensors of a RatePoint. */
enum {
    PSI,
    FABRIC_SIZE,
    VOID_RATIO,
    FLOORED,
    ALPHA,
    FABRIC = ALPHA + 6,
    ALPHA_IN = FABRIC + 6,
    INTERNAL_COUNT = ALPHA_IN + 6
};
enum { AT_STRESS, AT_ALPHA, AT_FABRIC, AT_PLASTIC };
static const Variable VARIABLES[] = {{"state_parameter", KIND_NUMBER}, {"fabric", KIND_NUMBER}};

/* In the order of the parameters. */
typedef struct {
    double G0, nu, M, c, lambda_c, e0, xi, m, h0, ch, nb, A0, nd, z_max, cz, p_atm;
} Sanisand;
CONSTANTS_FIT(Sanisand);

static bool complete(Values *values, Error *error) {
    if (values->given[P_ATM])
        return true;
    values->given[P_ATM] = true;
    values->value[P_ATM] = 1e5 / values->pascal;
    return values->pascal > 0 || FAIL(error, "the stresses have no unit, so p_atm cannot default "
                                             "to 100 kPa; give p_atm, or say `units kPa`");
}

static bool prepare(Material *material, const Values *values, Error *error) {
    _Static_assert(sizeof(Sanisand) == (P_ATM + 1) * sizeof(double), "a field a parameter");
    Sanisand *law = memcpy(constants_to_fill(material), values->value, sizeof *law);
    name_variables(material, VARIABLES, COUNT(VARIABLES));
    material->internal_count = INTERNAL_COUNT;
    if (values->given[Z_MAX] != values->given[CZ])
        return FAIL_ON(error, values->given[CZ] ? "cz" : "z_max",
                       "the fabric needs both z_max and cz; add the other");
    return law->m < law->c * law->M ||
           FAIL_ON(
               error, "m",
               "m = %g puts the yield cone outside the critical one: it must be between 0 and %.6g",
               law->m, law->c * law->M);
}

static inline Elasticity moduli_at(const Sanisand *law, double p, double e) {
    const double G = law->G0 * (2.97 - e) * (2.97 - e) / (1 + e) * sqrt(p * law->p_atm);
    return (Elasticity){G * 2 * (1 + law->nu) / (3 * (1 - 2 * law->nu)), G};
}

static double critical_at(const Sanisand *law, double p) {
    return law->e0 - law->lambda_c * pow(p / law->p_atm, law->xi);
}

/* Where the stress stands in the cone. */
typedef struct {
    double p;
    Tensor n;
    double distance; /* from the axis */
    double n_r;      /* n : r */
} Cone;

static inline Cone cone_at(const RatePoint *point) {
    const double p = pressure(point->tensor);
    const Tensor s = deviator(point->tensor), r = scaled(-1 / p, &s),
                 relative = plus(&r, -1, &point->tensor[AT_ALPHA]);
    const double distance = norm(&relative);
    const Tensor n = scaled(distance > 0 ? 1 / distance : 0, &relative);
    return (Cone){p, n, distance, dot(&n, &r)};
}

/* The numerator of the multiplier. */
static inline double loading(const Cone *cone, Elasticity moduli, const Tensor *strain) {
    return -2 * moduli.G * dot(&cone->n, strain) + moduli.K * cone->n_r * trace(strain);
}

static double travelled(const RateProblem *problem, const RatePoint *point, const Cone *cone) {
    return dot(&point->tensor[AT_ALPHA], &cone->n) - dot(problem->memory, &cone->n);
}

typedef struct {
    Tensor b, direction; /* the latter is R' */
    double dilatancy;
} Flow;

static inline Flow flow_at(const Sanisand *law, const RatePoint *point, const Cone *cone) {
    const Tensor *n = &cone->n, *alpha = &point->tensor[AT_ALPHA], square = squared(n),
                 turned = deviator(&square);
    const double cosine = clamp(sqrt(6) * dot(&square, n), -1, 1),
                 g = 2 * law->c / (1 + law->c - (1 - law->c) * cosine),
                 skew = g * (1 - law->c) / law->c, psi = point->e - critical_at(law, cone->p);
    const double d_n = SQRT_2_3 * (g * law->M * exp(law->nd * psi) - law->m) - dot(alpha, n);
    const Tensor bound = scaled(SQRT_2_3 * (g * law->M * exp(-law->nb * psi) - law->m), n),
                 along = scaled(1 + 1.5 * skew * cosine, n);
    return (Flow){plus(&bound, -1, alpha), plus(&along, -3 * SQRT_3_2 * skew, &turned),
                  law->A0 * (1 + larger(0, dot(&point->tensor[AT_FABRIC], n))) * d_n};
}

static void add_flow(const RateProblem *problem, const RatePoint *point, const Cone *cone,
                     Elasticity moduli, double numerator, RatePoint *rate) {
    const Sanisand *law = problem->law;
    const Flow flow = flow_at(law, point, cone);
    const double b0 = 2.0 / 3 * law->G0 * law->h0 * larger(0, 1 - law->ch * point->e) *
                      sqrt(law->p_atm / cone->p),
                 hardening = cone->p * b0 * dot(&flow.b, &cone->n),
                 elastic = 2 * moduli.G * dot(&cone->n, &flow.direction) -
                           moduli.K * flow.dilatancy * cone->n_r,
                 positive = larger(elastic, LEAST_DENOMINATOR * 2 * moduli.G),
                 x = larger(larger(travelled(problem, point, cone), 1e-14),
                            -hardening / ((1 - LEAST_DENOMINATOR) * positive));
    const double W = numerator / larger(hardening + x * elastic, LEAST_DENOMINATOR * x * positive),
                 multiplier = x * W;
    const Tensor towards = plus(&point->tensor[AT_FABRIC], law->z_max, &cone->n),
                 plastic = plus(&flow.direction, flow.dilatancy / 3, &IDENTITY);
    rate->tensor[AT_ALPHA] = scaled(W * b0, &flow.b);
    rate->tensor[AT_FABRIC] = scaled(-law->cz * multiplier * larger(0, -flow.dilatancy), &towards);
    rate->tensor[AT_PLASTIC] = scaled(-multiplier, &plastic);
    rate->impossible = hardening + x * elastic <= 0 && cone->p > LIQUEFIED * law->p_atm;
    rate->epsp_eq = SQRT_2_3 * multiplier * norm(&flow.direction);
}

static void rates(const RateProblem *problem, const Tensor *strain, const RatePoint *point,
                  RatePoint *rate) {
    const Cone cone = cone_at(point);
    const Elasticity moduli = moduli_at(problem->law, cone.p, point->e);
    const double numerator = problem->yielding ? loading(&cone, moduli, strain) : 0;
    if (numerator > 0)
        add_flow(problem, point, &cone, moduli, numerator, rate);
    const Tensor elastic = plus(strain, -1, &rate->tensor[AT_PLASTIC]);
    rate->tensor[AT_STRESS] = elastic_trial(moduli, &(Tensor){{0}}, &elastic);
}

/* Elastic, the stress reaches the cone. Yielding, it leaves it, or the loading turns back. */
static double event(const RateProblem *problem, const RatePoint *point) {
    const Sanisand *law = problem->law;
    const Cone cone = cone_at(point);
    if (!problem->yielding)
        return cone.distance - SQRT_2_3 * law->m;
    const Elasticity moduli = moduli_at(law, cone.p, point->e);
    const double unloading = -loading(&cone, moduli, &problem->strain) /
                             (moduli.G * norm(&problem->strain)),
                 x = travelled(problem, point, &cone);
    if (x > -1e-9)
        return unloading;
    const Flow flow = flow_at(law, point, &cone);
    return larger(unloading, smaller(-x - 1e-9, dot(&flow.b, &cone.n)));
}

static void settle(RateProblem *problem, RatePoint *point) {
    const Sanisand *law = problem->law;
    const Cone cone = cone_at(point);
    const Elasticity moduli = moduli_at(law, cone.p, point->e);
    const double outside = cone.distance - SQRT_2_3 * law->m;
    const bool on_cone = problem->yielding || outside > -1e-10;
    if (on_cone)
        point->tensor[AT_ALPHA] = plus(&point->tensor[AT_ALPHA], outside, &cone.n);
    problem->yielding = on_cone && loading(&cone, moduli, &problem->strain) >
                                       1e-11 * moduli.G * norm(&problem->strain);
    if (problem->yielding && travelled(problem, point, &cone) < 0)
        *problem->memory = point->tensor[AT_ALPHA];
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    const Sanisand *law = constants_of(material);
    const double p = pressure(&state->stress), e = initial->value[INITIAL_E],
                 loosest = smaller(2.97, 1 / law->ch);
    TRY(require_compression(material, state, error));
    if (e >= loosest)
        return FAIL_ON(error, "e",
                       "e = %g is outside its limits: with ch = %g it must be between 0 and %.6g",
                       e, law->ch, loosest);
    const Tensor s = deviator(&state->stress), r = scaled(-1 / p, &s);
    memcpy(&state->internal[ALPHA], &r, sizeof r);
    memcpy(&state->internal[ALPHA_IN], &r, sizeof r);
    state->internal[VOID_RATIO] = e;
    state->internal[PSI] = e - critical_at(law, p);
    return true;
}

static Elasticity elasticity(const Material *material, const State *state) {
    return moduli_at(constants_of(material), pressure(&state->stress), state->internal[VOID_RATIO]);
}

static RatePoint point_of(const State *state) {
    RatePoint point = {
        .tensor = {[AT_STRESS] = state->stress, [AT_PLASTIC] = state->plastic_strain},
        .e = state->internal[VOID_RATIO],
        .floored = state->internal[FLOORED],
        .epsp_eq = state->epsp_eq};
    memcpy(&point.tensor[AT_ALPHA], &state->internal[ALPHA], 2 * sizeof(Tensor));
    return point;
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const Sanisand *law = constants_of(material);
    Tensor alpha_in;
    RateProblem problem = {.law = law,
                           .strain = increment->strain,
                           .floor = FLOOR * law->p_atm,
                           .weight = {[AT_ALPHA] = 1, [AT_FABRIC] = 0.1 / (1 + law->z_max)},
                           .memory = &alpha_in,
                           .hasty = increment->hasty,
                           .rates = rates,
                           .event = event,
                           .settle = settle};
    RatePoint point = point_of(old);
    memcpy(&alpha_in, &old->internal[ALPHA_IN], sizeof alpha_in);
    if (tangent)
        elastic_stiffness(elasticity(material, old), tangent);
    const Update result = rate_integrate(&problem, &point, tangent);
    new->stress = point.tensor[AT_STRESS];
    new->plastic_strain = point.tensor[AT_PLASTIC];
    new->epsp_eq = point.epsp_eq;
    new->internal[PSI] = point.e - critical_at(law, pressure(&new->stress));
    new->internal[FABRIC_SIZE] = norm(&point.tensor[AT_FABRIC]);
    new->internal[VOID_RATIO] = point.e;
    new->internal[FLOORED] = point.floored;
    memcpy(&new->internal[ALPHA], &point.tensor[AT_ALPHA], 2 * sizeof(Tensor));
    memcpy(&new->internal[ALPHA_IN], &alpha_in, sizeof alpha_in);
    return result;
}

static double moved(const State *from, const State *to, int index) {
    double squares = 0;
    for (int i = index; i < index + 6; i++)
        squares += (to->internal[i] - from->internal[i]) * (to->internal[i] - from->internal[i]);
    return sqrt(squares);
}

/* A long step may find a reversal that the curved path does not have, and a reversal changes the
 * stiffness at a stroke. So the whole of a step counts as error if alpha_in leaps in it; in a turn
 * it only keeps up with alpha. */
static double lag(const Material *material, const State *from, const State *to) {
    (void)material;
    return moved(from, to, ALPHA_IN) > 2 * moved(from, to, ALPHA) + 1e-9 ? 2 : 0;
}

static double excess(const Material *material, const State *state) {
    const RatePoint point = point_of(state);
    const Cone cone = cone_at(&point);
    return cone.p * (cone.distance - SQRT_2_3 * ((const Sanisand *)constants_of(material))->m);
}

static StrengthLine strength(const Material *material, const State *state, int side) {
    (void)state;
    const Sanisand *law = constants_of(material);
    return (StrengthLine){0, side > 0 ? law->M : -law->c * law->M};
}

static double critical_void_ratio(const Material *material, const State *state, double p) {
    (void)state;
    return critical_at(constants_of(material), p);
}

static const char *remark(const Material *material, const State *state) {
    (void)material;
    return state->internal[FLOORED] > 0 ? FLOOR_REMARK("1e-4 of p_atm") : NULL;
}

const Law LAW_SANISAND = {
    .name = "sanisand",
    .summary = "Dafalias and Manzari's sand, with fabric; `initial` gives e",
    .family = FAMILY_SAND,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .initial = TABLE_OF(INITIAL),
    .leading = P_ATM + 1,
    .traits = {RATE_FORM_TRAITS},
    .strength_name = "critical state line",
    .complete = complete,
    .prepare = prepare,
    .start = start,
    .update = update,
    .elasticity = elasticity,
    .excess = excess,
    .lag = lag,
    .strength = strength,
    .critical_void_ratio = critical_void_ratio,
    .remark = remark,
};
