/* Isotropic linear elasticity. */
#include "laws/law.h"

static const Parameter PARAMETERS[] = {ELASTIC_PARAMETERS, THERMAL_PARAMETERS};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    ELASTIC_USUAL,
    [ELASTIC_E] = {USUAL(0.1 * MPA, 1200 * GPA, BY_LOADING), LEVEL(10, 1e4), ABOUT(10 * GPA, 3),
                   ALWAYS_FITTED, FROM(READ_E, 1, 0.5)},
};
/* clang-format on */

static bool prepare(Material *material, const Values *values, Error *error) {
    return elasticity_read(values, constants_to_fill(material), error);
}

static Elasticity elasticity(const Material *material, const State *state) {
    (void)state;
    return *(const Elasticity *)constants_of(material);
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const Elasticity moduli = elasticity(material, old);
    const Tensor stress = elastic_trial(moduli, &old->stress, &increment->strain);
    return finish_elastic(new, moduli, &stress, tangent);
}

const Law LAW_ELASTIC = {
    .name = "elastic",
    .summary = "isotropic linear elasticity",
    .family = FAMILY_SOLID,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .prepare = prepare,
    .update = update,
    .retune = retune_stress,
    .elasticity = elasticity,
};
