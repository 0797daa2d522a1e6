/* The parameters and surfaces of Hardening Soil, and the constants of its cap. */
#include "laws/frictional/hardening_soil.h"

#include "core/principal.h"
#include "laws/frictional/friction.h"
#include "laws/preconsolidation.h"

CONSTANTS_FIT(HardeningSoil);

enum {
    E50_REF,
    EOED_REF,
    EUR_REF,
    NU_UR,
    EXPONENT,
    P_REF,
    COHESION,
    PHI,
    PSI,
    FAILURE_RATIO,
    K0_NC,
    TENSION,
    G0_REF,
    GAMMA_07
};

static const Parameter PARAMETERS[] = {
    {"E50_ref", KIND_STRESS, POSITIVE, REQUIRED, 0, "triaxial secant modulus at half the strength",
     NULL},
    {"Eoed_ref", KIND_STRESS, POSITIVE, OPTIONAL, 0,
     "tangent oedometer modulus; E50_ref without it", NULL},
    {"Eur_ref", KIND_STRESS, POSITIVE, OPTIONAL, 0, "unloading modulus; 3 E50_ref without it",
     NULL},
    {"nu_ur", KIND_NUMBER, POISSON_RANGE, DEFAULTED, 0.2, "Poisson's ratio in unloading", NULL},
    {"m", KIND_NUMBER, {0, 1, false, false}, REQUIRED, 0, "exponent of the moduli in stress", NULL},
    {"p_ref", KIND_STRESS, POSITIVE, OPTIONAL, 0,
     "reference stress; 100 kPa without it, if stresses have units", NULL},
    {"c", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "cohesion", NULL},
    {"phi", KIND_ANGLE, {0, 90, true, true}, REQUIRED, 0, "friction angle", NULL},
    {"psi", KIND_ANGLE, ANGLE_RANGE, DEFAULTED, 0, "dilatancy angle at failure, at most phi", NULL},
    {"Rf",
     KIND_NUMBER,
     {0, 1, true, true},
     DEFAULTED,
     0.9,
     "strength over the hyperbola's asymptote",
     NULL},
    {"K0_nc",
     KIND_NUMBER,
     {0, 1, true, true},
     OPTIONAL,
     0,
     "stress ratio in primary oedometer loading; 1 - sin phi without it",
     NULL},
    {"tension", KIND_STRESS, NOT_NEGATIVE, DEFAULTED, 0, "largest principal stress", NULL},
    {"G0_ref", KIND_STRESS, POSITIVE, OPTIONAL, 0, "shear modulus at very small strain", NULL},
    {"gamma_07", KIND_STRAIN, POSITIVE, OPTIONAL, 0,
     "shear strain at which its secant is 0.722 of that", NULL},
    THERMAL_PARAMETERS,
};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    [E50_REF] = {USUAL(0.5 * MPA, 400 * MPA, BY_LOADING), LEVEL(10, 500), ABOUT(25 * MPA, 1.2),
                 ALWAYS_FITTED, FROM(READ_E50_REF, 1, 0.5)},
    [EOED_REF] = {USUAL(0.3 * MPA, 400 * MPA, BY_COMPRESSION), LEVEL(5, 500), ABOUT(1, 0.3),
                  TIMES("E50_ref", 0.3, 2.5), ALWAYS_FITTED},
    [EUR_REF] = {USUAL(2 * MPA, 1.2 * GPA, BY_UNLOADING), LEVEL(30, 2000), ABOUT(3.5, 0.3),
                 TIMES("E50_ref", 2, 10), ALWAYS_FITTED},
    [NU_UR] = {USUAL(0.1, 0.35, BY_LATERAL_STRESS), NEAR(0.2, 0.05)},
    [EXPONENT] = {USUAL(0.2, 1, BY_PRESSURES), NEAR(0.6, 0.15), ALWAYS_FITTED},
    [COHESION] = {USUAL(0, 2 * MPA, BY_PRESSURES), LEVEL(0, 1), ABOUT(5 * KPA, 2)},
    [PHI] = {USUAL(10, 55, BY_FAILURE), NEAR(33, 6), ALWAYS_FITTED, FROM(READ_PHI_PEAK, 1, 3)},
    [PSI] = {USUAL(0, 30, BY_VOLUME), NEAR(5, 6), DRAFT(FITTED, OMITTED), FROM(READ_PSI, 1, 4)},
    [FAILURE_RATIO] = {USUAL(0.5, 0.99, BY_FAILURE), NEAR(0.9, 0.04), DRAFT(FITTED, OMITTED)},
    [K0_NC] = {USUAL(0.25, 0.8, BY_LATERAL_STRESS), NEAR(0.47, 0.08), DRAFT(FIXED, FIXED),
               FROM(READ_K0, 1, 0.05)},
    [G0_REF] = {USUAL(5 * MPA, 1.5 * GPA, BY_SMALL_STRAIN), ABOUT(1.3, 0.4),
                TIMES("Eur_ref", 0.4, 8)},
    [GAMMA_07] = {USUAL(3e-5, 1e-3, BY_SMALL_STRAIN), ABOUT(1.5e-4, 0.5)},
};
/* clang-format on */

static const Variable VARIABLES[] = {{"pc", KIND_STRESS}, {"gamma_p", KIND_STRAIN}};

/* With g = gamma_p Ei / (2 qa) and rho = Ei / Eur, yield is u / (1 - u) - rho u = g. */
Mobilisation soil_mobilisation(const HardeningSoil *soil, double confinement, double gamma) {
    const Mobilisation failed = {soil->Rf, 0, 0};
    if (!(confinement > 1e-100 * soil->reference))
        return failed;
    const double ratio = confinement / soil->reference, rho = soil->Ei / soil->Eur;
    const double per_gamma =
        soil->Ei * power_law(ratio, soil->m) / (2 * soil->asymptote * confinement);
    const double g = larger(gamma, 0) * per_gamma, b = 1 - rho + g,
                 root = sqrt(b * b + 4 * rho * g);
    const double u = 2 * g / (b + root), by_g = (1 - u) / root;
    if (u >= soil->Rf)
        return failed;
    return (Mobilisation){
        u, by_g * g * (power_law_slope(ratio, soil->m) / soil->reference - 1 / confinement),
        by_g * per_gamma};
}

/* The gamma_p that mobilises u. */
static double gamma_at(const HardeningSoil *soil, double confinement, double u) {
    const double stiffening = power_law(confinement / soil->reference, soil->m);
    return 2 * u * soil->asymptote * confinement / stiffening *
           (1 / (soil->Ei * (1 - u)) - 1 / soil->Eur);
}

Pyramid soil_pyramid(const HardeningSoil *soil, double u, PyramidChange *rate) {
    const double r = u * soil->asymptote, sin_phi = r / (r + 2);
    const double rowe = 1 - sin_phi * soil->sin_cv, sin_psi = (sin_phi - soil->sin_cv) / rowe;
    if (rate) {
        const double slope = 2 * soil->asymptote / ((r + 2) * (r + 2));
        *rate = (PyramidChange){
            .strength = 2 * soil->attraction * slope,
            .sin_phi = slope,
            .sin_psi = sin_psi > 0 ? slope * (1 - soil->sin_cv * soil->sin_cv) / (rowe * rowe) : 0};
    }
    return (Pyramid){.sin_phi = sin_phi,
                     .sin_psi = sin_psi > YIELD_TOLERANCE ? sin_psi : 0,
                     .strength = 2 * soil->attraction * sin_phi,
                     .tension = soil->tension};
}

/* Strain rates per unit of axial stress, positive in compression. */
typedef struct {
    double volume;
    double distortion; /* axial less radial */
} Rates;

/* What elasticity and shear hardening give along sigma_3 = K0 sigma_1, at sigma_1 = p_ref. */
static Rates rates_without_cap(const HardeningSoil *soil, double p_ref, double K0) {
    const Elasticity moduli = elasticity_scaled(soil->unloading, soil_stiffening(soil, K0 * p_ref));
    const double confinement = K0 * p_ref + soil->attraction;
    const double u = (1 - K0) * p_ref / (soil->asymptote * confinement);
    const Mobilisation now = soil_mobilisation(soil, confinement, gamma_at(soil, confinement, u));
    const double u_rate = u * (1 / p_ref - K0 / confinement);
    const double gamma = larger(0, (u_rate - now.by_confinement * K0) / now.by_gamma);
    const double sin_psi = soil_pyramid(soil, u, NULL).sin_psi;
    return (Rates){(1 + 2 * K0) / (3 * moduli.K) - gamma * sin_psi,
                   (1 - K0) / (2 * moduli.G) + gamma * (3 - sin_psi) / 4};
}

static double least_K0(const HardeningSoil *soil, double p_ref) {
    const double failure = soil->Rf * soil->asymptote;
    return larger(0, (1 - failure * soil->attraction / p_ref) / (1 + failure));
}

/* The cap can only add compaction and distortion. */
static double stiffest_oedometer(const Rates *rates) {
    return 1 / larger(rates->volume, rates->distortion);
}

static bool refuse_oedometer(const HardeningSoil *soil, double p_ref, double K0, double Eoed,
                             double stiffest, Error *error) {
    (void)FAIL_ON(error, "Eoed_ref",
                  "no cap gives Eoed_ref = %g with K0_nc = %.4g: with these parameters Eoed_ref "
                  "can be between 0 and %.6g; lower it",
                  Eoed, K0, stiffest);
    for (int percent = (int)(100 * K0) + 1; percent < 100; percent++) {
        const Rates rates = rates_without_cap(soil, p_ref, 0.01 * percent);
        if (Eoed < stiffest_oedometer(&rates)) {
            error_append(error, ", or raise K0_nc to %.2f", 0.01 * percent);
            break;
        }
    }
    return false;
}

/* In an oedometer both rates sum to 1 / Eoed. The cap supplies what is missing: the ratio of the
 * two gives its shape, and their size its modulus. */
static bool solve_cap(HardeningSoil *soil, double p_ref, double K0, double Eoed, Error *error) {
    if (K0 <= least_K0(soil, p_ref) * (1 + 1e-9))
        return FAIL_ON(error, "K0_nc",
                       "K0_nc = %g is at or past failure: it can be between %.4g and 1", K0,
                       least_K0(soil, p_ref));
    const Rates others = rates_without_cap(soil, p_ref, K0);
    if (!(Eoed < stiffest_oedometer(&others)))
        return refuse_oedometer(soil, p_ref, K0, Eoed, stiffest_oedometer(&others), error);
    const double volume = 1 / Eoed - others.volume,
                 shear = 2.0 / 3 * (1 / Eoed - others.distortion);
    const double p = (1 + 2 * K0) / 3 * p_ref, q = (1 - K0) * p_ref;
    soil->alpha = sqrt(q / p * volume / shear);
    soil->uniaxial_p = 1 / soil_cap_size(soil, 1, 3);
    const double pc = soil_cap_size(soil, p, q);
    soil->cap_modulus = pc / (p_ref * volume * soil_stiffening(soil, pc));
    return true;
}

static void give_default(Values *values, int index, double value) {
    values->value[index] = values->given[index] ? values->value[index] : value;
    values->given[index] = true;
}

static bool complete(Values *values, Error *error) {
    if (!values->given[P_REF] && values->pascal == 0)
        return FAIL(error, "the stresses have no unit, so p_ref cannot default to 100 kPa; give "
                           "p_ref, or say `units kPa`");
    give_default(values, P_REF, values->given[P_REF] ? 0 : 1e5 / values->pascal);
    give_default(values, EOED_REF, values->value[E50_REF]);
    give_default(values, EUR_REF, 3 * values->value[E50_REF]);
    give_default(values, K0_NC, 1 - sin(radians(values->value[PHI])));
    return true;
}

static bool prepare_bricks(Material *material, const Values *values, Error *error) {
    HardeningSoil *soil = constants_to_fill(material);
    const double *value = values->value;
    if (values->given[G0_REF] != values->given[GAMMA_07])
        return FAIL_ON(error, values->given[G0_REF] ? "G0_ref" : "gamma_07",
                       "small-strain stiffness needs both G0_ref and gamma_07; add the other");
    if (!values->given[G0_REF])
        return true;
    if (value[G0_REF] < soil->unloading.G * (1 - 1e-12))
        return FAIL_ON(error, "G0_ref",
                       "G0_ref = %g is softer than unloading; it must be at least Eur_ref / (2 (1 "
                       "+ nu_ur)) = %.10g",
                       value[G0_REF], soil->unloading.G);
    soil->bricks = bricks_make(larger(value[G0_REF] / soil->unloading.G, 1 + 1e-12),
                               value[GAMMA_07], 1 + value[EUR_REF] / (2 * value[E50_REF]));
    material->internal_count += BRICK_STATE;
    material->traits.no_tangent = true;
    return true;
}

static bool prepare(Material *material, const Values *values, Error *error) {
    const double *value = values->value;
    TRY(dilatancy_check(value[PHI], value[PSI], error));
    const double p_ref = value[P_REF];
    const double sin_phi = sin(radians(value[PHI])), sin_psi = sin(radians(value[PSI]));
    const double Eur = value[EUR_REF], Rf = value[FAILURE_RATIO];
    const double attraction = value[COHESION] / tan(radians(value[PHI]));
    HardeningSoil *soil = constants_to_fill(material);
    *soil = (HardeningSoil){
        .unloading = elasticity_from_young(Eur, value[NU_UR]),
        .Ei = 2 * value[E50_REF] / (2 - Rf),
        .Eur = Eur,
        .m = value[EXPONENT],
        .Rf = Rf,
        .attraction = attraction,
        .reference = p_ref + attraction,
        .sin_phi = sin_phi,
        .sin_cv = (sin_phi - sin_psi) / (1 - sin_phi * sin_psi),
        .asymptote = 2 * sin_phi / ((1 - sin_phi) * Rf),
        .tension = value[TENSION] < attraction ? value[TENSION] : INFINITY,
    };
    if (Eur <= soil->Ei)
        return FAIL_ON(
            error, "Eur_ref",
            "Eur_ref = %g is softer than first loading; it must be above 2 E50_ref / (2 - Rf) = %g",
            Eur, soil->Ei);
    name_variables(material, VARIABLES, COUNT(VARIABLES));
    material->traits.needs_pressure = attraction == 0 && soil->m > 0;
    return prepare_bricks(material, values, error) &&
           solve_cap(soil, p_ref, value[K0_NC], value[EOED_REF], error);
}

/* The shear surface starts through the initial stress. */
static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    const HardeningSoil *soil = constants_of(material);
    Principal stress;
    principal_decompose(&state->stress, &stress);
    const double confinement = soil->attraction - stress.value[0],
                 q = stress.value[0] - stress.value[2];
    if (confinement > 0)
        state->internal[SOIL_GAMMA] =
            gamma_at(soil, confinement, smaller(soil->Rf, q / (soil->asymptote * confinement)));
    const double least = soil_cap_size(soil, pressure(&state->stress), mises(&state->stress));
    TRY(preconsolidation_read(initial, least, &state->internal[SOIL_PC], error));
    if (soil->bricks.stiffest > 0)
        state->internal[SOIL_BRICKS] = soil->bricks.stiffest;
    /* A cap of no size has no normal. */
    state->internal[SOIL_PC] = larger(state->internal[SOIL_PC], 1e-6 * soil->reference);
    return true;
}

Elasticity soil_elasticity(const Material *material, const State *state) {
    const HardeningSoil *soil = constants_of(material);
    Principal stress;
    principal_decompose(&state->stress, &stress);
    return elasticity_scaled(soil->unloading, soil_stiffening(soil, -stress.value[0]));
}

static Elasticity elasticity(const Material *material, const State *state) {
    const HardeningSoil *soil = constants_of(material);
    return elasticity_scaled(soil_elasticity(material, state), larger(1, soil->bricks.stiffest));
}

static double lag(const Material *material, const State *old, const State *new) {
    const HardeningSoil *soil = constants_of(material);
    const double elastic = soil_elasticity(material, new).K / soil_elasticity(material, old).K;
    const double pc = new->internal[SOIL_PC], old_pc = old->internal[SOIL_PC];
    const double cap = pc == old_pc ? 1 : soil_stiffening(soil, pc) / soil_stiffening(soil, old_pc);
    return larger(larger(elastic, 1 / elastic), cap) - 1;
}

static double excess(const Material *material, const State *state) {
    const HardeningSoil *soil = constants_of(material);
    Principal stress;
    principal_decompose(&state->stress, &stress);
    const double u =
        soil_mobilisation(soil, soil->attraction - stress.value[0], state->internal[SOIL_GAMMA]).u;
    const Pyramid pyramid = soil_pyramid(soil, u, NULL);
    const double cap = soil_cap_size(soil, pressure(&state->stress), mises(&state->stress)) -
                       state->internal[SOIL_PC];
    return larger(pyramid_excess(&pyramid, stress.value), cap);
}

static StrengthLine strength(const Material *material, const State *state, int side) {
    (void)state;
    const HardeningSoil *soil = constants_of(material);
    return coulomb_line(soil->sin_phi, soil->attraction * soil->sin_phi, side);
}

const Law LAW_HARDENING_SOIL = {
    .name = "hardening-soil",
    .summary = "hyperbolic shear hardening with a cap; normally consolidated without pc or OCR",
    .family = FAMILY_SOIL,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .leading = TENSION + 1,
    .initial = PRECONSOLIDATION_TABLE,
    .strength_name = "failure line",
    .complete = complete,
    .prepare = prepare,
    .start = start,
    .update = soil_update,
    .elasticity = elasticity,
    .lag = lag,
    .excess = excess,
    .strength = strength,
};
