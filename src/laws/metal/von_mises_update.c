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
    double forgotten[MAX_PARTS], gained[MAX_PARTS]; /* shares of a part, and of its C */
    double radius;
    double f;
    double slope; /* -df/da */
} Return;

/* Flat after its last point. */
static double follow_curve(const double *point, int count, double a, double *slope) {
    while (count > 1) {
        const int half = count / 2, skipped = a >= point[2 * (ptrdiff_t)half] ? half : 0;
        if (count == 2 && skipped == 0)
            break;
        point += 2 * (ptrdiff_t)skipped;
        count = skipped > 0 ? count - half : half + 1;
    }
    *slope = count > 1 ? (point[3] - point[1]) / (point[2] - point[0]) : 0;
    return point[1] + *slope * (a - point[0]);
}

double von_mises_radius(const VonMises *law, double a, double *slope) {
    if (law->points > 0)
        return follow_curve(law->curve, law->points, a, slope);
    double radius = law->sigma_y + law->H_iso * a;
    *slope = law->H_iso;
    for (int i = 0; i < 2; i++) {
        const double unsaturated = law->Q[i] == 0 ? 0 : law->Q[i] * exp(-law->b[i] * a);
        radius += law->Q[i] - unsaturated;
        *slope += law->b[i] * unsaturated;
    }
    return radius;
}

static void evaluate(const VonMises *law, double da, Return *r) {
    double kinematic = law->H_kin * da;
    r->da = da;
    r->radius = von_mises_radius(law, r->a + da, &r->slope);
    r->slope += 3 * law->elasticity.G + law->H_kin;
    r->relative = r->start;
    r->recall = (Tensor){{0}};
    for (int i = 0; i < law->parts; i++) {
        const double forgotten = da == 0 ? 0 : -expm1(-law->gamma[i] * da);
        r->forgotten[i] = forgotten;
        r->gained[i] = law->gamma[i] > 0 ? forgotten / law->gamma[i] : da;
        r->relative = plus(&r->relative, forgotten, &r->part[i]);
        r->recall = plus(&r->recall, law->gamma[i] * (1 - forgotten), &r->part[i]);
        r->slope += law->C[i] * (1 - forgotten);
        kinematic += law->C[i] * r->gained[i];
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

/* In the overstress the equation is convex, and the start is within a factor of two. */
static bool solve_viscous(const VonMises *law, double duration, Return *r) {
    Bracket bracket = bracket_between(0, INFINITY);
    evaluate(law, 0, r);
    const double all_relaxed =
        law->sigma_v * pow(r->f / (3 * law->elasticity.G * duration), 1 / law->n_v);
    double overstress = smaller(r->f, all_relaxed);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        evaluate(law, duration * pow(overstress / law->sigma_v, law->n_v), r);
        const double residual = overstress - r->f, rate = law->n_v * r->da / overstress;
        if (fabs(residual) <= ROUNDING * r->size || bracket_settled(&bracket, overstress)) {
            r->slope += 1 / rate;
            return true;
        }
        overstress = bracket_newton(&bracket, overstress, residual, 1 + r->slope * rate);
    }
    return false;
}

static bool is_linear(const VonMises *law) {
    return law->parts == 0 && law->Q[0] == 0 && law->Q[1] == 0 && law->points == 0 &&
           law->sigma_v == 0;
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
        Tensor change = scaled(SQRT_2_3 * (law->C[i] * r->gained[i]), n);
        change = plus(&change, -r->forgotten[i], &r->part[i]);
        moved = plus(&moved, 1, &change);
        double *kept = &new->internal[PARTS + 6 * i];
        for (int k = 0; k < 6; k++)
            kept[k] += law->strain_like
                           ? SQRT_2_3 * r->gained[i] * n->v[k] - r->forgotten[i] * kept[k]
                           : change.v[k];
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
    const bool viscous = law->sigma_v > 0;
    if (r.size <= old->internal[RADIUS] * (1 + YIELD_TOLERANCE) ||
        (viscous && !(increment->duration > 0)))
        return finish_elastic(new, law->elasticity, &trial, tangent);
    r.a = old->epsp_eq;
    for (int i = 0; i < law->parts; i++) {
        memcpy(&r.part[i], &old->internal[PARTS + 6 * i], sizeof(Tensor));
        r.part[i] = scaled(law->strain_like ? law->C[i] : 1, &r.part[i]);
    }
    if (is_linear(law) && material->integrator == INTEGRATOR_IMPLICIT)
        solve_linear(law, old->internal[RADIUS], &r);
    else if (!(viscous ? solve_viscous(law, increment->duration, &r)
                       : solve(law, material->integrator, &r)))
        return RETURN_FAILED;
    if (r.radius <= 0 && !(viscous && r.radius == 0))
        return RETRY("the yield stress has softened to zero");
    const Tensor n = scaled(SQRT_3_2 / r.size, &r.relative);
    new->stress = plus(&trial, -2 * law->elasticity.G * SQRT_3_2 * r.da, &n);
    harden(law, &r, &n, new);
    if (tangent)
        consistent_tangent(law, &r, &n, tangent);
    return UPDATED;
}
