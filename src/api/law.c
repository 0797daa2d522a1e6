#include "matpoint/law.h"

#include "api/api.h"
#include "core/text.h"
#include "laws/flat.h"
#include "path/load.h"

#include <stdlib.h>

/* What a material from a path file points into. */
typedef struct {
    Plan plan;
    double list[MAX_LIST];
} Origin;

struct matpoint_law {
    Material material;
    Origin *origin; /* or NULL */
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
    *law = calloc(1, sizeof **law);
    if (*law ? create(name, parameters, count, &(*law)->material, &failure)
             : OUT_OF_MEMORY(&failure))
        return MATPOINT_OK;
    free(*law);
    *law = NULL;
    return api_fail(&failure, error);
}

static bool convert(Origin *origin, const char *name, Error *error) {
    Test *test = origin->plan.test;
    const Unit *wanted = unit_find(name),
               *own = origin->plan.stress_unit ? unit_find(origin->plan.stress_unit) : NULL;
    if (!wanted || wanted->kind != KIND_STRESS)
        return FAIL(error, "`%s` is no stress unit; use Pa, kPa, MPa, GPa, bar, psi or ksi", name);
    if (!own)
        return FAIL(
            error,
            "%s does not say what its stresses are in; add `units` to it, or ask for no unit",
            origin->plan.file);
    const Material before = test->material;
    values_rescale(&test->law->parameters, &test->values, own->size / wanted->size, origin->list);
    TRY(material_prepare(&test->material, test->law, &test->values, test->integrator, error));
    test->material.variations = before.variations;
    test->material.reference_temperature = before.reference_temperature;
    if (test->variations)
        test->variations->stress_factor = own->size / wanted->size;
    return true;
}

static bool load(matpoint_law *law, const Request *request, const char *unit, Error *error) {
    law->origin = calloc(1, sizeof *law->origin);
    if (!law->origin)
        return OUT_OF_MEMORY(error);
    Plan *plan = &law->origin->plan;
    TRY(path_load(plan, request, error));
    if (plan->test->law_file)
        return FAIL(error, "%s: this material is your own law; give that to the host itself",
                    plan->file);
    if (plan->unknown_count > 0)
        return FAIL_AT(
            error, &plan->unknown[0].place,
            "this value is still to be fitted; run the file, and load its NAME.fitted.path");
    TRY(!unit || convert(law->origin, unit, error));
    law->material = plan->test->material;
    return true;
}

matpoint_status matpoint_law_load(const char *file, const char *text, const char *unit,
                                  matpoint_law **law, matpoint_error *error) {
    Error failure;
    Locales locales;
    *law = calloc(1, sizeof **law);
    bool loaded = *law ? api_enter(&locales, &failure) : OUT_OF_MEMORY(&failure);
    if (loaded) {
        loaded = load(
            *law, &(Request){.file = file ? file : "<string>", .text = text, .material_only = true},
            unit, &failure);
        api_leave(&locales);
    }
    if (loaded)
        return MATPOINT_OK;
    matpoint_law_free(*law);
    *law = NULL;
    return api_fail(&failure, error);
}

void matpoint_law_free(matpoint_law *law) {
    if (law && law->origin) {
        plan_free(&law->origin->plan);
        free(law->origin);
    }
    free(law);
}

int matpoint_law_needs(const matpoint_law *law) {
    return (law->material.traits.uses_time ? MATPOINT_NEEDS_DURATION : 0) +
           (law->material.variations ? MATPOINT_NEEDS_TEMPERATURE : 0);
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
    bool has_temperature = false;
    for (size_t i = 0; i < count; i++) {
        has_temperature |= same_word(initial[i].name, "temperature");
        if ((same_word(initial[i].name, "temperature") || same_word(initial[i].name, "e")) &&
            (initial[i].word || !isfinite(initial[i].value)))
            return FAIL(error, "%s must be a finite number", initial[i].name);
        if (same_word(initial[i].name, "temperature"))
            start.temperature = initial[i].value;
        else if (!same_word(initial[i].name, "e"))
            TRY(set_value(&material->law->initial, "the initial state", &initial[i], &start.values,
                          error));
        else if (!((start.void_ratio = initial[i].value) > 0))
            return FAIL(error, "the void ratio must be positive");
    }
    Heated heated;
    if (material->variations && !has_temperature)
        return FAIL(error,
                    "the parameters depend on temperature; give the initial \"temperature\"");
    TRY(!material->variations || material_at(material, start.temperature, &heated, error));
    return material_start(material->variations ? &heated.material : material, &start, state, error);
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

static bool advance(const Material *material, const matpoint_increment *increment, double accuracy,
                    double stress[6], double *state, double tangent[36], Error *error) {
    const Increment step = {.strain = strain_from_voigt(increment->strain),
                            .duration = increment->duration,
                            .heating = increment->temperature[1] - increment->temperature[0]};
    if (!(step.duration >= 0) || !isfinite(step.duration + step.heating))
        return FAIL(
            error, "the duration must not be negative, and it and the temperatures must be finite");
    const Update update =
        flat_update(material, &step, increment->temperature[0], accuracy, stress, state, tangent);
    return !update.failure ||
           FAIL_WITH(error, STATUS_STOPPED, "%s; try a smaller increment", update.failure);
}

matpoint_status matpoint_law_step(const matpoint_law *law, const matpoint_increment *increment,
                                  double stress[6], double *state, double tangent[36],
                                  matpoint_error *error) {
    Error failure;
    return advance(&law->material, increment, 0, stress, state, tangent, &failure)
               ? MATPOINT_OK
               : api_fail(&failure, error);
}

matpoint_status matpoint_law_integrate(const matpoint_law *law, size_t count,
                                       const matpoint_increment *increments, double accuracy,
                                       double *stress, double *state, double *tangent,
                                       matpoint_error *error) {
    const size_t size = matpoint_law_state_size(law);
    Error failure;
    if (accuracy != 0 && !(accuracy >= 1e-7 && accuracy <= 0.1)) {
        (void)FAIL(&failure, "the accuracy must be from 1e-7 to 0.1, or 0 for plain steps");
        return api_fail(&failure, error);
    }
    for (size_t i = 0; i < count; i++)
        if (!advance(&law->material, &increments[i], accuracy, stress + 6 * i, state + size * i,
                     tangent ? tangent + 36 * i : NULL, &failure)) {
            error_append(&failure, " (point %zu)", i);
            return api_fail(&failure, error);
        }
    return MATPOINT_OK;
}

void matpoint_law_stiffness(const matpoint_law *law, size_t count, const double *stress,
                            const double *state, const double *temperature, double *stiffness) {
    for (size_t i = 0; i < count; i++)
        flat_stiffness(&law->material, stress + 6 * i, state + matpoint_law_state_size(law) * i,
                       temperature ? temperature[i] : NAN, stiffness + 36 * i);
}

matpoint_status matpoint_law_update(const matpoint_law *law, const double strain_increment[6],
                                    double stress[6], double *state, double tangent[36],
                                    matpoint_error *error) {
    matpoint_increment increment = {.duration = 0};
    Error failure;
    memcpy(increment.strain, strain_increment, sizeof increment.strain);
    if (!matpoint_law_needs(law))
        return matpoint_law_step(law, &increment, stress, state, tangent, error);
    (void)FAIL(&failure, "this material depends on time or temperature; call matpoint_law_step");
    return api_fail(&failure, error);
}
