/* Calls an MFront behaviour. */
#include "core/linear.h"
#include "foreign/mfront/behaviour.h"

#include <limits.h>
#include <stdio.h>

enum { ENERGIES = 2, BOUNDS_FAIL_THE_STEP = 2 };
enum { ASK_ELASTIC_ONLY = -1, ASK_STRESS = 0, ASK_ELASTIC = 1, ASK_CONSISTENT = 4 };
enum { CALL_FAILED = -1, CALL_DONE = 1 };

typedef struct {
    const Values *values;
} Constants;

static const Behaviour *behaviour_of(const Material *material) {
    return (const Behaviour *)material->law;
}

bool behaviour_prepare(Material *material, const Values *values, Error *error) {
    const Behaviour *behaviour = behaviour_of(material);
    for (int i = behaviour->property_count; i < behaviour->law.parameters.count; i++) {
        const double value = values->value[i],
                     least = behaviour->type[i] == TYPE_SHORT ? 0 : INT_MIN,
                     most = behaviour->type[i] == TYPE_SHORT ? USHRT_MAX : INT_MAX;
        const char *name = behaviour->law.parameters.entry[i].name;
        if (behaviour->type[i] != TYPE_REAL &&
            (value != floor(value) || value < least || value > most))
            return FAIL_ON(error, name, "%s must be a whole number from %.0f to %.0f", name, least,
                           most);
    }
    *(Constants *)constants_to_fill(material) = (Constants){values};
    name_variables(material, behaviour->variables, behaviour->variable_count);
    material->first_external = material->internal_count + ENERGIES;
    material->external_count = behaviour->external_count;
    material->internal_count += ENERGIES + behaviour->external_count + 6;
    return true;
}

static Update call(const Material *material, const State *old, const Increment *increment,
                   int request, State *new, Stiffness *matrix) {
    const Behaviour *behaviour = behaviour_of(material);
    const int count = behaviour->variable_count;
    double before[MAX_INTERNAL], properties[MAX_PARAMETERS], density = 1, factor = 1,
                                                             sound_speed = 0;
    char message[512];
    *message = '\0';
    memcpy(properties, ((const Constants *)constants_of(material))->values->value,
           (size_t)behaviour->property_count * sizeof(double));
    memcpy(before, old->internal, (size_t)material->internal_count * sizeof *before);
    for (int i = 0; i < count + ENERGIES; i++)
        before[i] = new->internal[i] = old->internal[i] * (i < count ? behaviour->weight[i] : 1);
    if (behaviour->temperature >= 0) {
        before[count + ENERGIES + behaviour->temperature] = old->temperature;
        new->internal[count + ENERGIES + behaviour->temperature] = new->temperature;
    }
    Tensor stress = old->stress, strain;
    memcpy(&strain, &old->internal[material->internal_count - 6], sizeof strain);
    Tensor end_strain = plus(&strain, 1, &increment->strain);
    memcpy(&new->internal[material->internal_count - 6], &end_strain, sizeof strain);
    double *after = new->internal;
    CallRecord record = {message,
                         increment->duration,
                         &matrix->m[0][0],
                         &factor,
                         &sound_speed,
                         {strain.v, stress.v, &density, properties, before, &before[count],
                          &before[count + 1], &before[count + ENERGIES]},
                         {end_strain.v, new->stress.v, &density, properties, after, &after[count],
                          &after[count + 1], &after[count + ENERGIES]}};
    matrix->m[0][0] = request;
    const int result = behaviour->integrate(&record);
    for (int i = 0; i < count; i++)
        after[i] /= behaviour->weight[i];
    if (result == CALL_DONE)
        return UPDATED;
    if (*message)
        fprintf(stderr, "%.511s\n",
                message); /* joins the law's own chatter, which the guard keeps */
    return (Update){result == CALL_FAILED ? "the behaviour's integration failed"
                                          : "the behaviour keeps asking for a smaller step",
                    factor < 1 ? factor : 0};
}

Update behaviour_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent) {
    Stiffness unused;
    if (tangent && !call(material, old, increment, ASK_CONSISTENT, new, tangent).failure)
        return UPDATED;
    /* A behaviour need not have a consistent tangent; zero makes the driver find its own. */
    if (tangent)
        *tangent = (Stiffness){{{0}}};
    return call(material, old, increment, ASK_STRESS, new, &unused);
}

/* Parameters are global to the process, which is why each run has its own. */
static bool set_parameters(const Material *material, Error *error) {
    const Behaviour *b = behaviour_of(material);
    const Values *values = ((const Constants *)constants_of(material))->values;
    for (int i = b->property_count; i < b->law.parameters.count; i++) {
        const double value = values->value[i];
        const char *name = b->own_name[i];
        const bool set =
            !values->given[i] ||
            (b->type[i] == TYPE_REAL && b->set_real && b->set_real(name, value)) ||
            (b->type[i] == TYPE_INT && b->set_int && b->set_int(name, (int)value)) ||
            (b->type[i] == TYPE_SHORT && b->set_short && b->set_short(name, (unsigned short)value));
        if (!set)
            return FAIL(error, "%s does not let `%s` be set; remove it", b->law.name, name);
    }
    if (b->set_bounds_policy)
        b->set_bounds_policy(BOUNDS_FAIL_THE_STEP);
    return true;
}

/* Most behaviours derive the stress from ElasticStrain, and would ignore the one they are given.
 * The iteration covers elasticity that is not linear. */
static bool fit_elastic_strain(const Material *material, State *state) {
    const Behaviour *behaviour = behaviour_of(material);
    const Increment rest = {.duration = 1e-20};
    State probe;
    Stiffness d, unused;
    for (int i = 0; i < 50; i++) {
        state_copy(&probe, state, material->internal_count);
        Tensor missing = state->stress, strain;
        if (!call(material, state, &rest, ASK_STRESS, &probe, &unused).failure)
            missing = plus(&missing, -1, &probe.stress);
        if (norm(&missing) <= 1e-11 * norm(&state->stress))
            return true;
        TRY(behaviour->elastic_strain >= 0);
        TRY(!call(material, state, &rest, ASK_ELASTIC_ONLY, &probe, &d).failure ||
            !call(material, state, &rest, ASK_ELASTIC, &probe, &d).failure ||
            !call(material, state, &rest, ASK_CONSISTENT, &probe, &d).failure);
        System system = {.rows = 6};
        memcpy(system.a, d.m, sizeof system.a);
        solve_least_norm(&system, missing.v, 0, strain.v);
        for (int k = 0; k < 6; k++)
            state->internal[behaviour->elastic_strain + k] += strain.v[k] / mandel_weight(k);
    }
    return false;
}

bool behaviour_start(const Material *material, const Values *initial, State *state, Error *error) {
    const Behaviour *behaviour = behaviour_of(material);
    TRY(set_parameters(material, error));
    for (int i = 0; i < behaviour->law.initial.count; i++) {
        const bool external = i < behaviour->external_count;
        state->internal[external ? behaviour->variable_count + ENERGIES + i
                                 : behaviour->initial_slot[i]] = initial->value[i];
    }
    if (norm(&state->stress) == 0 || fit_elastic_strain(material, state))
        return true;
    return FAIL(
        error,
        "%s does not keep the initial stress: it is outside the yield surface, or the behaviour "
        "has no ElasticStrain to carry it; start from zero stress, and load with a stage",
        behaviour->law.name);
}
