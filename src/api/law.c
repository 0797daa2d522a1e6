#include "matpoint/law.h"

#include "api/api.h"
#include "core/text.h"
#include "laws/props.h"

#include <stdlib.h>

struct matpoint_law {
    Material material;
};

static bool choose(const char *const *words, const matpoint_value *given, int *index,
                   Error *error) {
    *index = words && given->word ? word_index(words, given->word) : -1;
    if (*index >= 0)
        return true;
    (void)FAIL(error, "%s takes %s", given->name,
               words ? "one of the words " : "a number, not a word");
    if (words)
        append_words(error, words);
    return false;
}

static bool set_value(const ParameterTable *table, const char *owner, const matpoint_value *given,
                      Values *values, Error *error) {
    int index, word = 0;
    TRY(parameter_find(table, owner, given->name, &index, error));
    if (values->given[index])
        return FAIL(error, "%s is given twice", given->name);
    if (!given->word && value_word(&table->entry[index], given->value) >= 0)
        return FAIL(error, "%s = %g is out of range", given->name, given->value);
    TRY(!given->word || choose(table->entry[index].words, given, &word, error));
    values->value[index] = given->word ? word_value(word) : given->value;
    values->given[index] = true;
    return true;
}

static bool check_list(const matpoint_value *list, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!list || !list[i].name)
            return FAIL(error, "value %zu has no name", i);
    return true;
}

static bool create(const char *name, const matpoint_value *parameters, size_t count,
                   Material *material, Error *error) {
    const Law *law;
    Values values = {.pascal = 0};
    int integrator = INTEGRATOR_IMPLICIT;
    TRY(law_find(name ? name : "", &law, error) && check_list(parameters, count, error));
    for (size_t i = 0; i < count; i++)
        TRY(same_word(parameters[i].name, "integrator")
                ? choose(INTEGRATOR_NAMES, &parameters[i], &integrator, error)
                : set_value(&law->parameters, law->name, &parameters[i], &values, error));
    return material_prepare(material, law, &values, (Integrator)integrator, error);
}

matpoint_status matpoint_law_create(const char *name, const matpoint_value *parameters,
                                    size_t count, matpoint_law **law, matpoint_error *error) {
    Error failure;
    *law = malloc(sizeof **law);
    if (*law ? create(name, parameters, count, &(*law)->material, &failure)
             : OUT_OF_MEMORY(&failure))
        return MATPOINT_OK;
    free(*law);
    *law = NULL;
    return api_fail(&failure, error);
}

void matpoint_law_free(matpoint_law *law) {
    free(law);
}

size_t matpoint_law_state_size(const matpoint_law *law) {
    return (size_t)flat_state_size(&law->material);
}

const char *matpoint_law_state_name(const matpoint_law *law, size_t index) {
    if (index < FLAT_INTERNAL)
        return quantity_describe(index < 6 ? (Quantity)(Q_EPSP_XX + index) : Q_EPSP_EQ)->name;
    return index - FLAT_INTERNAL < (size_t)law->material.variable_count
               ? law->material.variables[index - FLAT_INTERNAL].name
               : NULL;
}

static bool start_point(const Material *material, const double stress[6],
                        const matpoint_value *initial, size_t count, State *state, Error *error) {
    Start start = {.stress = stress_from_voigt(stress)};
    if (!isfinite(norm(&start.stress)))
        return FAIL(error, "the stress is not finite");
    TRY(check_list(initial, count, error));
    for (size_t i = 0; i < count; i++) {
        if (!same_word(initial[i].name, "e"))
            TRY(set_value(&material->law->initial, "the initial state", &initial[i], &start.values,
                          error));
        else if (!((start.void_ratio = initial[i].value) > 0))
            return FAIL(error, "the void ratio must be positive");
    }
    return material_start(material, &start, state, error);
}

matpoint_status matpoint_law_start(const matpoint_law *law, const double stress[6],
                                   const matpoint_value *initial, size_t count, double *state,
                                   matpoint_error *error) {
    Error failure;
    State point;
    if (!start_point(&law->material, stress, initial, count, &point, &failure))
        return api_fail(&failure, error);
    flat_state_store(&law->material, &point, state);
    return MATPOINT_OK;
}

matpoint_status matpoint_law_step(const matpoint_law *law, const matpoint_increment *increment,
                                  double stress[6], double *state, double tangent[36],
                                  matpoint_error *error) {
    const Increment step = {.strain = strain_from_voigt(increment->strain),
                            .duration = increment->duration,
                            .heating = increment->temperature[1] - increment->temperature[0]};
    Error failure;
    if (!(step.duration >= 0) || !isfinite(step.duration + step.heating)) {
        (void)FAIL(&failure,
                   "the duration must not be negative, and it and the temperatures must be finite");
        return api_fail(&failure, error);
    }
    const Update update =
        flat_update(&law->material, &step, increment->temperature[0], stress, state, tangent);
    if (!update.failure)
        return MATPOINT_OK;
    error_set(&failure, STATUS_STOPPED, NULL, "%s; try a smaller increment", update.failure);
    return api_fail(&failure, error);
}

matpoint_status matpoint_law_update(const matpoint_law *law, const double strain_increment[6],
                                    double stress[6], double *state, double tangent[36],
                                    matpoint_error *error) {
    matpoint_increment increment = {.duration = 0};
    Error failure;
    memcpy(increment.strain, strain_increment, sizeof increment.strain);
    if (!law->material.traits.uses_time && !law->material.variations)
        return matpoint_law_step(law, &increment, stress, state, tangent, error);
    (void)FAIL(&failure, "this material depends on time or temperature; call matpoint_law_step");
    return api_fail(&failure, error);
}
