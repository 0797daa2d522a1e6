/* The return of von Mises. Each part of X is integrated exactly for the flow direction at the end
 * of the step. */
#include "core/root.h"
#include "laws/metal/von_mises.h"

/* The return, as a function of the increment da of epsp_eq. */
typedef struct {
    Tensor start; /* the trial deviator less the old X */
    Tensor part[MAX_PARTS];
    double a;

    double da;
    Tensor relative; /* `start` plus what the parts forget; the flow is along it */
    Tensor recall;   /* its derivative by da */
    double size;     /* sqrt(3/2) |relative| */
    double forgotten[MAX_PARTS], gained[MAX_PARTS];
    double radius;
    double f;
    double slope; /* -df/da */
} Return;

static void evaluate(const VonMises *law, double da, Return *r) {
    const double a = r->a + da, unsaturated = law->Q == 0 ? 0 : law->Q * exp(-law->b * a);
    double kinematic = law->H_kin * da;
    r->da = da;
    r->radius = law->sigma_y + law->H_iso * a + (law->Q - unsaturated);
    r->slope = 3 * law->elasticity.G + law->H_kin + law->H_iso + law->b * unsaturated;
    r->relative = r->start;
    r->recall = (Tensor){{0}};
    for (int i = 0; i < law->parts; i++) {
        const double forgotten = da == 0 ? 0 : -expm1(-law->gamma[i] * da);
        r->forgotten[i] = forgotten;
        r->gained[i] = law->C[i] * (law->gamma[i] > 0 ? forgotten / law->gamma[i] : da);
        r->relative = plus(&r->relative, forgotten, &r->part[i]);
        r->recall = plus(&r->recall, law->gamma[i] * (1 - forgotten), &r->part[i]);
        r->slope += law->C[i] * (1 - forgotten);
        kinematic += r->gained[i];
    }
    r->size = SQRT_3_2 * norm(&r->relative);
    r->slope -= 1.5 * dot(&r->relative, &r->recall) / r->size;
    r->f = r->size - 3 * law->elasticity.G * da - kinematic - r->radius;
}

/* With linear hardening the first Newton step is the answer, and the direction does not turn. */
static void solve_linear(const VonMises *law, double old_radius, Return *r) {
    r->slope = 3 * law->elasticity.G + law->H_kin + law->H_iso;
    r->da = (r->size - old_radius) / r->slope;
    r->radius = law->sigma_y + law->H_iso * (r->a + r->da);
    r->relative = r->start;
    r->recall = (Tensor){{0}};
}

static bool solve(const VonMises *law, Integrator integrator, Return *r) {
    Bracket bracket = bracket_between(0, INFINITY);
    evaluate(law, 0, r);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        /* The fixed point is the perfectly plastic return at the present hardening. */
        const double residual = -r->f / (3 * law->elasticity.G);
        const double da =
            integrator == INTEGRATOR_FIXED_POINT
                ? bracket_secant(&bracket, r->da, residual)
                : bracket_newton(&bracket, r->da, residual, r->slope / (3 * law->elasticity.G));
        evaluate(law, da, r);
        if (fabs(r->f) <= ROUNDING * r->size || bracket_settled(&bracket, da))
            return true;
    }
    return false;
}

static void consistent_tangent(const VonMises *law, const Return *r, const Tensor *n,
                               Stiffness *tangent) {
    const double G = law->elasticity.G, turn = 3 * G * r->da / r->size;
    const Tensor across = plus(&r->recall, -dot(n, &r->recall), n);
    elastic_stiffness((Elasticity){law->elasticity.K, G * (1 - turn)}, tangent);
    Tensor left = scaled(2 * G * turn - 6 * G * G / r->slope, n);
    left = plus(&left, -turn * 2 * G * SQRT_3_2 / r->slope, &across);
    add_outer(tangent, 1, &left, n);
}

static void harden(const VonMises *law, const Return *r, const Tensor *n, State *new) {
    Tensor moved = scaled(SQRT_2_3 * law->H_kin * r->da, n);
    for (int i = 0; i < law->parts; i++) {
        Tensor change = scaled(SQRT_2_3 * r->gained[i], n);
        change = plus(&change, -r->forgotten[i], &r->part[i]);
        moved = plus(&moved, 1, &change);
        for (int k = 0; k < 6; k++)
            new->internal[PARTS + 6 * i + k] += change.v[k];
    }
    for (int k = 0; k < 6; k++)
        new->internal[BACK_STRESS + k] += moved.v[k] * (1 / mandel_weight(k));
    new->internal[RADIUS] = r->radius;
    new->plastic_strain = plus(&new->plastic_strain, SQRT_3_2 * r->da, n);
    new->epsp_eq += r->da;
}

Update von_mises_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent) {
    const VonMises *law = constants_of(material);
    const Tensor trial = elastic_trial(law->elasticity, &old->stress, &increment->strain);
    Return r;
    r.start = relative_stress(&trial, old);
    r.size = SQRT_3_2 * norm(&r.start);
    if (r.size <= old->internal[RADIUS] * (1 + YIELD_TOLERANCE))
        return finish_elastic(new, law->elasticity, &trial, tangent);
    r.a = old->epsp_eq;
    for (int i = 0; i < law->parts; i++)
        memcpy(&r.part[i], &old->internal[PARTS + 6 * i], sizeof(Tensor));
    if (law->parts == 0 && law->Q == 0 && material->integrator == INTEGRATOR_IMPLICIT)
        solve_linear(law, old->internal[RADIUS], &r);
    else if (!solve(law, material->integrator, &r))
        return RETURN_FAILED;
    if (r.radius <= 0)
        return RETRY("the yield stress has softened to zero");
    const Tensor n = scaled(SQRT_3_2 / r.size, &r.relative);
    new->stress = plus(&trial, -2 * law->elasticity.G * SQRT_3_2 * r.da, &n);
    harden(law, &r, &n, new);
    if (tangent)
        consistent_tangent(law, &r, &n, tangent);
    return UPDATED;
}
