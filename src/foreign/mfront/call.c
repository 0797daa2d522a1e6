/* Calls an MFront behaviour. */
#include "core/linear.h"
#include "foreign/mfront/behaviour.h"
#include "foreign/stretch.h"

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

static void flatten(const Matrix3 *a, double values[9]) {
    static const int ROW[9] = {0, 1, 2, 0, 1, 0, 2, 1, 2}, COLUMN[9] = {0, 1, 2, 1, 0, 2, 0, 2, 1};
    for (int k = 0; k < 9; k++)
        values[k] = a->m[ROW[k]][COLUMN[k]];
}

/* What the behaviour takes as the strain: for finite strains, the deformation gradient. */
static void write_gradient(const Behaviour *behaviour, const Tensor *strain, double gradient[9]) {
    if (behaviour->finite) {
        const Matrix3 stretch = stretch_of(strain, true);
        flatten(&stretch, gradient);
    } else {
        memcpy(gradient, strain->v, sizeof strain->v);
    }
}

/* The derivative of the stress by F comes as six rows of nine. */
static void read_stiffness(const Behaviour *behaviour, const double *given, const Tensor *strain,
                           Stiffness *matrix) {
    if (!behaviour->finite) {
        memcpy(matrix->m, given, sizeof matrix->m);
        return;
    }
    Matrix3 derivative[6];
    stretch_derivatives(strain, derivative);
    *matrix = (Stiffness){{{0}}};
    for (int j = 0; j < 6; j++) {
        double change[9];
        flatten(&derivative[j], change);
        for (int k = 0; k < 6 * 9; k++)
            matrix->m[k / 9][j] += given[k] * change[k % 9];
    }
}

/* The arrays that a call record points into. */
typedef struct {
    double gradient[2][9], before[MAX_INTERNAL], properties[MAX_PARAMETERS];
    double stiffness[9 * 9], density, factor, sound_speed;
    Tensor stress, strain; /* at the start; at the end */
    char message[512];
} Arrays;

static Snapshot snapshot(Arrays *arrays, double *gradient, Tensor *stress, double *internal,
                         int count) {
    return (Snapshot){
        gradient, stress->v,        &arrays->density,     arrays->properties,
        internal, &internal[count], &internal[count + 1], &internal[count + ENERGIES]};
}

static void fill(const Material *material, const State *old, const Increment *increment, State *new,
                 Arrays *arrays) {
    const Behaviour *behaviour = behaviour_of(material);
    const int count = behaviour->variable_count, slot = material->internal_count - 6;
    memcpy(arrays->properties, ((const Constants *)constants_of(material))->values->value,
           (size_t)behaviour->property_count * sizeof(double));
    memcpy(arrays->before, old->internal, (size_t)material->internal_count * sizeof(double));
    for (int i = 0; i < count + ENERGIES; i++)
        arrays->before[i] = new->internal[i] =
            old->internal[i] * (i < count ? behaviour->weight[i] : 1);
    if (behaviour->temperature >= 0) {
        arrays->before[count + ENERGIES + behaviour->temperature] = old->temperature;
        new->internal[count + ENERGIES + behaviour->temperature] = new->temperature;
    }
    Tensor strain;
    memcpy(&strain, &old->internal[slot], sizeof strain);
    write_gradient(behaviour, &strain, arrays->gradient[0]);
    strain = plus(&strain, 1, &increment->strain);
    write_gradient(behaviour, &strain, arrays->gradient[1]);
    memcpy(&new->internal[slot], &strain, sizeof strain);
    arrays->stress = old->stress;
    arrays->strain = strain;
    arrays->density = arrays->factor = 1;
    *arrays->message = '\0';
}

static Update call(const Material *material, const State *old, const Increment *increment,
                   int request, State *new, Stiffness *matrix) {
    const Behaviour *behaviour = behaviour_of(material);
    const int count = behaviour->variable_count;
    Arrays arrays;
    fill(material, old, increment, new, &arrays);
    /* The zeros after the request ask for Cauchy stress, and its derivative by F. */
    memset(arrays.stiffness, 0, sizeof arrays.stiffness);
    arrays.stiffness[0] = request;
    CallRecord record = {
        arrays.message,
        increment->duration,
        arrays.stiffness,
        &arrays.factor,
        &arrays.sound_speed,
        snapshot(&arrays, arrays.gradient[0], &arrays.stress, arrays.before, count),
        snapshot(&arrays, arrays.gradient[1], &new->stress, new->internal, count)};
    const int result = behaviour->integrate(&record);
    for (int i = 0; i < count; i++)
        new->internal[i] /= behaviour->weight[i];
    if (matrix)
        read_stiffness(behaviour, arrays.stiffness, &arrays.strain, matrix);
    if (result == CALL_DONE)
        return UPDATED;
    if (*arrays.message) /* it joins the law's own chatter, which the guard keeps */
        fprintf(stderr, "%.511s\n", arrays.message);
    return (Update){result == CALL_FAILED ? "the behaviour's integration failed"
                                          : "the behaviour keeps asking for a smaller step",
                    arrays.factor < 1 ? arrays.factor : 0};
}

Update behaviour_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent) {
    if (tangent && !call(material, old, increment, ASK_CONSISTENT, new, tangent).failure)
        return UPDATED;
    /* A behaviour need not have a consistent tangent; zero makes the driver find its own. */
    if (tangent)
        *tangent = (Stiffness){{{0}}};
    return call(material, old, increment, ASK_STRESS, new, NULL);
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
    Stiffness d;
    for (int i = 0; i < 50; i++) {
        state_copy(&probe, state, material->internal_count);
        Tensor missing = state->stress, strain;
        if (!call(material, state, &rest, ASK_STRESS, &probe, NULL).failure)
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
