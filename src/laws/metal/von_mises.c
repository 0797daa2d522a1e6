/* The parameters of von Mises. */
#include "laws/metal/von_mises.h"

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

static const Variable VARIABLES[] = {
    {"back_xx", KIND_STRESS},      {"back_yy", KIND_STRESS}, {"back_zz", KIND_STRESS},
    {"back_xy", KIND_STRESS},      {"back_xz", KIND_STRESS}, {"back_yz", KIND_STRESS},
    {"yield_stress", KIND_STRESS},
};

CONSTANTS_FIT(VonMises);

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
    .update = von_mises_update,
    .elasticity = elasticity,
    .excess = excess,
};
