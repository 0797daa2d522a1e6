/* The named quantities of a material point. Each name carries its sign convention. */
#ifndef CORE_QUANTITY_H
#define CORE_QUANTITY_H

#include "core/state.h"
#include "core/units.h"

enum { MAX_OF_CYCLE = 16, TANGENT_TERMS = 36, MAX_DERIVED = 128 };

/* In the order of the default CSV columns. Each of the last four begins a range. */
typedef enum {
    Q_STEP,
    Q_STAGE,
    Q_TIME,
    Q_EPS_XX,
    Q_EPS_YY,
    Q_EPS_ZZ,
    Q_EPS_XY,
    Q_EPS_XZ,
    Q_EPS_YZ,
    Q_SIG_XX,
    Q_SIG_YY,
    Q_SIG_ZZ,
    Q_SIG_XY,
    Q_SIG_XZ,
    Q_SIG_YZ,
    Q_GAMMA_XY,
    Q_GAMMA_XZ,
    Q_GAMMA_YZ,
    Q_EPS_A,
    Q_EPS_R,
    Q_EPS_V,
    Q_EPS_Q,
    Q_SIG_A,
    Q_SIG_R,
    Q_P,
    Q_Q,
    Q_U,
    Q_E,
    Q_MISES,
    Q_SIG_1,
    Q_SIG_2,
    Q_SIG_3,
    Q_EPSP_XX,
    Q_EPSP_YY,
    Q_EPSP_ZZ,
    Q_EPSP_XY,
    Q_EPSP_XZ,
    Q_EPSP_YZ,
    Q_EPSP_V,
    Q_EPSP_EQ,
    Q_ITERATIONS,
    Q_ELAPSED, /* from here on they are columns only where a path uses them */
    Q_TEMPERATURE,
    Q_LODE,
    Q_PHI_MOB,
    Q_WORK,
    Q_RU,
    Q_CYCLE,
    Q_P_TOTAL,
    Q_VARIABLE,                             /* the law's */
    Q_OF_CYCLE = Q_VARIABLE + MAX_INTERNAL, /* the measures of a finished cycle */
    Q_TANGENT = Q_OF_CYCLE + MAX_OF_CYCLE,
    Q_DERIVED = Q_TANGENT + TANGENT_TERMS, /* a test's expressions, which only it can evaluate */
} Quantity;

typedef struct {
    const char *name;
    Kind kind;
} Variable;

/* u = origin + factor * source, while undrained; else all is zero. */
typedef struct {
    Quantity source;
    double origin, factor;
    double reference; /* what ru is a share of */
} PoreWater;

/* A state, and where along the path it stands. */
typedef struct {
    const State *state;
    const double *beside; /* the tangent, or the measures of a cycle; or NULL */
    PoreWater water;
    double void_ratio; /* at zero strain */
    long step, stage, cycle;
    long iterations;
} Sample;

/* A linear function of the point: stress . sigma + strain . epsilon. */
typedef struct {
    Tensor stress;
    Tensor strain;
} LinearForm;

/* Name and kind of a quantity below Q_VARIABLE, or of a term of the tangent. */
const Variable *quantity_describe(Quantity quantity);

/* The quantity of that name, other than a law's variables; or -1. */
int quantity_find(const char *name);

double quantity_value(Quantity quantity, const Sample *sample);

/* False if the quantity is not linear in stress and strain. */
bool quantity_form(Quantity quantity, LinearForm *form);

static inline bool quantity_is_on_demand(Quantity quantity) {
    return (quantity >= Q_ELAPSED && quantity < Q_VARIABLE) || quantity >= Q_OF_CYCLE;
}

static inline bool quantity_is_plastic(Quantity quantity) {
    return quantity >= Q_EPSP_XX && quantity <= Q_EPSP_EQ;
}

static inline double form_value(const LinearForm *form, const State *state) {
    return dot(&form->stress, &state->stress) + dot(&form->strain, &state->strain);
}

static inline bool form_has_stress(const LinearForm *form) {
    return largest_component(&form->stress) > 0;
}

static inline bool form_has_strain(const LinearForm *form) {
    return largest_component(&form->strain) > 0;
}

#endif
