/* f = |s| / k_d + sm tan phi - c, with sm the mean stress; the plastic volume strain is
 * k_d tan psi times the norm of the deviatoric one, which is called the slip here. */
#include "laws/frictional/friction.h"

enum { K_D = FRICTION_END };
typedef enum { MATCH_PLANE_STRAIN, MATCH_COMPRESSION, MATCH_EXTENSION } Match;
static const char *const MATCHES[] = {"plane-strain", "compression", "extension", NULL};

static const Parameter PARAMETERS[] = {
    ELASTIC_PARAMETERS,
    FRICTION_PARAMETERS,
    {"k_d", KIND_NUMBER, POSITIVE, DEFAULTED, -1,
     "width of the cone, or where it matches Mohr-Coulomb", MATCHES},
    THERMAL_PARAMETERS,
};

static const Usual USUAL_VALUES[COUNT(PARAMETERS)] = {FRICTION_USUAL};

enum { COHESION };
static const Variable VARIABLES[] = {{"cohesion", KIND_STRESS}};

typedef struct {
    Elasticity elasticity;
    Cohesion cohesion;
    double tan_phi, tan_psi, k_d;
} DruckerPrager;
CONSTANTS_FIT(DruckerPrager);

typedef struct {
    Tensor stress;
    Tensor n;    /* the unit deviator */
    double size; /* |s| */
    double mean;
} Trial;

static double cone_width(double phi, double given) {
    switch (value_word(&PARAMETERS[K_D], given)) {
    case MATCH_PLANE_STRAIN:
        return 3 * M_SQRT2 / sqrt(9 + 12 * tan(phi) * tan(phi));
    case MATCH_COMPRESSION:
        return 2 * sqrt(6) * cos(phi) / (3 - sin(phi));
    case MATCH_EXTENSION:
        return 2 * sqrt(6) * cos(phi) / (3 + sin(phi));
    default:
        return given;
    }
}

/* -df/dslip at constant cohesion. */
static double cone_stiffness(const DruckerPrager *law) {
    return 2 * law->elasticity.G / law->k_d +
           law->elasticity.K * law->k_d * law->tan_psi * law->tan_phi;
}

static bool prepare(Material *material, const Values *values, Error *error) {
    const double phi = radians(values->value[FRICTION_PHI]);
    DruckerPrager *law = constants_to_fill(material);
    *law = (DruckerPrager){.tan_phi = tan(phi),
                           .tan_psi = tan(radians(values->value[FRICTION_PSI])),
                           .k_d = cone_width(phi, values->value[K_D])};
    TRY(elasticity_read(values, &law->elasticity, error));
    TRY(friction_read(values, &law->cohesion, error));
    const double steepest = -SQRT_3_2 * cone_stiffness(law);
    if (law->cohesion.slope <= steepest)
        return FAIL_ON(error, "H_c",
                       "H_c = %g softens faster than the elasticity unloads, so a strain has no "
                       "unique stress; keep it above %g",
                       law->cohesion.slope, steepest);
    if (material->integrator == INTEGRATOR_BIPOTENTIAL && (phi == 0 || law->cohesion.slope != 0))
        return FAIL_ON(error, "integrator",
                       "the bipotential needs phi > 0 and a constant cohesion (no H_c); use "
                       "integrator = implicit");
    name_variables(material, VARIABLES, COUNT(VARIABLES));
    return true;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    (void)initial, (void)error;
    state->internal[COHESION] = ((const DruckerPrager *)constants_of(material))->cohesion.initial;
    return true;
}

static Trial split(const Tensor *stress) {
    const Tensor s = deviator(stress);
    const double size = norm(&s);
    return (Trial){*stress, scaled(size > 0 ? 1 / size : 0, &s), size, trace(stress) / 3};
}

static double yield(const DruckerPrager *law, const Trial *trial, double c) {
    return trial->size / law->k_d + trial->mean * law->tan_phi - c;
}

/* D times a deviatoric direction plus the volume strain that goes with this angle. */
static Tensor stiffened(const DruckerPrager *law, const Trial *trial, double tangent_of_angle) {
    const Tensor shear = scaled(2 * law->elasticity.G, &trial->n);
    return plus(&shear, law->elasticity.K * law->k_d * tangent_of_angle, &IDENTITY);
}

/* Slips along the cone. The tangent is for dslip = (stiffened(angle) . dstrain) / stiffness. */
static void slide(const DruckerPrager *law, const Trial *trial, double slip,
                  double tangent_of_angle, double stiffness, State *new, Stiffness *tangent) {
    const Tensor relax = stiffened(law, trial, law->tan_psi);
    const Tensor stress = plus(&trial->stress, -slip, &relax);
    finish_return(new, law->elasticity, &trial->stress, &stress);
    if (!tangent)
        return;
    const double G = law->elasticity.G, turn = 2 * G * slip / trial->size;
    const Tensor drive = stiffened(law, trial, tangent_of_angle);
    elastic_stiffness((Elasticity){law->elasticity.K, G * (1 - turn)}, tangent);
    add_outer(tangent, 2 * G * turn, &trial->n, &trial->n);
    add_outer(tangent, -1 / stiffness, &relax, &drive);
}

static void return_to_apex(const DruckerPrager *law, const Trial *trial, State *new,
                           Stiffness *tangent) {
    const double slip = trial->size / (2 * law->elasticity.G);
    const double c = cohesion_after(&law->cohesion, new->internal[COHESION], SQRT_2_3 * slip);
    const Tensor stress = scaled(c / law->tan_phi, &IDENTITY);
    finish_return(new, law->elasticity, &trial->stress, &stress);
    new->internal[COHESION] = c;
    if (!tangent)
        return;
    *tangent = (Stiffness){{{0}}};
    add_outer(tangent, SQRT_2_3 * cohesion_slope(&law->cohesion, c) / law->tan_phi, &IDENTITY,
              &trial->n);
}

static void return_implicit(const DruckerPrager *law, const Trial *trial, State *new,
                            Stiffness *tangent) {
    const double old_c = new->internal[COHESION];
    double stiffness = cone_stiffness(law) + SQRT_2_3 * cohesion_slope(&law->cohesion, old_c);
    double slip = yield(law, trial, old_c) / stiffness;
    const double c = cohesion_after(&law->cohesion, old_c, SQRT_2_3 * slip);
    if (c == law->cohesion.limit) {
        stiffness = cone_stiffness(law);
        slip = yield(law, trial, c) / stiffness;
    }
    if (law->tan_phi > 0 && 2 * law->elasticity.G * slip >= trial->size) {
        return_to_apex(law, trial, new, tangent);
        return;
    }
    new->internal[COHESION] = c;
    slide(law, trial, slip, law->tan_phi, law->k_d * stiffness, new, tangent);
}

/* The increment minimises the elastic energy plus the bipotential, with the mean stress in the
 * latter held at a guess; the guess is then made equal to the mean stress that results. */
static void return_bipotential(const DruckerPrager *law, const Trial *trial, State *new,
                               Stiffness *tangent) {
    const double K = law->elasticity.K, G = law->elasticity.G, c = new->internal[COHESION];
    const double dilation = law->k_d * law->tan_psi, coupling = law->k_d * law->tan_phi - dilation;
    if (dilation * trial->size / (2 * G) <= (trial->mean - c / law->tan_phi) / K) {
        return_to_apex(law, trial, new, tangent);
        return;
    }
    /* The minimiser is slip = free + sensitivity guess, so one Newton step finds the guess. */
    const double curvature = 2 * G + K * dilation * dilation;
    const double free_slip = (trial->size + dilation * trial->mean - law->k_d * c) / curvature;
    const double sensitivity = coupling / curvature, loop_gain = -K * dilation * sensitivity;
    const double guess = (trial->mean - K * dilation * free_slip) / (1 - loop_gain);
    slide(law, trial, free_slip + sensitivity * guess, law->tan_psi, curvature, new, tangent);
    if (!tangent)
        return;
    /* That was Di. Dc has rank one, so (I - Dc)^-1 Di follows from Sherman and Morrison. */
    const Tensor relax = stiffened(law, trial, law->tan_psi);
    Tensor mean_by_strain;
    for (int j = 0; j < 6; j++)
        mean_by_strain.v[j] = (tangent->m[XX][j] + tangent->m[YY][j] + tangent->m[ZZ][j]) / 3;
    add_outer(tangent, -sensitivity / (1 - loop_gain), &relax, &mean_by_strain);
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const DruckerPrager *law = constants_of(material);
    const Tensor stress = elastic_trial(law->elasticity, &old->stress, &increment->strain);
    const Trial trial = split(&stress);
    if (yield(law, &trial, old->internal[COHESION]) <= YIELD_TOLERANCE * largest_component(&stress))
        return finish_elastic(new, law->elasticity, &stress, tangent);
    if (material->integrator == INTEGRATOR_BIPOTENTIAL)
        return_bipotential(law, &trial, new, tangent);
    else
        return_implicit(law, &trial, new, tangent);
    return UPDATED;
}

static Elasticity elasticity(const Material *material, const State *state) {
    (void)state;
    return ((const DruckerPrager *)constants_of(material))->elasticity;
}

static double excess(const Material *material, const State *state) {
    const Trial trial = split(&state->stress);
    return yield(constants_of(material), &trial, state->internal[COHESION]);
}

static StrengthLine strength(const Material *material, const State *state, int side) {
    const DruckerPrager *law = constants_of(material);
    const double factor = side * SQRT_3_2 * law->k_d;
    return (StrengthLine){factor * state->internal[COHESION], factor * law->tan_phi};
}

const Law LAW_DRUCKER_PRAGER = {
    .name = "drucker-prager",
    .summary = "a frictional cone with its apex",
    .family = FAMILY_SOIL,
    .drafted = "k_d = compression     # so that phi is that of a triaxial test",
    .parameters = TABLE_OF(PARAMETERS),
    .usual = USUAL_VALUES,
    .integrators = INTEGRATOR_BIT(INTEGRATOR_BIPOTENTIAL),
    .strength_name = "failure line",
    .prepare = prepare,
    .start = start,
    .update = update,
    .elasticity = elasticity,
    .excess = excess,
    .strength = strength,
};
