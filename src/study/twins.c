#include "study/twins.h"

#define UNIT_FACTOR 1e6

/* From the quaternion (1, 2, 4, 10) / 11: no axis keeps its place. */
static const Matrix3 OBLIQUE = {{{-111.0 / 121, -4.0 / 121, 48.0 / 121},
                                 {36.0 / 121, -87.0 / 121, 76.0 / 121},
                                 {32.0 / 121, 84.0 / 121, 81.0 / 121}}};
static const Matrix3 CYCLIC = {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}};
static const Matrix3 UNTURNED = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

static const Property PROPERTY_OF[TWINS] = {AUDIT_ADMISSIBLE, AUDIT_ROTATION, AUDIT_PERMUTATION,
                                            AUDIT_UNITS};

void trial_add(Trial *trial, double error, long step) {
    error = isnan(error) ? INFINITY : error;
    if (trial->samples++ == 0 || error > trial->worst) {
        trial->worst = error;
        trial->step = step;
    }
}

static bool start_twin(Twin *twin, const Values *values, const Start *original, Error *error) {
    const Law *law = twin->material.law;
    Start start = *original;
    start.stress = rotated(&twin->rotation, &start.stress);
    if (twin->material.oriented)
        twin->material.axes = matrix_product(&twin->rotation, &twin->material.axes);
    if (twin->factor != 1) {
        Values scaled_values = *values;
        values_rescale(&law->parameters, &scaled_values, twin->factor, twin->list);
        values_rescale(&law->initial, &start.values, twin->factor, twin->list);
        start.stress = scaled(twin->factor, &start.stress);
        TRY(material_prepare(&twin->material, law, &scaled_values, twin->material.integrator,
                             error));
    }
    return material_start(&twin->material, &start, &twin->state, error);
}

bool twins_begin(Twins *twins, const Material *material, const Values *values, const Start *start,
                 Trial *trial, Error *error) {
    const Law *law = material->law;
    const Matrix3 *rotations[TWINS] = {&UNTURNED, &OBLIQUE, &CYCLIC, &UNTURNED};
    const double invariance = material->traits.rough ? 1e-6 : 1e-8;
    trial[AUDIT_ADMISSIBLE] = (Trial){
        .allowed = 1e-9,
        .skipped = !law->excess                 ? "no yield function is known"
                   : material->traits.uses_time ? "a viscous stress may lie outside the surface"
                                                : NULL};
    trial[AUDIT_TANGENT] =
        (Trial){.allowed = 1e-4,
                .skipped = material->traits.no_tangent || material->traits.rate_form
                               ? "the law takes differences itself"
                               : NULL};
    trial[AUDIT_ROTATION] = trial[AUDIT_PERMUTATION] = (Trial){.allowed = invariance};
    trial[AUDIT_UNITS] = (Trial){
        .allowed = invariance,
        .skipped = material->traits.unknown_units ? "the units of its parameters are not known"
                   : material->variations         ? "its parameters depend on temperature"
                                                  : NULL};
    twins->trial = trial;
    twins->largest_stress = largest_component(&start->stress);
    twins->seed = 1;
    for (int i = TWINS - 1; i >= 0; i--) {
        Twin *twin = &twins->twin[i];
        twin->material = *material;
        twin->rotation = *rotations[i];
        twin->factor = i == TWIN_SCALED ? UNIT_FACTOR : 1;
        const bool wanted = i != TWIN_SCALED || !trial[AUDIT_UNITS].skipped;
        twin->alive = wanted && start_twin(twin, values, start, error);
        if (wanted && !twin->alive)
            trial_add(&trial[PROPERTY_OF[i]], INFINITY, 0);
    }
    return twins->twin[TWIN_PLAIN].alive;
}

void twins_begin_stage(Twins *twins) {
    for (int i = 0; i < TWINS; i++)
        state_begin_stage(&twins->twin[i].state);
}

static double next_random(Twins *twins) {
    twins->seed = twins->seed * 1664525U + 1013904223U;
    return twins->seed / 2147483648.0 - 1;
}

/* At a corner the tangent is the derivative on one side, so the best of three differences counts.
 */
static double column_error(const Twin *twin, const Increment *increment, const State *end,
                           const Stiffness *tangent, int j) {
    const double change = 1e-5 * norm(&increment->strain);
    Tensor error[3];
    for (int side = 0; side < 2; side++) {
        Increment moved = *increment;
        State state;
        moved.strain.v[j] += side ? -change : change;
        if (material_update(&twin->material, &twin->state, &moved, &state, NULL).failure)
            return -1;
        for (int i = 0; i < 6; i++)
            error[side].v[i] = (state.stress.v[i] - end->stress.v[i]) / (side ? -change : change) -
                               tangent->m[i][j];
    }
    error[2] = plus(&error[0], 1, &error[1]);
    return smaller(smaller(norm(&error[0]), norm(&error[1])), 0.5 * norm(&error[2]));
}

/* The increment is turned off the path's axes, and is long enough for differences to be sharp. */
static void test_tangent_near(Twins *twins, Increment increment, long step) {
    const Twin *twin = &twins->twin[TWIN_PLAIN];
    Stiffness elastic, tangent;
    State end;
    if (material_elastic_stiffness(&twin->material, &twin->state, &increment, 0, &elastic)
            .failure ||
        !(norm(&increment.strain) > 0))
        return;
    double modulus = 0;
    for (int i = 0; i < 6; i++)
        modulus = larger(modulus, fabs(elastic.m[i][i]));
    const double length = larger(norm(&increment.strain),
                                 modulus > 0 ? 0.02 * norm(&twin->state.stress) / modulus : 0);
    increment.strain = scaled(length / norm(&increment.strain), &increment.strain);
    for (int i = 0; i < 6; i++)
        increment.strain.v[i] += 0.2 * length * next_random(twins);
    if (material_update(&twin->material, &twin->state, &increment, &end, &tangent).failure)
        return;
    double worst = 0;
    for (int j = 0; j < 6; j++) {
        const double error = column_error(twin, &increment, &end, &tangent, j);
        if (error < 0) /* the law refused */
            return;
        worst = isnan(error) ? INFINITY : larger(error, worst);
        modulus = larger(modulus, fabs(tangent.m[j][j]));
    }
    trial_add(&twins->trial[AUDIT_TANGENT], worst == 0 ? 0 : worst / modulus, step);
}

static bool advance(Twin *twin, Increment increment) {
    State next;
    increment.strain = rotated(&twin->rotation, &increment.strain);
    TRY(!material_update(&twin->material, &twin->state, &increment, &next, NULL).failure);
    state_copy(&twin->state, &next, twin->material.internal_count);
    return true;
}

bool twins_advance(Twins *twins, const Increment *increment, long step, bool test_tangent) {
    Twin *plain = &twins->twin[TWIN_PLAIN];
    if (test_tangent && !twins->trial[AUDIT_TANGENT].skipped)
        test_tangent_near(twins, *increment, step);
    TRY(advance(plain, *increment));
    twins->largest_stress = larger(twins->largest_stress, largest_component(&plain->state.stress));
    const double scale = larger(twins->largest_stress, 1e-300);
    if (!twins->trial[AUDIT_ADMISSIBLE].skipped)
        trial_add(&twins->trial[AUDIT_ADMISSIBLE],
                  larger(0, plain->material.law->excess(&plain->material, &plain->state)) / scale,
                  step);
    /* Sand that has liquefied magnifies rounding, so twins rightly part from there on. */
    const Law *law = plain->material.law;
    if (plain->material.traits.needs_pressure && law->remark &&
        law->remark(&plain->material, &plain->state))
        return true;
    for (int i = TWIN_PLAIN + 1; i < TWINS; i++) {
        Twin *twin = &twins->twin[i];
        if (!twin->alive)
            continue;
        twin->alive = advance(twin, *increment);
        const Tensor expected = rotated(&twin->rotation, &plain->state.stress);
        const Tensor difference = plus(&expected, -1 / twin->factor, &twin->state.stress);
        trial_add(&twins->trial[PROPERTY_OF[i]],
                  twin->alive ? largest_component(&difference) / scale : INFINITY, step);
    }
    return true;
}
