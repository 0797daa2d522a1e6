#include "laws/props.h"

#include "matpoint/umat.h"

static int pack_table(const ParameterTable *table, const Values *values, double *props,
                      const char **names) {
    for (int i = 0; i < table->count; i++) {
        props[i] = values->given[i] ? values->value[i] : MATPOINT_NOT_GIVEN;
        names[i] = table->entry[i].name;
    }
    return table->count;
}

int props_pack(const Law *law, const Values *values, const Start *start, double *props,
               const char **names) {
    const Values initial = start_values(law, start);
    int count = pack_table(&law->parameters, values, props, names);
    count += pack_table(&law->initial, &initial, props + count, names + count);
    while (count > 0 && props[count - 1] == MATPOINT_NOT_GIVEN)
        count--;
    return count;
}

/* A solver that keeps its input in single precision does not hand back exactly 1e30. */
static bool is_given(const double *props, int count, int index) {
    return index < count && !(props[index] >= 0.99 * MATPOINT_NOT_GIVEN);
}

static void unpack_table(const ParameterTable *table, const double *props, int count, int first,
                         Values *values) {
    for (int i = 0; i < table->count; i++) {
        values->given[i] = is_given(props, count, first + i);
        values->value[i] = values->given[i] ? props[first + i] : 0;
    }
    values->pascal = 0;
}

bool props_unpack(const Law *law, const double *props, int count, Values *values, Start *start,
                  Error *error) {
    const int own = law->parameters.count, most = own + law->initial.count;
    if (count > most)
        return FAIL(error, "%s takes at most %d constants, not %d", law->name, most, count);
    unpack_table(&law->parameters, props, count, 0, values);
    unpack_table(&law->initial, props, count, own, &start->values);
    start->void_ratio = law_takes_void_ratio(law) ? start->values.value[INITIAL_E] : 0;
    return true;
}

void flat_state_store(const Material *material, const State *state, double *flat) {
    stress_to_voigt(&state->plastic_strain, flat);
    flat[FLAT_INTERNAL - 1] = state->epsp_eq;
    memcpy(flat + FLAT_INTERNAL, state->internal, (size_t)material->internal_count * sizeof *flat);
}

Update flat_update(const Material *material, const double strain_increment[6], double stress[6],
                   double *flat, double tangent[36]) {
    State old, new;
    Stiffness d;
    old.stress = stress_from_voigt(stress);
    old.strain = (Tensor){{0}};
    old.plastic_strain = stress_from_voigt(flat);
    old.epsp_eq = flat[FLAT_INTERNAL - 1];
    old.work = old.temperature = old.thermal_strain = 0;
    old.time = old.stage_start = old.elapsed = 0;
    old.stage = old.increment = 0;
    memcpy(old.internal, flat + FLAT_INTERNAL, (size_t)material->internal_count * sizeof *flat);
    const Update update =
        material_update(material, &old, &(Increment){.strain = strain_from_voigt(strain_increment)},
                        &new, tangent ? &d : NULL);
    if (update.failure)
        return update;
    stress_to_voigt(&new.stress, stress);
    flat_state_store(material, &new, flat);
    if (tangent)
        stiffness_to_voigt(&d, tangent);
    return UPDATED;
}
