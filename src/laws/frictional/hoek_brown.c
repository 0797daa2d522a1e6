/* Generalised Hoek-Brown, perfectly plastic, with exact edges and apex. Here compression is
 * positive and s[0] >= s[1] >= s[2]. On the surface everything follows from u = (s[0] - s[2]) /
 * sigma_ci, in which the apex is regular. The plastic strain is along (w, 0, -1). */
#include "core/principal.h"
#include "core/root.h"
#include "laws/law.h"

enum { SIGMA_CI = ELASTIC_COUNT, GSI, MI, DISTURBANCE, MB, CONSTANT_S, EXPONENT, PSI, FLOW };
static const char *const FLOWS[] = {"associated", NULL};

static const Parameter PARAMETERS[] = {
    ELASTIC_PARAMETERS,
    {"sigma_ci", KIND_STRESS, POSITIVE, REQUIRED, 0, "uniaxial strength of the intact rock", NULL},
    {"GSI",
     KIND_NUMBER,
     {0, 100, true, false},
     OPTIONAL,
     0,
     "geological strength index; give GSI and mi, or mb, s and a",
     NULL},
    {"mi", KIND_NUMBER, POSITIVE, OPTIONAL, 0, "constant of the intact rock", NULL},
    {"D", KIND_NUMBER, {0, 1, false, false}, DEFAULTED, 0, "disturbance", NULL},
    {"mb", KIND_NUMBER, POSITIVE, OPTIONAL, 0, "constant of the rock mass", NULL},
    {"s", KIND_NUMBER, {0, 1, false, false}, OPTIONAL, 0, "share of its cohesion", NULL},
    {"a", KIND_NUMBER, {0, 1, true, false}, OPTIONAL, 0, "exponent of the envelope", NULL},
    {"psi", KIND_ANGLE, ANGLE_RANGE, DEFAULTED, 0, "dilatancy angle", NULL},
    {"flow", KIND_NUMBER, WORDS_ONLY, OPTIONAL, 0, "in place of psi", FLOWS},
    THERMAL_PARAMETERS,
};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    ELASTIC_USUAL,
    [ELASTIC_E] = {USUAL(50 * MPA, 150 * GPA, BY_LOADING), LEVEL(50, 2000), ABOUT(20 * GPA, 1.3),
                   ALWAYS_FITTED, FROM(READ_E50, 1, 0.5)},
    [SIGMA_CI] = {USUAL(0.25 * MPA, 500 * MPA, BY_PRESSURES), LEVEL(0.1, 2), ABOUT(70 * MPA, 1),
                  ALWAYS_FITTED, FROM(READ_STRENGTH, 0.7, 0.7)},
    [GSI] = {USUAL(5, 100, BY_MAPPING), NEAR(55, 20), .draft = {FIXED, FIXED, 100}},
    [MI] = {USUAL(2, 50, BY_PRESSURES), ABOUT(14, 0.6), ALWAYS_FITTED},
    [DISTURBANCE] = {USUAL(0, 1, BY_MAPPING), NEAR(0.3, 0.3)},
    [MB] = {USUAL(0.005, 50, BY_PRESSURES), ABOUT(3, 1.5)},
    [CONSTANT_S] = {USUAL(0, 1, BY_PRESSURES), ABOUT(0.01, 3)},
    [EXPONENT] = {USUAL(0.3, 0.8, BY_PRESSURES), NEAR(0.51, 0.04)},
    [PSI] = {USUAL(0, 50, BY_VOLUME), NEAR(10, 8), DRAFT(FITTED, OMITTED), FROM(READ_PSI, 1, 6)},
};
/* clang-format on */

typedef struct {
    Elasticity elasticity;
    double sigma_ci, mb, s, a;
    double w; /* with a dilatancy angle; 0 if the flow is associated */
} HoekBrown;
CONSTANTS_FIT(HoekBrown);

static bool prepare(Material *material, const Values *values, Error *error) {
    const double *v = values->value, sin_psi = sin(radians(v[PSI]));
    const bool *given = values->given, by_index = given[GSI] || given[MI] || given[DISTURBANCE];
    if (by_index ? !given[GSI] || !given[MI] || given[MB] || given[CONSTANT_S] || given[EXPONENT]
                 : !given[MB] || !given[CONSTANT_S] || !given[EXPONENT])
        return FAIL(
            error,
            "give the strength either as GSI and mi, with D if it is not 0, or as mb, s and a");
    if (given[FLOW] && given[PSI])
        return FAIL_ON(error, "psi", "associated flow has its own dilatancy; remove psi or flow");
    HoekBrown *law = constants_to_fill(material);
    *law = (HoekBrown){
        .sigma_ci = v[SIGMA_CI],
        .mb = by_index ? v[MI] * exp((v[GSI] - 100) / (28 - 14 * v[DISTURBANCE])) : v[MB],
        .s = by_index ? exp((v[GSI] - 100) / (9 - 3 * v[DISTURBANCE])) : v[CONSTANT_S],
        .a = by_index ? 0.5 + (exp(-v[GSI] / 15) - exp(-20.0 / 3)) / 6 : v[EXPONENT],
        .w = given[FLOW] ? 0 : (1 - sin_psi) / (1 + sin_psi)};
    return elasticity_read(values, &law->elasticity, error);
}

static double apex_of(const HoekBrown *law) {
    return -law->s * law->sigma_ci / law->mb;
}

static double strength_at(const HoekBrown *law, double minor) {
    return pow(larger(0, law->mb * minor / law->sigma_ci + law->s), law->a);
}

/* A face, or an edge on which two stresses are the major, or two the minor. */
typedef struct {
    int majors, minors;
    double u, multiplier;
    double minor_by_u, w, w_by_u;
    double push, relief; /* the minor stress rises, and the major falls, by these per multiplier */
    double stress[3];
} Return;

static double mean_major(const Return *r, const double x[3]) {
    return 0.5 * (x[0] + x[r->majors - 1]);
}

static double mean_minor(const Return *r, const double x[3]) {
    return 0.5 * (x[2] + x[3 - r->minors]);
}

/* Returns the residual of the yield condition. */
static double evaluate(const HoekBrown *law, const double trial[3], double u, Return *r) {
    const double z = pow(u, 1 / law->a - 1), slope = law->a * law->mb,
                 lambda = lame(law->elasticity), G = law->elasticity.G,
                 minor = apex_of(law) + law->sigma_ci / law->mb * z * u;
    r->u = u;
    r->minor_by_u = law->sigma_ci * z / slope;
    r->w = law->w > 0 ? law->w : z / (z + slope);
    r->w_by_u = law->w > 0 ? 0 : (1 / law->a - 1) * r->w * (1 - r->w) / u;
    r->push = lambda * (1 - r->w) + 2 * G / r->minors;
    r->relief = lambda * (r->w - 1) + 2 * G * r->w / r->majors;
    r->multiplier = (minor - mean_minor(r, trial)) / r->push;
    r->stress[0] = minor + law->sigma_ci * u;
    r->stress[2] = minor;
    r->stress[1] = r->majors == 2   ? r->stress[0]
                   : r->minors == 2 ? minor
                                    : trial[1] + r->multiplier * lambda * (1 - r->w);
    return r->stress[0] - mean_major(r, trial) + r->multiplier * r->relief;
}

/* The first-order change of the stress with u and the trial stress, and of the residual. */
static double respond(const HoekBrown *law, const Return *r, double u, const double trial[3],
                      double stress[3]) {
    const double lambda = lame(law->elasticity), w = r->w_by_u * u, minor = r->minor_by_u * u,
                 multiplier = (minor - mean_minor(r, trial) + r->multiplier * lambda * w) / r->push;
    stress[0] = minor + law->sigma_ci * u;
    stress[2] = minor;
    stress[1] = r->majors == 2 ? stress[0]
                : r->minors == 2
                    ? minor
                    : trial[1] + lambda * (multiplier * (1 - r->w) - r->multiplier * w);
    return stress[0] - mean_major(r, trial) + multiplier * r->relief +
           r->multiplier * (lambda + 2 * law->elasticity.G / r->majors) * w;
}

/* How far a return is from being the answer, as a stress; infinite if it has no root. */
static double solve(const HoekBrown *law, const double trial[3], Return *r) {
    const double size = fabs(trial[0]) + fabs(trial[2]) + law->sigma_ci * law->s,
                 G = law->elasticity.G;
    double u = larger(strength_at(law, mean_minor(r, trial)), 1e-100),
           residual = evaluate(law, trial, u, r), unused[3];
    if (residual > 4 * ROUNDING * size)
        return INFINITY;
    Bracket bracket =
        bracket_between(u, u + 2 * (trial[0] - smaller(trial[2], apex_of(law))) / law->sigma_ci);
    for (int i = 0;
         i < ROOT_ITERATIONS && fabs(residual) > ROUNDING * size && !bracket_settled(&bracket, u);
         i++) {
        u = bracket_newton(&bracket, u, residual, respond(law, r, 1, (double[3]){0}, unused));
        residual = evaluate(law, trial, u, r);
    }
    if (r->majors == 2)
        return trial[0] - trial[1] - 2 * G * r->w * r->multiplier;
    if (r->minors == 2)
        return trial[1] - trial[2] - 2 * G * r->multiplier;
    return larger(r->stress[1] - r->stress[0], r->stress[2] - r->stress[1]);
}

/* False for the apex. */
static bool return_to_surface(const HoekBrown *law, const double trial[3], Return *r) {
    for (int k = 0; k < 3; k++) {
        *r = (Return){.majors = 1 + (k == 2), .minors = 1 + (k == 1)};
        if (solve(law, trial, r) <= (k > 0) * 1e-12 * (fabs(trial[0]) + fabs(trial[2])))
            return true;
    }
    return false;
}

/* The order and the signs change back to those of core/principal.h. */
static Matrix3 derivative_of(const HoekBrown *law, const Return *r) {
    Matrix3 derivative;
    double stress[3];
    const double by_u = respond(law, r, 1, (double[3]){0}, stress), lambda = lame(law->elasticity);
    for (int j = 0; j < 3; j++) {
        double trial[3] = {lambda, lambda, lambda};
        trial[j] += 2 * law->elasticity.G;
        respond(law, r, -respond(law, r, 0, trial, stress) / by_u, trial, stress);
        for (int i = 0; i < 3; i++)
            derivative.m[2 - i][2 - j] = stress[i];
    }
    return derivative;
}

static double excess_of(const HoekBrown *law, const Principal *stress) {
    const double minor = -stress->value[0],
                 spread = (stress->value[0] - stress->value[2]) / law->sigma_ci;
    /* Along the minor stress, which stays regular at the apex. */
    return smaller(apex_of(law) + law->sigma_ci / law->mb * pow(spread, 1 / law->a) - minor,
                   minor < apex_of(law) ? INFINITY
                                        : law->sigma_ci * (spread - strength_at(law, minor)));
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const HoekBrown *law = constants_of(material);
    const Tensor trial = elastic_trial(law->elasticity, &old->stress, &increment->strain);
    Principal axes;
    principal_decompose(&trial, &axes);
    if (excess_of(law, &axes) <= YIELD_TOLERANCE * (fabs(axes.value[0]) + fabs(axes.value[2])))
        return finish_elastic(new, law->elasticity, &trial, tangent);
    Return r;
    const bool on_surface =
        return_to_surface(law, (double[]){-axes.value[2], -axes.value[1], -axes.value[0]}, &r);
    double value[3];
    for (int i = 0; i < 3; i++)
        value[i] = -(on_surface ? r.stress[2 - i] : apex_of(law));
    const Tensor stress = principal_compose(&axes, value);
    finish_return(new, law->elasticity, &trial, &stress);
    if (tangent) {
        const Matrix3 derivative = on_surface ? derivative_of(law, &r) : (Matrix3){{{0}}};
        principal_tangent(&axes, value, &derivative, law->elasticity.G, tangent);
    }
    return UPDATED;
}

static Elasticity elasticity(const Material *material, const State *state) {
    (void)state;
    return ((const HoekBrown *)constants_of(material))->elasticity;
}

static double excess(const Material *material, const State *state) {
    Principal stress;
    principal_decompose(&state->stress, &stress);
    return excess_of(constants_of(material), &stress);
}

const Law LAW_HOEK_BROWN = {
    .name = "hoek-brown",
    .summary = "generalised Hoek-Brown rock, with exact edges and apex",
    .family = FAMILY_ROCK,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .prepare = prepare,
    .update = update,
    .elasticity = elasticity,
    .excess = excess,
};
