/* Reads the description that a behaviour exports, and refuses by name what is not supported. */
#include "foreign/load/module.h"
#include "foreign/mfront/behaviour.h"

#include <stdio.h>

#define ROOM_TEMPERATURE 293.15

typedef enum { SHAPE_SCALAR, SHAPE_SYMMETRIC, SHAPE_VECTOR, SHAPE_TENSOR, SHAPES } Shape;

static const char *const SUFFIXES[SHAPES][10] = {
    {"", NULL},
    {"_xx", "_yy", "_zz", "_xy", "_xz", "_yz", NULL},
    {"_x", "_y", "_z", NULL},
    {"_xx", "_yy", "_zz", "_xy", "_yx", "_xz", "_zx", "_yz", "_zy", NULL},
};

typedef struct {
    Arena *arena;
    void *module;
    const char *name;
    Behaviour *behaviour;
    Parameter *parameters, *initial;
    Error *error;
} Reader;

typedef struct {
    int count;
    const char *const *name;
    const int *type;
} List;

/* A behaviour built for one hypothesis puts it into its symbols; one built for several may not. */
static void *lookup(const Reader *reader, const char *prefix, const char *word,
                    const char *suffix) {
    void *symbol = library_symbol(reader->module, "%s_Tridimensional_%s%s%s", reader->name, prefix,
                                  word, suffix);
    return symbol ? symbol
                  : library_symbol(reader->module, "%s_%s%s%s", reader->name, prefix, word, suffix);
}

static int flag(const Reader *reader, const char *word, int absent) {
    const unsigned short *value = lookup(reader, "", word, "");
    return value ? *value : absent;
}

static List list(const Reader *reader, const char *word) {
    const unsigned short *count = lookup(reader, "n", word, "");
    const List found = {count ? *count : 0, lookup(reader, "", word, ""),
                        lookup(reader, "", word, "Types")};
    return found.name ? found : (List){0, NULL, NULL};
}

/* Element a[0] of an array becomes a_0. */
static char *plain_name(const Reader *reader, const char *name, const char *suffix) {
    const int stem = (int)strcspn(name, "[");
    const char *index = name[stem] ? name + stem + 1 : "";
    return arena_printf(reader->arena, reader->error, "%.*s%s%.*s%s", stem, name, *index ? "_" : "",
                        (int)strcspn(index, "]"), index, suffix);
}

static bool check_kinematics(const Reader *reader) {
    const int type = flag(reader, "BehaviourType", 0),
              given = flag(reader, "BehaviourKinematic", 0);
    const bool small = type == 1 && given == 1, finite = type == 2 && given == 3;
    if (!small && !finite)
        return FAIL(reader->error,
                    "%s is a cohesive-zone or general behaviour; only those of "
                    "small or finite strain are supported",
                    reader->name);
    return finite == reader->behaviour->finite ||
           FAIL(reader->error,
                finite ? "%s is a finite-strain behaviour; add `kinematics = finite` to `solver`"
                       : "%s is for small strains; remove `kinematics = finite`, or build it with "
                         "`@StrainMeasure Hencky`",
                reader->name);
}

static bool check_supported(const Reader *reader) {
    const char *const *interface = lookup(reader, "", "mfront_interface", "");
    Error *error = reader->error;
    if (!interface)
        return FAIL(error,
                    "the library has no behaviour `%s`; a material's name, if the source declares "
                    "one, goes in front, and `nm -D` lists the names before _mfront_ept",
                    reader->name);
    if (strcmp(*interface, "Generic") != 0 || flag(reader, "api_version", 0) != 1)
        return FAIL(error,
                    "%s has the %s interface, version %d; build it with `mfront --obuild "
                    "--interface=generic` (version 1)",
                    reader->name, *interface, flag(reader, "api_version", 0));
    TRY(check_kinematics(reader));
    if (!reader->behaviour->finite && list(reader, "TangentOperatorBlocks").count > 2)
        return FAIL(error,
                    "%s has several tangent blocks; only that of stress by strain is supported",
                    reader->name);
    return reader->behaviour->integrate ||
           FAIL(error,
                "%s is not built for the Tridimensional hypothesis; add it to @ModellingHypotheses",
                reader->name);
}

static bool add_entry(const Reader *reader, ParameterTable *table, const char *name, Need need,
                      double fallback, const char *meaning) {
    if (table->count == MAX_PARAMETERS)
        return FAIL(reader->error, "%s has more than %d properties, parameters or variables to set",
                    reader->name, MAX_PARAMETERS);
    Parameter *entry =
        (table == &reader->behaviour->law.initial ? reader->initial : reader->parameters) +
        table->count++;
    *entry = (Parameter){
        plain_name(reader, name, ""), KIND_NUMBER, ANY_VALUE, need, fallback, meaning, NULL};
    return entry->name != NULL;
}

/* Elastic and thermal properties that the behaviour asks its caller for are not in its list. */
static bool read_properties(const Reader *reader) {
    static const char *const ISOTROPIC[] = {"YoungModulus", "PoissonRatio", NULL};
    static const char *const ORTHOTROPIC[] = {
        "YoungModulus1",  "YoungModulus2",  "YoungModulus3",  "PoissonRatio12", "PoissonRatio23",
        "PoissonRatio13", "ShearModulus12", "ShearModulus23", "ShearModulus13", NULL};
    ParameterTable *table = &reader->behaviour->law.parameters;
    const char *const *elastic = flag(reader, "ElasticSymmetryType", 0) ? ORTHOTROPIC : ISOTROPIC;
    for (int i = 0; flag(reader, "requiresStiffnessTensor", 0) && elastic[i]; i++)
        TRY(add_entry(reader, table, elastic[i], REQUIRED, 0, "an elastic property"));
    if (flag(reader, "requiresThermalExpansionCoefficientTensor", 0))
        return FAIL(reader->error,
                    "%s asks its caller for thermal expansion coefficients, which is not "
                    "supported; remove @RequireThermalExpansionCoefficientTensor",
                    reader->name);
    const List properties = list(reader, "MaterialProperties");
    for (int i = 0; i < properties.count; i++)
        TRY(add_entry(reader, table, properties.name[i], REQUIRED, 0, "a material property"));
    reader->behaviour->property_count = table->count;
    return true;
}

static bool read_parameters(const Reader *reader) {
    Behaviour *behaviour = reader->behaviour;
    const List parameters = list(reader, "Parameters");
    for (int i = 0; i < parameters.count; i++) {
        TRY(add_entry(reader, &behaviour->law.parameters, parameters.name[i], OPTIONAL, 0,
                      "a parameter"));
        behaviour->own_name[behaviour->law.parameters.count - 1] = parameters.name[i];
        behaviour->type[behaviour->law.parameters.count - 1] =
            parameters.type ? (ParameterType)parameters.type[i] : TYPE_REAL;
    }
    return true;
}

static bool read_external(const Reader *reader) {
    ParameterTable *table = &reader->behaviour->law.initial;
    const List external = list(reader, "ExternalStateVariables");
    if (flag(reader, "TemperatureRemovedFromExternalStateVariables", 1))
        TRY(add_entry(reader, table, "Temperature", DEFAULTED, ROOM_TEMPERATURE,
                      "the temperature"));
    for (int i = 0; i < external.count; i++) {
        if (external.type && external.type[i] != SHAPE_SCALAR)
            return FAIL(reader->error,
                        "the external variable %s is not a scalar, which is not supported",
                        external.name[i]);
        const bool temperature = strcmp(external.name[i], "Temperature") == 0;
        TRY(add_entry(reader, table, external.name[i], temperature ? DEFAULTED : REQUIRED,
                      ROOM_TEMPERATURE, "an external variable, given in `initial`"));
    }
    reader->behaviour->external_count = table->count;
    reader->behaviour->temperature = parameter_index(table, "Temperature");
    return true;
}

static bool add_initial(const Reader *reader, const char *name, int slot) {
    Behaviour *behaviour = reader->behaviour;
    TRY(add_entry(reader, &behaviour->law.initial, name, DEFAULTED, 0, "a state variable"));
    behaviour->initial_slot[behaviour->law.initial.count - 1] = slot;
    return true;
}

static bool add_variable(const Reader *reader, const char *name, Shape shape) {
    Behaviour *behaviour = reader->behaviour;
    if (shape == SHAPE_SYMMETRIC && strcmp(name, "ElasticStrain") == 0)
        behaviour->elastic_strain = behaviour->variable_count;
    for (int k = 0; SUFFIXES[shape][k]; k++) {
        if (behaviour->variable_count + 8 + behaviour->external_count == MAX_INTERNAL)
            return FAIL(reader->error, "%s has more than %d state variables", reader->name,
                        behaviour->variable_count);
        const char *column = plain_name(reader, name, SUFFIXES[shape][k]);
        if (column && quantity_find(column) >= 0 && quantity_find(column) < Q_ELAPSED)
            column = arena_printf(reader->arena, reader->error, "state_%s", column);
        TRY(column);
        TRY(shape != SHAPE_SCALAR || add_initial(reader, column, behaviour->variable_count));
        behaviour->weight[behaviour->variable_count] =
            shape == SHAPE_SYMMETRIC ? mandel_weight(k) : 1;
        behaviour->variables[behaviour->variable_count++] = (Variable){column, KIND_NUMBER};
    }
    return true;
}

static bool read_variables(const Reader *reader) {
    Behaviour *behaviour = reader->behaviour;
    const List variables = list(reader, "InternalStateVariables");
    behaviour->variables = NEW(reader->arena, Variable, 9 * variables.count, reader->error);
    behaviour->weight = NEW(reader->arena, double, 9 * variables.count, reader->error);
    TRY(behaviour->variables && behaviour->weight);
    for (int i = 0; i < variables.count; i++) {
        if (!variables.type || variables.type[i] < 0 || variables.type[i] >= SHAPES)
            return FAIL(
                reader->error,
                "the state variable %s is no scalar, vector or tensor, which is not supported",
                variables.name[i]);
        TRY(add_variable(reader, variables.name[i], (Shape)variables.type[i]));
    }
    /* The components of tensors come last, for as many as there is room. */
    const ParameterTable *table = &behaviour->law.initial;
    for (int i = 0; i < behaviour->variable_count && table->count < MAX_PARAMETERS; i++)
        if (parameter_index(table, behaviour->variables[i].name) < 0)
            TRY(add_initial(reader, behaviour->variables[i].name, i));

    return true;
}

bool mfront_law(Arena *arena, void *module, const char *name, bool finite, const Law **law,
                Error *error) {
    const Reader reader = {arena,
                           module,
                           name,
                           NEW(arena, Behaviour, 1, error),
                           NEW(arena, Parameter, MAX_PARAMETERS, error),
                           NEW(arena, Parameter, MAX_PARAMETERS, error),
                           error};
    TRY(reader.behaviour && reader.parameters && reader.initial);
    *reader.behaviour = (Behaviour){
        .law = {.name = name,
                .summary = "an MFront behaviour",
                .parameters = {.entry = reader.parameters},
                .initial = {.entry = reader.initial},
                .traits = FOREIGN_TRAITS,
                .temperature = ROOM_TEMPERATURE,
                .prepare = behaviour_prepare,
                .start = behaviour_start,
                .update = behaviour_update},
        .integrate =
            (int (*)(CallRecord *))as_function(library_symbol(module, "%s_Tridimensional", name)),
        .set_real =
            (int (*)(const char *, double))as_function(lookup(&reader, "", "setParameter", "")),
        .set_int =
            (int (*)(const char *, int))as_function(lookup(&reader, "", "setIntegerParameter", "")),
        .set_short = (int (*)(const char *, unsigned short))as_function(
            lookup(&reader, "", "setUnsignedShortParameter", "")),
        .set_bounds_policy =
            (void (*)(int))as_function(lookup(&reader, "", "setOutOfBoundsPolicy", "")),
        .finite = finite,
        .elastic_strain = -1,
    };
    *law = &reader.behaviour->law;
    return check_supported(&reader) && read_properties(&reader) && read_parameters(&reader) &&
           read_external(&reader) && read_variables(&reader);
}
