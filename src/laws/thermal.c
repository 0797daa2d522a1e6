#include "laws/thermal.h"

#include "laws/material.h"

#define OUT_OF_RANGE RETRY("a parameter leaves its range")

void retune_stress(const Material *from, const Material *to, State *state) {
    const Tensor strain = elastic_strain(from->law->elasticity(from, state), &state->stress);
    state->stress = elastic_trial(to->law->elasticity(to, state), &(Tensor){{0}}, &strain);
}

bool material_at(const Material *material, double temperature, Heated *heated, Error *error) {
    const Variations *variations = material->variations;
    Values values = *variations->values;
    if (values.list_count > 0)
        values.list =
            memcpy(heated->list, values.list, (size_t)values.list_count * sizeof *values.list);
    for (int i = 0; i < variations->count; i++) {
        const Variation *entry = &variations->entry[i];
        const bool is_stress =
            material->law->parameters.entry[entry->parameter].kind == KIND_STRESS &&
            entry->item % 2 != 0;
        *(entry->item < 0 ? &values.value[entry->parameter] : &heated->list[entry->item]) =
            variations->evaluate(entry->formula, temperature) *
            (is_stress ? variations->stress_factor : 1);
    }
    TRY(material_prepare(&heated->material, material->law, &values, material->integrator, error));
    heated->material.reference_temperature = material->reference_temperature;
    return true;
}

static Update expand_and_update(const Material *material, const State *old,
                                const Increment *increment, double thermal, State *new,
                                Stiffness *tangent) {
    Increment mechanical = *increment;
    mechanical.strain = plus(&increment->strain, -thermal, &IDENTITY);
    new->thermal_strain += thermal;
    return material->law->update(material, old, &mechanical, new, tangent);
}

static double thermal_strain(const Material *material, double temperature) {
    return material->expansion * (temperature - material->reference_temperature);
}

static Update vary_and_update(const Material *material, const State *old,
                              const Increment *increment, State *new, Stiffness *tangent) {
    Heated start, end;
    Error ignored;
    if (!material_at(material, new->temperature, &end, &ignored))
        return OUT_OF_RANGE;
    if (increment->heating == 0)
        return material->law->update(&end.material, old, increment, new, tangent);
    if (!material_at(material, old->temperature, &start, &ignored))
        return OUT_OF_RANGE;
    const double thermal = thermal_strain(&end.material, new->temperature) -
                           thermal_strain(&start.material, old->temperature);
    State retuned;
    if (material->law->retune)
        material->law->retune(&start.material, &end.material, new);
    state_copy(&retuned, new, material->internal_count);
    return expand_and_update(&end.material, &retuned, increment, thermal, new, tangent);
}

Update thermal_update(const Material *material, const State *old, const Increment *increment,
                      State *new, Stiffness *tangent) {
    new->temperature += increment->heating;
    for (int k = 0; increment->externals && k < increment->externals->count; k++)
        new->internal[increment->externals->slot[k]] = increment->external[k];
    return material->variations
               ? vary_and_update(material, old, increment, new, tangent)
               : expand_and_update(material, old, increment,
                                   material->expansion * increment->heating, new, tangent);
}
