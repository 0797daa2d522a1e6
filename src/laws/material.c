#include "laws/material.h"
#include "laws/thermal.h"

/* A starting stress typed to ten digits counts as on the surface. */
#define START_TOLERANCE 1e-9

#define PERTURBATION 1e-6
#define PERTURBED_STRAIN_FLOOR 1e-5
#define PROBE_STRAIN 1e-7

const char *const INTEGRATOR_NAMES[] = {"implicit", "fixed-point", "bipotential", "rate",
                                        "cice",     "nice",        NULL};

static bool check_integrator(const Law *law, Integrator integrator, Error *error) {
    if (integrator == INTEGRATOR_IMPLICIT || (law->integrators & INTEGRATOR_BIT(integrator)))
        return true;
    (void)FAIL_ON(error, "integrator", "%s has no integrator `%s`; it has implicit", law->name,
                  INTEGRATOR_NAMES[integrator]);
    for (int i = 0; INTEGRATOR_NAMES[i]; i++)
        if (law->integrators & INTEGRATOR_BIT(i))
            error_append(error, ", %s", INTEGRATOR_NAMES[i]);
    return false;
}

bool material_prepare(Material *material, const Law *law, Values *values, Integrator integrator,
                      Error *error) {
    *material = (Material){.law = law, .integrator = integrator, .traits = law->traits};
    TRY(check_integrator(law, integrator, error));
    TRY(values_complete(&law->parameters, law->name, values, error));
    const int expansion = law_expansion_index(law);
    material->expansion = expansion < 0 ? 0 : values->value[expansion];
    return (!law->complete || law->complete(values, error)) &&
           law->prepare(material, values, error);
}

Values start_values(const Law *law, const Start *start) {
    Values values = start->values;
    if (law_takes_void_ratio(law)) {
        values.value[INITIAL_E] = start->void_ratio;
        values.given[INITIAL_E] = start->void_ratio > 0;
    }
    return values;
}

bool material_start(const Material *material, const Start *start, State *state, Error *error) {
    const Law *law = material->law;
    memset(state, 0, state_size(material->internal_count));
    state->stress = start->stress;
    state->temperature = start->temperature;
    Values values = start_values(law, start);
    TRY(values_complete(&law->initial, law->name, &values, error));
    if (material->oriented) {
        const Matrix3 inward = transposed(&material->axes);
        state->stress = rotated(&inward, &start->stress);
    }
    if (law->start)
        TRY(law->start(material, &values, state, error));
    state->stress = material->oriented ? start->stress : state->stress;
    const double excess =
        law->excess && !material->traits.uses_time ? law->excess(material, state) : 0;
    if (!(excess <= START_TOLERANCE * largest_component(&state->stress)))
        return FAIL(error,
                    "the initial stress (p = %.6g, mises = %.6g) is outside the yield surface, by "
                    "%.6g in the yield function; start from a stress that the material can carry",
                    pressure(&state->stress), mises(&state->stress), excess);
    return true;
}

static bool is_finite(const State *state, int internal_count) {
    double sum = dot(&state->stress, &state->stress) + state->epsp_eq;
    for (int i = 0; i < internal_count; i++)
        sum += 0 * state->internal[i];
    return isfinite(sum);
}

static void turn_tangent(const Matrix3 *inward, const Matrix3 *outward, Stiffness *tangent) {
    const Stiffness own = *tangent;
    for (int j = 0; j < 6; j++) {
        Tensor unit = {{0}}, response;
        unit.v[j] = 1;
        unit = rotated(inward, &unit);
        for (int i = 0; i < 6; i++)
            response.v[i] = dot6(own.m[i], unit.v);
        response = rotated(outward, &response);
        for (int i = 0; i < 6; i++)
            tangent->m[i][j] = response.v[i];
    }
}

static inline Update own_update(const Material *material, const State *old,
                                const Increment *increment, State *new, Stiffness *tangent) {
    const bool plain = increment->heating == 0 && !increment->externals && !material->variations;
    return (plain ? material->law->update : thermal_update)(material, old, increment, new, tangent);
}

/* The internal variables stay on the law's own axes. */
static Update oriented_update(const Material *material, const State *old,
                              const Increment *increment, State *new, Stiffness *tangent) {
    const Matrix3 inward = transposed(&material->axes);
    State from;
    Increment step = *increment;
    state_copy(&from, old, material->internal_count);
    new->stress = from.stress = rotated(&inward, &old->stress);
    from.strain = rotated(&inward, &old->strain);
    step.strain = rotated(&inward, &increment->strain);
    const Update update = own_update(material, &from, &step, new, tangent);
    new->stress = rotated(&material->axes, &new->stress);
    if (tangent && !update.failure)
        turn_tangent(&inward, &material->axes, tangent);
    return update;
}

static inline Update call_law(const Material *material, const State *old,
                              const Increment *increment, State *new, Stiffness *tangent) {
    state_copy(new, old, material->internal_count);
    const Update update = material->oriented
                              ? oriented_update(material, old, increment, new, tangent)
                              : own_update(material, old, increment, new, tangent);
    if (update.failure)
        return update;
    new->strain = plus(&old->strain, 1, &increment->strain);
    const Tensor twice_mean = plus(&old->stress, 1, &new->stress);
    new->work += 0.5 * dot(&twice_mean, &increment->strain);
    state_set_clock(new, old->elapsed + increment->duration);
    new->increment++;
    return is_finite(new, material->internal_count)
               ? UPDATED
               : RETRY("the law returned NaN or an infinite value");
}

Update material_try(const Material *material, const State *old, const Increment *increment,
                    State *new, Stiffness *tangent) {
    return call_law(material, old, increment, new, tangent);
}

Update material_update(const Material *material, const State *old, const Increment *increment,
                       State *new, Stiffness *tangent) {
    const bool differenced = tangent && (material->traits.no_tangent || material->traits.rate_form);
    const Update update = call_law(material, old, increment, new, differenced ? NULL : tangent);
    if (update.failure || !differenced)
        return update;
    return material_numerical_tangent(material, old, increment, new, 0, tangent);
}

void material_commit(const Material *material, const State *old, const Increment *increment) {
    State again;
    call_law(material, old, increment, &again, NULL);
    material->law->commit(material, false);
}

static Update perturbed_stress(const Material *material, const State *old,
                               const Increment *increment, int component, double change,
                               Tensor *stress) {
    Increment moved = *increment;
    moved.strain.v[component] += change;
    State state;
    const Update update = call_law(material, old, &moved, &state, NULL);
    *stress = state.stress;
    return update;
}

Update material_numerical_tangent(const Material *material, const State *old,
                                  const Increment *increment, const State *new, double least,
                                  Stiffness *tangent) {
    /* Beside a far shorter increment the usual perturbation would reach over corners. */
    const double usual = PERTURBATION * larger(norm(&new->strain), PERTURBED_STRAIN_FLOOR);
    const double change =
        larger(least, clamp(1e-4 * norm(&increment->strain), 1e-2 * usual, usual));
    for (int j = 0; j < 6; j++) {
        Tensor stress;
        const Update update = perturbed_stress(material, old, increment, j, change, &stress);
        if (update.failure)
            return update;
        for (int i = 0; i < 6; i++)
            tangent->m[i][j] = (stress.v[i] - new->stress.v[i]) / change;
    }
    return UPDATED;
}

Elasticity material_elasticity(const Material *material, const State *state) {
    Heated heated;
    Error ignored;
    const bool varies =
        material->variations && material_at(material, state->temperature, &heated, &ignored);
    return material->law->elasticity(varies ? &heated.material : material, state);
}

Update material_elastic_stiffness(const Material *material, const State *state,
                                  const Increment *increment, double least, Stiffness *stiffness) {
    if (material->law->elasticity) {
        elastic_stiffness(material_elasticity(material, state), stiffness);
        return UPDATED;
    }
    const double size = larger(least, PROBE_STRAIN);
    Increment probe = *increment;
    probe.strain = (Tensor){{0}};
    for (int j = 0; j < 6; j++) {
        Tensor up, down;
        Update update = perturbed_stress(material, state, &probe, j, size, &up);
        if (!update.failure)
            update = perturbed_stress(material, state, &probe, j, -size, &down);
        if (update.failure)
            return update;
        for (int i = 0; i < 6; i++)
            stiffness->m[i][j] = (up.v[i] - down.v[i]) / (2 * size);
    }
    return UPDATED;
}
