#include "plan/start.h"

/* At the value that the law names, or else at the block. */
static bool locate(const ParameterTable *table, const Given *given, Error *error) {
    const int index = error->subject ? parameter_index(table, error->subject) : -1;
    return LOCATED(error,
                   index >= 0 && given->place[index].file ? &given->place[index] : &given->block);
}

double formula_at_temperature(const void *formula, double temperature) {
    State state;
    state.temperature = temperature;
    return expression_value(&((const Written *)formula)->code, &(Sample){.state = &state});
}

static bool vary_values(Test *test, Error *error) {
    State state;
    state.temperature = test->start_value[START_TEMPERATURE];
    test->values.vary = true;
    for (int i = 0; i < test->variations->count; i++) {
        const Variation *entry = &test->variations->entry[i];
        const Written *formula = entry->formula;
        const double value = formula_at_temperature(formula, state.temperature);
        *(entry->item < 0 ? &test->values.value[entry->parameter] : &test->list[entry->item]) =
            value;
        if (isfinite(value))
            continue;
        (void)FAIL(error,
                   "this has no finite value at the initial temperature, %g: ", state.temperature);
        expression_explain(&formula->code, &(Sample){.state = &state}, error);
        return LOCATED(error, &formula->place);
    }
    return true;
}

static bool attach_variations(Test *test) {
    const int reference = law_expansion_index(test->law) + 1;
    test->material.variations = test->variations;
    test->material.reference_temperature = reference > 0 && test->values.given[reference]
                                               ? test->values.value[reference]
                                               : test->start_value[START_TEMPERATURE];
    return true;
}

static bool prepare_material(Test *test, bool *refused, Error *error) {
    if (test->umat)
        return umat_resize(&test->material, error) || LOCATED(error, &test->parameters.block);
    const ParameterTable *table = &test->law->parameters;
    test->values = test->parameters.values;
    TRY(!test->variations || vary_values(test, error));
    if (material_prepare(&test->material, test->law, &test->values, test->integrator, error))
        return attach_variations(test);
    if (error->subject && strcmp(error->subject, "integrator") == 0)
        return LOCATED(error, &test->integrator_place);
    *refused = error->subject && parameter_index(table, error->subject) >= 0;
    return locate(table, &test->parameters, error);
}

bool material_bind(Test *test, bool *refused, Error *error) {
    if (test->finite && !test->law_file)
        return FAIL_AT(
            error, &test->parameters.block,
            "`kinematics = finite` is for a UMAT or MFront, and this law is for small strains; "
            "remove that line");
    TRY(prepare_material(test, refused, error));
    test->material.oriented = test->oriented;
    test->material.axes = euler_rotation(test->euler);
    return true;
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
    start->temperature =
        test->has_temperature ? test->start_value[START_TEMPERATURE] : material->law->temperature;
    start->values = test->initial.values;
    if (!isfinite(dot(&start->stress, &start->stress)))
        return FAIL_AT(error, &test->initial.block,
                       "this stress is too large to compute with; change the units");
    if (material->traits.may_crash || material_start(material, start, &state, error))
        return true;
    if (test->data && material->traits.needs_pressure && pressure(&start->stress) == 0)
        error_append(error, "; to leave out rows at zero stress, add `where column \"NAME\" > 0` "
                            "after the data file");
    if (trace(&start->stress) > 0 &&
        test->start_value[XX] + test->start_value[YY] + test->start_value[ZZ] > 0)
        error_append(error, "; note that sig_xx, sig_yy and sig_zz are positive in tension, and p, "
                            "sig_a and sig_r in compression");
    *refused = true;
    return locate(&material->law->initial, &test->initial, error);
}
