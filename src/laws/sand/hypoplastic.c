/* Von Wolffersdorff's hypoplastic sand (1996), with the intergranular strain of Niemunis and Herle
 * (1997). The equations are in docs/sand.md. */
#include "laws/frictional/friction.h"
#include "laws/sand/rate_form.h"

/* Of the initial mean stress. */
#define FLOOR 1e-4

/* A void ratio typed to six digits counts as on its limit. */
#define ON_LIMIT 1e-6

enum { PHI_C, HS, EXPONENT, ED0, EC0, EI0, ALPHA, BETA, RANGE, M_R, M_T, BETA_R, CHI };

static const Parameter PARAMETERS[] = {
    {"phi_c", KIND_ANGLE, BETWEEN(0, 90), REQUIRED, 0, "critical friction angle", NULL},
    {"hs", KIND_STRESS, POSITIVE, REQUIRED, 0, "granular hardness", NULL},
    {"n", KIND_NUMBER, BETWEEN(0, 1), REQUIRED, 0, "exponent of compression", NULL},
    {"ed0", KIND_NUMBER, POSITIVE, REQUIRED, 0, "densest void ratio at p = 0", NULL},
    {"ec0", KIND_NUMBER, POSITIVE, REQUIRED, 0, "critical void ratio at p = 0", NULL},
    {"ei0", KIND_NUMBER, POSITIVE, REQUIRED, 0, "loosest void ratio at p = 0", NULL},
    {"alpha", KIND_NUMBER, POSITIVE, REQUIRED, 0, "exponent of the peak in density", NULL},
    {"beta", KIND_NUMBER, NOT_NEGATIVE, REQUIRED, 0, "exponent of the stiffness in density", NULL},
    {"R", KIND_STRAIN, POSITIVE, OPTIONAL, 0, "range of the intergranular strain; none without it",
     NULL},
    {"mR", KIND_NUMBER, AT_LEAST(1), OPTIONAL, 1, "factor on the stiffness after a reversal", NULL},
    {"mT", KIND_NUMBER, AT_LEAST(1), OPTIONAL, 1, "the same after a right-angled turn", NULL},
    {"beta_r", KIND_NUMBER, POSITIVE, OPTIONAL, 0, "exponent of its evolution", NULL},
    {"chi", KIND_NUMBER, POSITIVE, OPTIONAL, 0, "exponent of the decay of stiffness", NULL},
    THERMAL_PARAMETERS,
};

/* clang-format off */
static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {
    [PHI_C] = {USUAL(25, 42, BY_CRITICAL_STATE), NEAR(32.5, 2.5), ALWAYS_FITTED,
               FROM(READ_PHI_FINAL, 1, 2)},
    [HS] = {USUAL(10 * MPA, 100 * GPA, BY_COMPRESSION), ABOUT(2.5 * GPA, 1.2), ALWAYS_FITTED},
    [EXPONENT] = {USUAL(0.1, 0.7, BY_COMPRESSION), ABOUT(0.27, 0.2), ALWAYS_FITTED},
    [ED0] = {USUAL(0.2, 1.1, BY_DENSITIES), ABOUT(0.6, 0.08), TIMES("ec0", 0.4, 0.8),
             ALWAYS_FITTED},
    [EC0] = {USUAL(0.4, 1.8, BY_CRITICAL_STATE), ABOUT(0.92, 0.2), ALWAYS_FITTED,
             FROM(READ_LOOSEST, 1.07, 0.12)},
    [EI0] = {USUAL(0.45, 2.1, BY_DENSITIES), ABOUT(1.16, 0.03), TIMES("ec0", 1.03, 1.4),
             ALWAYS_FITTED},
    [ALPHA] = {USUAL(0.03, 0.6, BY_DENSITIES), ABOUT(0.16, 0.45), ALWAYS_FITTED},
    [BETA] = {USUAL(0.1, 6, BY_DENSITIES), ABOUT(1.3, 0.45), ALWAYS_FITTED},
    [RANGE] = {USUAL(1e-5, 5e-4, BY_CYCLES), ABOUT(1e-4, 0.5), DRAFT(FIXED, OMITTED)},
    [M_R] = {USUAL(1, 12, BY_CYCLES), ABOUT(4.5, 0.35), DRAFT(FITTED, OMITTED)},
    [M_T] = {USUAL(1, 8, BY_CYCLES), ABOUT(0.5, 0.25), TIMES("mR", 0, 0), DRAFT(FITTED, OMITTED)},
    [BETA_R] = {USUAL(0.03, 1.5, BY_CYCLES), ABOUT(0.25, 0.7), DRAFT(FITTED, OMITTED)},
    [CHI] = {USUAL(0.5, 15, BY_CYCLES), ABOUT(3, 0.6), DRAFT(FITTED, OMITTED)},
};
/* clang-format on */

enum { INITIAL_DELTA = INITIAL_E + 1 };
enum { DELTA_ZERO, DELTA_ISOTROPIC, DELTA_VERTICAL };
static const char *const DELTA_WORDS[] = {"zero", "isotropic", "vertical", NULL};

static const Parameter INITIAL[] = {
    VOID_RATIO_PARAMETER(REQUIRED, "void ratio"),
    {"intergranular", KIND_NUMBER, WORDS_ONLY, DEFAULTED, -1, "the loading that came before",
     DELTA_WORDS},
};

/* The internal variables; the first two have names. */
enum { RELATIVE_VOID_RATIO, RHO, VOID_RATIO, P_FLOOR, FLOORED, DELTA, INTERNAL_COUNT = DELTA + 6 };
static const Variable VARIABLES[] = {{"relative_void_ratio", KIND_NUMBER}, {"rho", KIND_NUMBER}};

typedef struct {
    double sin_phi, a, hs, n, ed0, ec0, ei0, alpha, beta;
    double stiffness; /* the constant part of fs */
    double R, mR, mT, beta_r, chi;
} Hypoplastic;
CONSTANTS_FIT(Hypoplastic);

static bool check_intergranular(const Values *values, Error *error) {
    for (int i = M_R; i <= CHI; i++)
        if (values->given[i] != values->given[RANGE])
            return FAIL_ON(
                error, PARAMETERS[values->given[i] ? i : RANGE].name,
                "the intergranular strain needs all of R, mR, mT, beta_r and chi; add %s",
                PARAMETERS[values->given[i] ? RANGE : i].name);
    return true;
}

static bool prepare(Material *material, const Values *values, Error *error) {
    const double *v = values->value, sin_phi = sin(radians(v[PHI_C])),
                 a = sqrt(3) * (3 - sin_phi) / (2 * M_SQRT2 * sin_phi);
    if (!(v[ED0] < v[EC0] && v[EC0] < v[EI0]))
        return FAIL_ON(error, "ec0", "ec0 = %g must be between ed0 = %g and ei0 = %g", v[EC0],
                       v[ED0], v[EI0]);
    const double spread = (v[EI0] - v[ED0]) / (v[EC0] - v[ED0]),
                 denominator = 3 + a * a - sqrt(3) * a * pow(spread, v[ALPHA]);
    if (!(denominator > 0))
        return FAIL_ON(error, "alpha",
                       "alpha = %g makes the stiffness negative: with these void ratios and phi_c "
                       "it must be between 0 and %.6g",
                       v[ALPHA], log((3 + a * a) / (sqrt(3) * a)) / log(spread));
    *(Hypoplastic *)constants_to_fill(material) =
        (Hypoplastic){sin_phi,  a,      v[HS],    v[EXPONENT], v[ED0],
                      v[EC0],   v[EI0], v[ALPHA], v[BETA],     v[HS] / v[EXPONENT] / denominator,
                      v[RANGE], v[M_R], v[M_T],   v[BETA_R],   v[CHI]};
    name_variables(material, VARIABLES, v[RANGE] > 0 ? 2 : 1);
    material->internal_count = INTERNAL_COUNT;
    return check_intergranular(values, error);
}

typedef struct {
    double shrinkage; /* of the limit void ratios, by Bauer's law */
    double relative;  /* (e - ed) / (ec - ed) */
    double fs;
} Density;

static inline Density density_at(const Hypoplastic *law, double p, double e) {
    const double level = 3 * p / law->hs, power = pow(level, law->n), shrinkage = exp(-power),
                 ei = law->ei0 * shrinkage;
    return (Density){shrinkage, (e / shrinkage - law->ed0) / (law->ec0 - law->ed0),
                     law->stiffness * pow(ei / e, law->beta) * (1 + ei) / ei * level / power};
}

/* Matsuoka and Nakai's factor F. Past the edge of compression it keeps its value there. */
static double lode_factor(const Tensor *deviatoric) {
    const Tensor square = squared(deviatoric);
    const double size = norm(deviatoric), t = smaller(sqrt(3) * size, M_SQRT2 * (1 - 1e-6)),
                 cosine =
                     size > 1e-30
                         ? clamp(-sqrt(6) * dot(&square, deviatoric) / (size * size * size), -1, 1)
                         : 0;
    return sqrt(t * t / 8 + (2 - t * t) / (2 + M_SQRT2 * t * cosine)) - t / (2 * M_SQRT2);
}

/* The stress rate is L : linear + N nonlinear. */
static void add_intergranular(const Hypoplastic *law, const Tensor *delta, Tensor *linear,
                              double *nonlinear, Tensor *rate) {
    const Tensor strain = *linear;
    const double size = norm(delta), log_rho = log(size / law->R), w = exp(law->chi * log_rho),
                 k = size > 0 ? dot(delta, &strain) / size : 0;
    const Tensor direction = scaled(size > 0 ? 1 / size : 0, delta);
    *linear = scaled(w * law->mT + (1 - w) * law->mR, &strain);
    *linear = plus(linear, w * k * ((k > 0 ? 1 : law->mR) - law->mT), &direction);
    *nonlinear = w * larger(k, 0);
    *rate = k > 0 ? plus(&strain, -k * exp(law->beta_r * log_rho), &direction) : strain;
}

static void rates(const RateProblem *problem, const Tensor *strain, const RatePoint *point,
                  RatePoint *rate) {
    const Hypoplastic *law = problem->law;
    const Tensor ratio = scaled(1 / trace(point->tensor), point->tensor),
                 deviatoric = deviator(&ratio), both = plus(&ratio, 1, &deviatoric);
    const Density density = density_at(law, pressure(point->tensor), point->e);
    const double F = lode_factor(&deviatoric), fs = density.fs / dot(&ratio, &ratio),
                 fd = pow(larger(density.relative, 0), law->alpha);
    Tensor linear = *strain;
    double nonlinear = norm(strain);
    if (law->R > 0)
        add_intergranular(law, &point->tensor[1], &linear, &nonlinear, &rate->tensor[1]);
    Tensor sum = scaled(fs * F * F, &linear);
    sum = plus(&sum, fs * law->a * law->a * dot(&ratio, &linear), &ratio);
    rate->tensor[0] = plus(&sum, fs * fd * F * law->a * nonlinear, &both);
}

static void describe(const Hypoplastic *law, State *state) {
    state->internal[RELATIVE_VOID_RATIO] =
        density_at(law, pressure(&state->stress), state->internal[VOID_RATIO]).relative;
    state->internal[RHO] =
        law->R > 0 ? sqrt(dot6(&state->internal[DELTA], &state->internal[DELTA])) / law->R : 0;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    const Hypoplastic *law = constants_of(material);
    const double p = pressure(&state->stress), e = initial->value[INITIAL_E];
    const int before = value_word(&INITIAL[INITIAL_DELTA], initial->value[INITIAL_DELTA]);
    TRY(require_compression(material, state, error));
    const double shrinkage = density_at(law, p, e).shrinkage, ed = law->ed0 * shrinkage,
                 ei = law->ei0 * shrinkage;
    if (e < ed - ON_LIMIT || e > ei + ON_LIMIT)
        return FAIL_ON(error, "e",
                       "e = %g is outside its limits: at p = %.6g it must be from %.6g to %.6g", e,
                       p, ed, ei);
    if (before != DELTA_ZERO && law->R == 0)
        return FAIL_ON(error, "intergranular",
                       "this material has no intergranular strain; give R, mR, mT, beta_r and chi, "
                       "or remove this line");
    for (int i = XX; i <= ZZ; i++)
        state->internal[DELTA + i] = before == DELTA_ISOTROPIC
                                         ? -law->R / sqrt(3)
                                         : -law->R * (before == DELTA_VERTICAL && i == ZZ);
    state->internal[VOID_RATIO] = e;
    state->internal[P_FLOOR] = FLOOR * p;
    describe(law, state);
    return true;
}

/* L after a reversal, as it is at an isotropic stress. */
static Elasticity elasticity(const Material *material, const State *state) {
    const Hypoplastic *law = constants_of(material);
    const double fs =
        law->mR * density_at(law, pressure(&state->stress), state->internal[VOID_RATIO]).fs;
    return (Elasticity){fs * (1 + law->a * law->a / 3), 1.5 * fs};
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const Hypoplastic *law = constants_of(material);
    RateProblem problem = {.law = law,
                           .strain = increment->strain,
                           .floor = old->internal[P_FLOOR],
                           .weight[1] = law->R > 0 ? 0.1 / law->R : 0,
                           .hasty = increment->hasty,
                           .rates = rates};
    RatePoint point = {.tensor[0] = old->stress,
                       .e = old->internal[VOID_RATIO],
                       .floored = old->internal[FLOORED]};
    memcpy(&point.tensor[1], &old->internal[DELTA], sizeof(Tensor));
    if (tangent)
        elastic_stiffness(elasticity(material, old), tangent);
    const Update result = rate_integrate(&problem, &point, tangent);
    new->stress = point.tensor[0];
    new->internal[VOID_RATIO] = point.e;
    new->internal[FLOORED] = point.floored;
    memcpy(&new->internal[DELTA], &point.tensor[1], sizeof(Tensor));
    describe(law, new);
    return result;
}

static StrengthLine strength(const Material *material, const State *state, int side) {
    (void)state;
    return coulomb_line(((const Hypoplastic *)constants_of(material))->sin_phi, 0, side);
}

static double critical_void_ratio(const Material *material, const State *state, double p) {
    (void)state;
    const Hypoplastic *law = constants_of(material);
    return law->ec0 * density_at(law, p, 1).shrinkage;
}

static const char *remark(const Material *material, const State *state) {
    (void)material;
    return state->internal[FLOORED] > 0 ? FLOOR_REMARK("1e-4 of its initial value") : NULL;
}

const Law LAW_HYPOPLASTIC = {
    .name = "hypoplastic",
    .summary = "von Wolffersdorff's sand, with intergranular strain; `initial` gives e",
    .family = FAMILY_SAND,
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .initial = TABLE_OF(INITIAL),
    .leading = CHI + 1,
    .traits = {RATE_FORM_TRAITS, .no_plastic_strain = true},
    .strength_name = "critical state line",
    .prepare = prepare,
    .start = start,
    .update = update,
    .elasticity = elasticity,
    .strength = strength,
    .critical_void_ratio = critical_void_ratio,
    .remark = remark,
};
