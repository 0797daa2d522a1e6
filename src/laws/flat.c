#include "laws/flat.h"

#include "laws/substep.h"
#include "laws/thermal.h"

void flat_state_store(const Material *material, const State *state, double *flat) {
    stress_to_voigt(&state->plastic_strain, flat);
    flat[FLAT_INTERNAL - 1] = state->epsp_eq;
    memcpy(flat + FLAT_INTERNAL, state->internal, (size_t)material->internal_count * sizeof *flat);
}

static void flat_state_load(const Material *material, const double stress[6], const double *flat,
                            double temperature, State *state) {
    memset(state, 0, offsetof(State, internal));
    state->stress = stress_from_voigt(stress);
    state->plastic_strain = stress_from_voigt(flat);
    state->epsp_eq = flat[FLAT_INTERNAL - 1];
    state->temperature = temperature;
    memcpy(state->internal, flat + FLAT_INTERNAL, (size_t)material->internal_count * sizeof *flat);
}

void flat_stiffness(const Material *material, const double stress[6], const double *flat,
                    double temperature, double stiffness[36]) {
    State state;
    Stiffness d;
    flat_state_load(material, stress, flat, temperature, &state);
    Heated heated;
    Error ignored;
    const bool known =
        !material->variations || material_at(material, temperature, &heated, &ignored);
    elastic_stiffness(known ? material_elasticity(material, &state) : (Elasticity){NAN, NAN}, &d);
    stiffness_to_voigt(&d, stiffness);
}

Update flat_update(const Material *material, const Increment *increment, double temperature,
                   double accuracy, double stress[6], double *flat, double tangent[36]) {
    State old, new;
    Stiffness d;
    flat_state_load(material, stress, flat, temperature, &old);
    const Update update =
        material_integrate(material, &old, increment, accuracy, &new, tangent ? &d : NULL);
    if (update.failure)
        return update;
    stress_to_voigt(&new.stress, stress);
    flat_state_store(material, &new, flat);
    if (tangent)
        stiffness_to_voigt(&d, tangent);
    return UPDATED;
}
