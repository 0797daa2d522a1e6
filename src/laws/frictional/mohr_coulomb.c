/* Mohr-Coulomb with sharp corners, a tension cut-off, a cohesion that changes with the slip, and
 * moduli that depend on the pressure at the end of the step. */
#include "core/principal.h"
#include "core/root.h"
#include "laws/frictional/friction.h"
#include "laws/frictional/pyramid.h"

enum { TENSION = FRICTION_END, EXPONENT, P_REF };

static const Parameter PARAMETERS[] = {
    ELASTIC_PARAMETERS,
    FRICTION_PARAMETERS,
    {"tension", KIND_STRESS, NOT_NEGATIVE, OPTIONAL, INFINITY,
     "largest principal stress; no cut-off without it", NULL},
    {"m",
     KIND_NUMBER,
     {0, 1, false, false},
     DEFAULTED,
     0,
     "exponent of the moduli in pressure",
     NULL},
    {"p_ref", KIND_STRESS, POSITIVE, OPTIONAL, 0,
     "pressure at which the moduli hold; needed with m", NULL},
    THERMAL_PARAMETERS,
};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    FRICTION_USUAL,
    [EXPONENT] = {USUAL(0.2, 1, BY_PRESSURES), NEAR(0.6, 0.15)},
};
/* clang-format on */

enum { COHESION };
static const Variable VARIABLES[] = {{"cohesion", KIND_STRESS}};

typedef struct {
    Elasticity elasticity;
    Cohesion cohesion;
    double sin_phi, cos_phi, sin_psi, tension;
    double m, p_ref, attraction; /* attraction = c cot phi, with the initial c */
} MohrCoulomb;
CONSTANTS_FIT(MohrCoulomb);

/* A return at fixed moduli. */
typedef struct {
    Tensor trial;
    Principal axes;
    Pyramid pyramid;
    PyramidReturn end;
    double c;
    Tensor stress;
} Return;

static bool prepare(Material *material, const Values *values, Error *error) {
    const double *value = values->value;
    const double phi = radians(value[FRICTION_PHI]);
    MohrCoulomb *law = constants_to_fill(material);
    *law = (MohrCoulomb){.sin_phi = sin(phi),
                         .cos_phi = cos(phi),
                         .sin_psi = sin(radians(value[FRICTION_PSI])),
                         .tension = value[TENSION],
                         .m = value[EXPONENT],
                         .p_ref = value[P_REF]};
    TRY(elasticity_read(values, &law->elasticity, error));
    TRY(friction_read(values, &law->cohesion, error));
    if (law->m > 0 && phi == 0)
        return FAIL_ON(error, "m", "moduli that depend on pressure need phi > 0; remove m");
    if (law->m > 0 && !values->given[P_REF])
        return FAIL_ON(error, "m", "m needs p_ref, the pressure at which the moduli hold; add it");
    if (values->given[P_REF] && !values->given[EXPONENT])
        return FAIL_ON(error, "p_ref", "p_ref has no effect without m; add m or remove it");
    law->attraction = law->m > 0 ? law->cohesion.initial / tan(phi) : 0;
    material->traits.needs_pressure = law->m > 0 && law->attraction == 0;
    name_variables(material, VARIABLES, COUNT(VARIABLES));
    return true;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    (void)initial, (void)error;
    state->internal[COHESION] = ((const MohrCoulomb *)constants_of(material))->cohesion.initial;
    return true;
}

static Pyramid pyramid_at(const MohrCoulomb *law, Elasticity elasticity, double c, double slope) {
    const double lever = 2 * law->cos_phi; /* strength over c, and dk over the slip */
    return (Pyramid){elasticity, law->sin_phi,          law->sin_psi,
                     lever * c,  lever * lever * slope, law->tension};
}

/* Returns from a cohesion c that moves with this slope; r->c is what the slip makes of old_c. */
static bool return_with(const MohrCoulomb *law, double c, double slope, double old_c, Return *r) {
    r->pyramid = pyramid_at(law, r->pyramid.elasticity, c, slope);
    TRY(pyramid_return(&r->pyramid, r->axes.value, &r->end));
    r->c = cohesion_after(&law->cohesion, old_c, 2 * law->cos_phi * r->end.slip);
    return true;
}

/* The cohesion is linear in two pieces, so one of two linear returns is the answer. */
static bool return_implicit(const MohrCoulomb *law, double c, Return *r) {
    const double slope = cohesion_slope(&law->cohesion, c), limit = law->cohesion.limit;
    const bool solved = return_with(law, c, slope, c, r);
    if (slope == 0 || (solved && r->c != limit))
        return solved;
    return isfinite(limit) && return_with(law, limit, 0, c, r) &&
           fabs(r->c - limit) <= 1e-9 * (c + limit);
}

/* The iteration has found c and the stress; the tangent needs the faces with their hardening. */
static bool keep_fixed_point(const MohrCoulomb *law, double old_c, double c, double size,
                             Return *r) {
    const PyramidReturn found = r->end;
    const double limit = law->cohesion.limit;
    r->c = fabs(c - limit) <= 4 * ROUNDING * size ? limit : c;
    const double slope = cohesion_slope(&law->cohesion, r->c);
    if (slope == 0)
        return true;
    r->pyramid = pyramid_at(law, r->pyramid.elasticity, old_c, slope);
    TRY(pyramid_return(&r->pyramid, r->axes.value, &r->end));
    const bool is_solution =
        fabs(r->end.stress[0] - found.stress[0]) + fabs(r->end.stress[2] - found.stress[2]) <=
        1e-9 * size;
    memcpy(r->end.stress, found.stress, sizeof found.stress);
    return is_solution;
}

static bool return_fixed_point(const MohrCoulomb *law, double old_c, Return *r) {
    const double limit = law->cohesion.limit;
    const double size = fabs(r->axes.value[0]) + fabs(r->axes.value[2]) + old_c;
    Bracket bracket = bracket_between(smaller(old_c, limit), larger(old_c, limit));
    double c = old_c;
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        TRY(return_with(law, c, 0, old_c, r));
        if (fabs(c - r->c) <= ROUNDING * size || bracket_settled(&bracket, size))
            return keep_fixed_point(law, old_c, c, size, r);
        c = bracket_secant(&bracket, c, c - r->c);
    }
    return false;
}

static bool return_at(const Material *material, double stiffening, const State *old,
                      const Tensor *strain, Return *r) {
    const MohrCoulomb *law = constants_of(material);
    r->pyramid.elasticity = elasticity_scaled(law->elasticity, stiffening);
    r->trial = elastic_trial(r->pyramid.elasticity, &old->stress, strain);
    principal_decompose(&r->trial, &r->axes);
    const double c = old->internal[COHESION];
    TRY(material->integrator == INTEGRATOR_FIXED_POINT ? return_fixed_point(law, c, r)
                                                       : return_implicit(law, c, r));
    r->stress = pyramid_yielded(&r->end) ? principal_compose(&r->axes, r->end.stress) : r->trial;
    return true;
}

static void fixed_moduli_tangent(const Return *r, Stiffness *tangent) {
    if (!pyramid_yielded(&r->end)) {
        elastic_stiffness(r->pyramid.elasticity, tangent);
        return;
    }
    Matrix3 derivative;
    for (int j = 0; j < 3; j++) {
        PyramidChange change = {.strength = 0};
        double column[3];
        change.strain[j] = 1;
        pyramid_respond(&r->pyramid, &r->end, &change, column);
        for (int i = 0; i < 3; i++)
            derivative.m[i][j] = column[i];
    }
    principal_tangent(&r->axes, r->end.stress, &derivative, r->pyramid.elasticity.G, tangent);
}

static double stress_ratio(const MohrCoulomb *law, const Tensor *stress) {
    return (pressure(stress) + law->attraction) / (law->p_ref + law->attraction);
}

static double stiffening_at(const MohrCoulomb *law, const Tensor *stress) {
    return law->m > 0 ? power_law(stress_ratio(law, stress), law->m) : 1;
}

/* How the stress and the moduli drive each other, in the logarithm of the stiffening. */
typedef struct {
    Tensor stress_change; /* per unit of it: stiffer moduli act as more elastic strain */
    double gain;          /* its change per unit of the trace of the stress */
} Feedback;

static Feedback feedback(const MohrCoulomb *law, const State *old, const Return *r,
                         const Stiffness *tangent) {
    const Tensor change = plus(&r->stress, -1, &old->stress);
    const Tensor strain = elastic_strain(r->pyramid.elasticity, &change);
    const double slope = power_law_slope(stress_ratio(law, &r->stress), law->m);
    return (Feedback){apply(tangent, &strain), -slope / (3 * (law->p_ref + law->attraction))};
}

static void add_feedback(const Feedback *loop, Stiffness *tangent) {
    Tensor trace_by_strain;
    for (int j = 0; j < 6; j++)
        trace_by_strain.v[j] = tangent->m[XX][j] + tangent->m[YY][j] + tangent->m[ZZ][j];
    add_outer(tangent, loop->gain / (1 - loop->gain * trace(&loop->stress_change)),
              &loop->stress_change, &trace_by_strain);
}

/* Finds the moduli that the resulting pressure calls for. */
static bool return_with_stiffening(const Material *material, const State *old, const Tensor *strain,
                                   Return *r) {
    const MohrCoulomb *law = constants_of(material);
    Bracket bracket = bracket_between(power_law(0, law->m), INFINITY);
    double x = stiffening_at(law, &old->stress);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        TRY(return_at(material, x, old, strain, r));
        const double wanted = stiffening_at(law, &r->stress);
        if (fabs(x - wanted) <= ROUNDING * x || bracket_settled(&bracket, x))
            return fabs(x - wanted) <= 1e-9 * x;
        if (material->integrator == INTEGRATOR_FIXED_POINT) {
            x = bracket_secant(&bracket, x, x - wanted);
            continue;
        }
        Stiffness tangent;
        fixed_moduli_tangent(r, &tangent);
        const Feedback loop = feedback(law, old, r, &tangent);
        x = bracket_newton(&bracket, x, x - wanted,
                           1 - wanted / x * loop.gain * trace(&loop.stress_change));
    }
    return false;
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const MohrCoulomb *law = constants_of(material);
    Return r;
    if (!(law->m > 0 ? return_with_stiffening(material, old, &increment->strain, &r)
                     : return_at(material, 1, old, &increment->strain, &r)))
        return RETURN_FAILED;
    new->stress = r.stress;
    new->internal[COHESION] = r.c;
    if (pyramid_yielded(&r.end))
        finish_return(new, r.pyramid.elasticity, &r.trial, &r.stress);
    if (tangent)
        fixed_moduli_tangent(&r, tangent);
    if (tangent && law->m > 0) {
        const Feedback loop = feedback(law, old, &r, tangent);
        add_feedback(&loop, tangent);
    }
    return UPDATED;
}

static Elasticity elasticity(const Material *material, const State *state) {
    const MohrCoulomb *law = constants_of(material);
    return elasticity_scaled(law->elasticity, stiffening_at(law, &state->stress));
}

static double excess(const Material *material, const State *state) {
    const MohrCoulomb *law = constants_of(material);
    const Pyramid pyramid = pyramid_at(law, law->elasticity, state->internal[COHESION], 0);
    Principal principal;
    principal_decompose(&state->stress, &principal);
    return pyramid_excess(&pyramid, principal.value);
}

static StrengthLine strength(const Material *material, const State *state, int side) {
    const MohrCoulomb *law = constants_of(material);
    return coulomb_line(law->sin_phi, state->internal[COHESION] * law->cos_phi, side);
}

const Law LAW_MOHR_COULOMB = {
    .name = "mohr-coulomb",
    .summary = "frictional plasticity with exact corners and a tension cut-off",
    .family = FAMILY_SOIL,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .integrators = INTEGRATOR_BIT(INTEGRATOR_FIXED_POINT),
    .strength_name = "failure line",
    .prepare = prepare,
    .start = start,
    .update = update,
    .elasticity = elasticity,
    .excess = excess,
    .strength = strength,
};
