/* The return of Hardening Soil, as two nested bracketed equations round the Mohr-Coulomb return.
 *
 * Flow on the elliptic cap is linear in the stress, so for a given multiplier it only softens the
 * elasticity: K becomes K (1 - t), and G follows. For a given t and a given mobilisation u, what
 * is left is the return to a pyramid, which knows every edge, corner and cut-off. The inner
 * equation makes u what the slip hardens it to; the outer puts the stress on the cap.
 *
 * The cap hardens with its volume strain, which vanishes with p: it would then be a strength. So
 * beyond the stress ratio of uniaxial compression its flow fades, and from p = 0 the stress only
 * carries it along. */
#include "core/principal.h"
#include "core/root.h"
#include "laws/frictional/hardening_soil.h"

typedef struct {
    const HardeningSoil *soil;
    Elasticity elasticity; /* at the start of the step, as is the next */
    double cap_modulus;
    double hardening; /* the factor on the growth of gamma */
    double pc, gamma;
    Principal trial;
} Step;

typedef struct {
    double u, t;
    Pyramid pyramid;
    PyramidChange by_u;
    PyramidReturn end;
    double p, deviator[3], size; /* size: the pc through the stress */
    double least_p;              /* that of uniaxial compression, at this size */
    double cap;                  /* the residual of its equation */
    double gamma;
    Mobilisation hardened;
} Return;

/* First-order changes of the stress, and of the residuals of the two equations. */
typedef struct {
    double stress[3];
    double shear, cap;
} Response;

/* The volume strain on the cap per unit of p; its deviatoric strain per unit of s is in the
 * ratio 3 / (2 alpha^2) to this. */
static double cap_compliance(const Step *step, double t) {
    return t / ((1 - t) * step->elasticity.K);
}

static double cap_shear_ratio(const Step *step) {
    return 1.5 / (step->soil->alpha * step->soil->alpha);
}

static double cap_activity(const Return *r) {
    return r->p >= r->least_p ? 1 : larger(r->p, 0) / r->least_p;
}

static bool evaluate(const Step *step, double u, double t, Return *r) {
    const HardeningSoil *soil = step->soil;
    const double compliance = cap_compliance(step, t), *trial = step->trial.value;
    const double kept = 1 / (1 + 2 * step->elasticity.G * cap_shear_ratio(step) * compliance);
    const double mean = (trial[0] + trial[1] + trial[2]) / 3;
    double softened[3], squares = 0;
    for (int i = 0; i < 3; i++)
        softened[i] = trial[i] - t * mean - (1 - kept) * (trial[i] - mean);
    r->u = u;
    r->t = t;
    r->pyramid = soil_pyramid(soil, u, &r->by_u);
    r->pyramid.elasticity = (Elasticity){step->elasticity.K * (1 - t), step->elasticity.G * kept};
    TRY(pyramid_return(&r->pyramid, softened, &r->end));
    const double *stress = r->end.stress;
    r->p = -(stress[0] + stress[1] + stress[2]) / 3;
    for (int i = 0; i < 3; i++) {
        r->deviator[i] = stress[i] + r->p;
        squares += r->deviator[i] * r->deviator[i];
    }
    r->size = sqrt(cap_shear_ratio(step) * squares + r->p * r->p);
    r->least_p = r->size * soil->uniaxial_p;
    r->cap = step->cap_modulus * compliance * larger(r->p, r->least_p) -
             cap_activity(r) * (r->size - step->pc);
    /* At the apex the slip is not defined by the flow: count the distortion that is lost. */
    r->gamma = step->gamma +
               step->hardening * (r->end.at_apex ? (trial[0] - trial[2]) / (2 * step->elasticity.G)
                                                 : 2 * r->end.slip);
    r->hardened =
        soil_mobilisation(soil, r->end.at_apex ? 0 : soil->attraction - stress[0], r->gamma);
    return true;
}

/* Of the cap's residual, with p and the size. */
static double cap_change(const Step *step, const Return *r, double p, double size) {
    const double hardening = step->cap_modulus * cap_compliance(step, r->t);
    if (r->p >= r->least_p)
        return hardening * p - size;
    const double activity = r->p > 0 ? (p - r->p * size / r->size) / r->least_p : 0;
    return (hardening * r->least_p / r->size - cap_activity(r)) * size -
           activity * (r->size - step->pc);
}

static Response respond(const Step *step, const Return *r, const PyramidChange *change) {
    Response d;
    const double slip = pyramid_respond(&r->pyramid, &r->end, change, d.stress);
    const double p = -(d.stress[0] + d.stress[1] + d.stress[2]) / 3;
    double size = r->p * p;
    for (int i = 0; i < 3; i++)
        size += cap_shear_ratio(step) * r->deviator[i] * d.stress[i];
    d.shear = r->hardened.by_confinement * d.stress[0] -
              r->hardened.by_gamma * step->hardening * 2 * slip;
    d.cap = cap_change(step, r, p, r->size > 0 ? size / r->size : 0);
    return d;
}

static Response respond_to_u(const Step *step, const Return *r) {
    Response d = respond(step, r, &r->by_u);
    d.shear += 1;
    return d;
}

static Response respond_to_t(const Step *step, const Return *r) {
    const double rate = 1 / ((1 - r->t) * (1 - r->t) * step->elasticity.K);
    PyramidChange change = {.strength = 0};
    for (int i = 0; i < 3; i++)
        change.strain[i] = rate * (r->p / 3 - cap_shear_ratio(step) * r->deviator[i]);
    Response d = respond(step, r, &change);
    d.cap += step->cap_modulus * rate * larger(r->p, r->least_p);
    return d;
}

static Response combined(const Response *a, double factor, const Response *b) {
    Response sum = {.shear = a->shear + factor * b->shear, .cap = a->cap + factor * b->cap};
    for (int i = 0; i < 3; i++)
        sum.stress[i] = a->stress[i] + factor * b->stress[i];
    return sum;
}

/* The response once u has followed, to keep its equation. */
static Response with_u_following(const Response *d, const Response *by_u) {
    return combined(d, -d->shear / by_u->shear, by_u);
}

static bool solve_shear(const Step *step, double u, double t, Return *r) {
    Bracket bracket = bracket_between(0, step->soil->Rf);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        TRY(evaluate(step, u, t, r));
        const double residual = u - r->hardened.u;
        if (fabs(residual) <= ROUNDING || bracket_settled(&bracket, 1))
            return true;
        u = bracket_newton(&bracket, u, residual, respond_to_u(step, r).shear);
        if (bracket.move[0] <= ROUNDING)
            return true;
    }
    return false;
}

static bool is_on_cap(const Return *r) {
    return fabs(r->cap) <= 4 * ROUNDING * r->size;
}

/* Newton's method on both equations at once, which is quicker where it converges. */
static bool solve_together(const Step *step, Return *r) {
    for (int i = 0; i < 6; i++) {
        const Response by_u = respond_to_u(step, r), by_t = respond_to_t(step, r);
        const double u = r->u - (r->u - r->hardened.u) / by_u.shear,
                     dt = -(r->cap + by_u.cap * (u - r->u)) / with_u_following(&by_t, &by_u).cap,
                     t = r->t + dt;
        TRY(t > 0 && t < 1 &&
            evaluate(step, clamp(u - by_t.shear / by_u.shear * dt, 0, step->soil->Rf), t, r));
        if (fabs(r->u - r->hardened.u) <= ROUNDING && is_on_cap(r))
            return true;
    }
    return false;
}

static bool solve(const Step *step, double u, Return *r) {
    TRY(solve_shear(step, u, 0, r));
    if (r->cap >= -YIELD_TOLERANCE * step->pc)
        return true;
    const Return without_cap = *r;
    if (solve_together(step, r))
        return true;
    *r = without_cap;
    Bracket bracket = bracket_between(0, 1 - DBL_EPSILON);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        const Response by_u = respond_to_u(step, r), by_t = respond_to_t(step, r);
        const double t = bracket_newton(&bracket, r->t, r->cap, with_u_following(&by_t, &by_u).cap);
        const double guess = r->u - by_t.shear / by_u.shear * (t - r->t);
        TRY(solve_shear(step, clamp(guess, 0, step->soil->Rf), t, r));
        if (is_on_cap(r) || bracket_settled(&bracket, 1))
            return fabs(r->cap) <= 1e-9 * r->size;
    }
    return false;
}

static void consistent_tangent(const Step *step, const Return *r, Stiffness *tangent) {
    const Response by_u = respond_to_u(step, r);
    Response by_t = respond_to_t(step, r);
    by_t = with_u_following(&by_t, &by_u);
    Matrix3 derivative;
    for (int j = 0; j < 3; j++) {
        PyramidChange change = {.strength = 0};
        change.strain[j] = 1;
        Response d = respond(step, r, &change);
        d = with_u_following(&d, &by_u);
        if (r->t > 0)
            d = combined(&d, -d.cap / by_t.cap, &by_t);
        for (int i = 0; i < 3; i++)
            derivative.m[i][j] = d.stress[i];
    }
    principal_tangent(&step->trial, r->end.stress, &derivative, step->elasticity.G, tangent);
}

Update soil_update(const Material *material, const State *old, const Increment *increment,
                   State *new, Stiffness *tangent) {
    const HardeningSoil *soil = constants_of(material);
    Step step = {.soil = soil,
                 .elasticity = soil_elasticity(material, old),
                 .pc = old->internal[SOIL_PC],
                 .gamma = old->internal[SOIL_GAMMA]};
    const BrickFactors factors =
        soil->bricks.stiffest > 0
            ? bricks_drag(&soil->bricks, &increment->strain, &new->internal[SOIL_BRICKS])
            : (BrickFactors){1, 1};
    step.elasticity = elasticity_scaled(step.elasticity, factors.stiffening);
    step.hardening = factors.hardening;
    step.cap_modulus = factors.hardening * soil->cap_modulus * soil_stiffening(soil, step.pc);
    const Tensor trial = elastic_trial(step.elasticity, &old->stress, &increment->strain);
    principal_decompose(&trial, &step.trial);
    Return r;
    if (!solve(&step, soil_mobilisation(soil, soil->attraction - step.trial.value[0], step.gamma).u,
               &r))
        return RETURN_FAILED;
    new->internal[SOIL_PC] = larger(step.pc, r.size);
    if (r.t == 0 && !pyramid_yielded(&r.end))
        return finish_elastic(new, step.elasticity, &trial, tangent);
    const Tensor stress = principal_compose(&step.trial, r.end.stress);
    finish_return(new, step.elasticity, &trial, &stress);

    new->internal[SOIL_GAMMA] = r.gamma;
    if (tangent)
        consistent_tangent(&step, &r, tangent);
    return UPDATED;
}
