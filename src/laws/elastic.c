/* Isotropic linear elasticity. */
#include "laws/law.h"

static const Parameter PARAMETERS[] = {ELASTIC_PARAMETERS, THERMAL_PARAMETERS};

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
    .parameters = TABLE_OF(PARAMETERS),
    .prepare = prepare,
    .update = update,
    .retune = retune_stress,
    .elasticity = elasticity,
};
