#include "plan/start.h"

/* At the value that the law names, or else at the block. */
static bool locate(const ParameterTable *table, const Given *given, Error *error) {
    const int index = error->subject ? parameter_index(table, error->subject) : -1;
    return LOCATED(error,
                   index >= 0 && given->values.given[index] ? &given->place[index] : &given->block);
}

bool material_bind(Test *test, bool *refused, Error *error) {
    if (test->umat)
        return umat_resize(&test->material, error) || LOCATED(error, &test->parameters.block);
    const ParameterTable *table = &test->law->parameters;
    test->values = test->parameters.values;
    if (material_prepare(&test->material, test->law, &test->values, test->integrator, error))
        return true;
    if (error->subject && strcmp(error->subject, "integrator") == 0)
        return LOCATED(error, &test->integrator_place);
    *refused = error->subject && parameter_index(table, error->subject) >= 0;
    return locate(table, &test->parameters, error);
}

static Tensor compose_stress(const double value[START_KEYS]) {
    const double axial = value[START_SIG_A] + value[START_P] + 2 * value[START_Q] / 3;
    const double radial = value[START_SIG_R] + value[START_K0] * value[START_SIG_A] +
                          value[START_P] - value[START_Q] / 3;
    Tensor stress = stress_from_voigt(value);
    stress.v[XX] -= radial;
    stress.v[YY] -= radial;
    stress.v[ZZ] -= axial;
    return stress;
}

bool start_bind(Test *test, bool *refused, Error *error) {
    const Material *material = &test->material;
    Start *start = &test->start;
    State state;
    start->stress = compose_stress(test->start_value);
    start->void_ratio = test->start_value[START_E];
    start->values = test->initial.values;
    if (!isfinite(dot(&start->stress, &start->stress)))
        return FAIL_AT(error, &test->initial.block,
                       "this stress is too large to compute with; change the units");
    if (material->traits.may_crash || material_start(material, start, &state, error))
        return true;
    if (test->data && material->traits.needs_pressure && pressure(&start->stress) == 0)
        error_append(error, "; to leave out rows at zero stress, add `where column \"NAME\" > 0` "
                            "after the data file");
    *refused = true;
    return locate(&material->law->initial, &test->initial, error);
}
