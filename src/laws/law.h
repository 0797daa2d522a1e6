/* What a constitutive law provides. A law is one constant descriptor of this type. */
#ifndef LAWS_LAW_H
#define LAWS_LAW_H

#include "core/error.h"
#include "core/quantity.h"
#include "laws/elasticity.h"
#include "laws/parameter.h"
#include "laws/usual.h"

typedef enum {
    INTEGRATOR_IMPLICIT,
    INTEGRATOR_FIXED_POINT,
    INTEGRATOR_BIPOTENTIAL,
    INTEGRATOR_RATE,
    INTEGRATOR_CICE,
    INTEGRATOR_NICE,
} Integrator;

#define INTEGRATOR_BIT(integrator) (1U << (unsigned)(integrator))

/* Ends with NULL. */
extern const char *const INTEGRATOR_NAMES[];

/* Variables of a user's law that the path drives, as it does the temperature. */
enum { MAX_EXTERNALS = 3 };

typedef struct {
    int count;
    int slot[MAX_EXTERNALS]; /* among the internal variables */
} Externals;

typedef struct {
    Tensor strain;
    double duration;
    double heating;
    const Externals *externals; /* or NULL */
    const double *external;     /* their values at the end */
    bool hasty; /* a law that integrates may do so to HASTY_TOLERANCE, and give up soon */
} Increment;

#define HASTY_TOLERANCE 1e-6

/* The result of an update. Every failure means "try a smaller increment". */
typedef struct {
    const char *failure; /* why, or NULL on success */
    double shrink;       /* the factor on the step that it advises, or 0; -1 if none would help */
} Update;

#define UPDATED ((Update){NULL, 0})
#define RETRY(reason) ((Update){reason, 0})
#define GIVE_UP(reason) ((Update){reason, -1})
#define RETURN_FAILED RETRY("the return to the yield surface did not converge")

/* A yield function this far above zero, relative to its terms, is still elastic. */
#define YIELD_TOLERANCE 1e-14

/* q = intercept + slope p in a triaxial test. */
typedef struct {
    double intercept;
    double slope;
} StrengthLine;

/* How a law differs from one that is built in, exact, and ignores time, for which all are false. */
typedef struct {
    bool may_crash;         /* it is called only in a guarded process */
    bool opaque_state;      /* its variables may be flags or counters, so cannot be extrapolated */
    bool unknown_units;     /* of its parameters and variables */
    bool no_plastic_strain; /* it reports none */
    bool uses_time;         /* it may move while the conditions stand still */
    bool rough;             /* it integrates to a tolerance of its own, not to rounding */
    bool inexact_tangent;   /* the tangent that it writes may be anything */
    bool no_tangent;        /* it writes none */
    bool rate_form;         /* it controls its own error; its tangent is only that of its rates */
    bool needs_pressure;    /* it has no stiffness at zero stress */
    bool keeps_history;     /* outside its state too, so it is told of each increment that stands */
} Traits;

/* Of a user's code nothing is known. */
#define FOREIGN_TRAITS                                                                             \
    {                                                                                              \
        .may_crash = true, .opaque_state = true, .unknown_units = true, .no_plastic_strain = true, \
        .uses_time = true, .rough = true, .inexact_tangent = true                                  \
    }

typedef struct Material Material;

typedef struct {
    const char *name;
    const char *summary;
    Family family;
    ParameterTable parameters;
    const Usual *usual;     /* by parameter; NULL for a user's law */
    const char *drafted;    /* a further line for the material of a draft, or NULL */
    ParameterTable initial; /* what the law takes from `initial`, besides the stress */
    int leading;            /* if not 0: in PROPS only so many parameters come before `initial` */
    unsigned integrators;   /* the bits of those beyond the implicit one */
    Traits traits;          /* `prepare` may add to them in the material */
    const char *strength_name;
    double temperature; /* if `initial` gives none */

    /* Optional. Gives the values whose defaults depend on others, or on the unit. */
    bool (*complete)(Values *values, Error *error);

    /* Checks the parameters against each other, and fills the material. */
    bool (*prepare)(Material *material, const Values *values, Error *error);

    /* Optional. Sets the internal variables, which are zero, for the state's stress. */
    bool (*start)(const Material *material, const Values *initial, State *state, Error *error);

    /* `new` arrives as a copy of `old`, but for its temperature and externals. The consistent
     * tangent is written unless it is NULL. */
    Update (*update)(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent);

    /* Optional, and it lets the parameters depend on temperature. Brings a state from one set of
     * them to another, with its strains unchanged. */
    void (*retune)(const Material *from, const Material *to, State *state);

    /* The unloading moduli at a state. Optional: the law is probed without it. */
    Elasticity (*elasticity)(const Material *material, const State *state);

    /* Optional, for a law that takes moduli from the start of a step: by what share of themselves
     * they have changed at its end. Such a step can look straight when it is not. */
    double (*lag)(const Material *material, const State *old, const State *new);

    /* Optional. How far the stress lies outside the yield surface, as a stress. */
    double (*excess)(const Material *material, const State *state);

    /* Optional. `side` is 1 in compression and -1 in extension. */
    StrengthLine (*strength)(const Material *material, const State *state, int side);

    /* Optional. The void ratio at the critical state under a mean stress. */
    double (*critical_void_ratio)(const Material *material, const State *state, double p);

    /* For a law that keeps history. The last update stands; or, with `last`, the run is over. */
    void (*commit)(const Material *material, bool last);

    /* Optional. What a user should be told of the path to this state, or NULL. */
    const char *(*remark)(const Material *material, const State *state);
} Law;

/* Every built-in law ends its table with these; thermal.c applies them. */
/* clang-format off */
#define THERMAL_PARAMETERS                                                                         \
    {"expansion", KIND_NUMBER, ANY_VALUE, DEFAULTED, 0, "linear thermal expansion", NULL},         \
    {"T_ref", KIND_NUMBER, ANY_VALUE, OPTIONAL, 0,                                                 \
     "temperature that it counts from; the initial one without it", NULL}
/* clang-format on */

/* The index of `expansion`, or -1. */
static inline int law_expansion_index(const Law *law) {
    return law->traits.opaque_state ? -1 : law->parameters.count - 2;
}

/* NULL if nothing is known of the parameter. */
static inline const Usual *law_usual(const Law *law, int parameter) {
    static const Usual EXPANSION = {USUAL(1e-7, 1e-3, BY_HEATING), ABOUT(1.2e-5, 0.6)};
    if (!law->usual || parameter < 0)
        return NULL;
    return parameter == law_expansion_index(law)     ? &EXPANSION
           : has_limits(law->usual[parameter].range) ? &law->usual[parameter]
                                                     : NULL;
}

/* Any test may give `e`, to see it change. A law that keeps it lists it first in `initial`. */
enum { INITIAL_E };
#define VOID_RATIO_PARAMETER(need, meaning)                                                        \
    { "e", KIND_NUMBER, POSITIVE, need, 0, meaning, NULL }

static inline bool law_takes_void_ratio(const Law *law) {
    return law->initial.count > 0 && strcmp(law->initial.entry[INITIAL_E].name, "e") == 0;
}

enum { CONSTANTS_SIZE = 256 };

/* A law with its parameters. It is read-only in an update, so threads may share it. */
struct Material {
    const Law *law;
    bool oriented; /* the law works on other axes than the path's: */
    Matrix3 axes;  /* these columns */
    Integrator integrator;
    const Variable *variables; /* the first internal variables, which have names */
    int variable_count;
    int internal_count;
    int external_count, first_external; /* the first entries of `initial`, and their slots */
    Traits traits;
    double expansion, reference_temperature;
    const struct Variations *variations; /* of the parameters with temperature, or NULL */
    union {
        max_align_t alignment;
        unsigned char bytes[CONSTANTS_SIZE];
    } constants;
};

/* A law keeps its own constants here, and reads them back, through one struct type. */
#define CONSTANTS_FIT(type) _Static_assert(sizeof(type) <= CONSTANTS_SIZE, "constants must fit")

static inline void *constants_to_fill(Material *material) {
    return material->constants.bytes;
}

static inline const void *constants_of(const Material *material) {
    return material->constants.bytes;
}

static inline void name_variables(Material *material, const Variable *variables, int count) {
    material->variables = variables;
    material->variable_count = material->internal_count = count;
}

static inline void add_plastic_strain(State *state, const Tensor *increment) {
    const Tensor deviatoric = deviator(increment);
    state->plastic_strain = plus(&state->plastic_strain, 1, increment);
    state->epsp_eq += SQRT_2_3 * norm(&deviatoric);
}

/* Ends a return from `trial` to `stress` under linear elasticity. */
static inline void finish_return(State *state, Elasticity elasticity, const Tensor *trial,
                                 const Tensor *stress) {
    const Tensor relaxed = plus(trial, -1, stress);
    const Tensor plastic = elastic_strain(elasticity, &relaxed);
    add_plastic_strain(state, &plastic);
    state->stress = *stress;
}

/* For a law whose elasticity is linear: the elastic strain stays, and the stress follows. */
void retune_stress(const Material *from, const Material *to, State *state);

static inline Update finish_elastic(State *state, Elasticity elasticity, const Tensor *trial,
                                    Stiffness *tangent) {
    state->stress = *trial;
    if (tangent)
        elastic_stiffness(elasticity, tangent);
    return UPDATED;
}

#endif
