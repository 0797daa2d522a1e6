/* Backward Euler in the flow direction, with the lines in e against ln p integrated exactly. On the
 * surface every unknown follows from eta, which leaves the flow rule as one bracketed equation. */
#include "core/root.h"
#include "laws/clay/step.h"

/* The end of the step on the surface. */
typedef struct {
    Unloaded at;
    double eta;
    Sloped surface, flow_volume, flow_shear;
    double residual;
} End;

/* A first-order change: first its causes, then its effects. */
typedef struct {
    double eta, volume_strain, trial_q;
    double p, G, residual;
} Change;

static double plastic_shear(const End *end) {
    return (end->at.trial_q - end->eta * end->at.p) / (3 * end->at.G);
}

static void yield_at(const Step *step, double eta, End *end) {
    const Clay *clay = step->clay;
    end->eta = eta;
    end->surface = clay_surface(clay, eta);
    end->flow_volume = clay_flow_volume(clay, eta);
    end->flow_shear = clay_flow_shear(clay, eta);
    unload(step, plastic_compliance(clay) * (end->surface.value - elastic_log_ratio(step)),
           &end->at);
    end->residual = end->at.plastic / step->volume.value * end->flow_shear.value -
                    plastic_shear(end) * end->flow_volume.value;
}

static Change linearise(const Step *step, const End *end, bool yields, Change d) {
    const Clay *clay = step->clay;
    const double closure = step->closure.slope * d.volume_strain;
    const double log_volume = step->volume.slope * d.volume_strain / step->volume.value;
    const double plastic =
        yields ? plastic_compliance(clay) * (end->surface.slope * d.eta + closure / clay->kappa)
               : 0;
    const double log_p = (closure - plastic) / clay->kappa;
    d.p = end->at.p * log_p;
    d.G = end->at.G_by_log_p * log_p + (end->at.G - clay->G) * log_volume;
    if (!yields)
        return d;
    if (end->at.trial_q > 0)
        d.trial_q += 3 * d.G * dot(&end->at.trial, &step->shear) / end->at.trial_q;
    const double shear = (d.trial_q - d.eta * end->at.p - end->eta * d.p) / (3 * end->at.G) -
                         plastic_shear(end) * d.G / end->at.G;
    d.residual = ((plastic - end->at.plastic * log_volume) * end->flow_shear.value +
                  end->at.plastic * end->flow_shear.slope * d.eta) /
                     step->volume.value -
                 shear * end->flow_volume.value -
                 plastic_shear(end) * end->flow_volume.slope * d.eta;
    return d;
}

/* The root lies between the critical state and the eta that needs no plastic volume change. */
static bool solve(const Step *step, End *end) {
    const Clay *clay = step->clay;
    const double room = elastic_log_ratio(step);
    double eta = room > 0 ? clay_surface_eta(clay, room) : 0;
    if (clay->shape == SHAPE_CASM) /* Rowe's rule has no shear flow beyond this */
        eta = smaller(eta, (9 + 3 * clay->M) / (2 * clay->M));
    Bracket bracket = bracket_between(smaller(eta, clay->M), larger(eta, clay->M));
    yield_at(step, eta, end);
    if (eta == 0 && end->residual >= 0)
        return true; /* in the vertex */
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        const double slope = linearise(step, end, true, (Change){.eta = 1}).residual;
        eta = bracket_newton(&bracket, eta, end->residual, slope);
        if (bracket.move[0] <= ROUNDING * larger(eta, 1e-3 * clay->M))
            return plastic_shear(end) * 3 * end->at.G >= -1e-9 * end->at.p;
        yield_at(step, eta, end);
    }
    return false;
}

/* q / trial_q. On the p axis the ellipse has a limit, and the vertex gives zero. */
static double retained(const Step *step, const End *end) {
    if (step->clay->shape == SHAPE_ELLIPSE && end->eta < 1e-8)
        return 1 / (1 + 6 * end->at.G * end->at.plastic /
                            (step->volume.value * end->at.p * end->flow_volume.value));
    return end->eta > 0 ? smaller(1, end->eta * end->at.p / end->at.trial_q) : 0;
}

/* The change of stress that a change of volume strain or of trial_q brings, eta following. */
static Tensor stress_change(const Step *step, const End *end, bool yields, double kept,
                            Change cause) {
    const bool slides = yields && end->eta > 0 && end->at.trial_q > 0;
    if (slides)
        cause.eta = -linearise(step, end, true, cause).residual /
                    linearise(step, end, true, (Change){.eta = 1}).residual;
    const Change d = linearise(step, end, yields, cause);
    Tensor change = scaled(2 * kept * d.G, &step->shear);
    if (slides)
        change =
            plus(&change, (d.eta * end->at.p + end->eta * d.p - kept * d.trial_q) / end->at.trial_q,
                 &end->at.trial);
    return plus(&change, -d.p, &IDENTITY);
}

static void consistent_tangent(const Step *step, const End *end, bool yields, double kept,
                               Stiffness *tangent) {
    const Tensor by_volume = stress_change(step, end, yields, kept, (Change){.volume_strain = 1});
    elastic_stiffness((Elasticity){0, kept * end->at.G}, tangent);
    add_outer(tangent, -1, &by_volume, &IDENTITY);
    if (yields && end->at.trial_q > 0) {
        const Tensor by_q = stress_change(step, end, yields, kept, (Change){.trial_q = 1});
        add_outer(tangent, 3 * end->at.G / end->at.trial_q, &by_q, &end->at.trial);
    }
}

Update clay_implicit(const Clay *clay, const State *old, const Tensor *strain, bool elastic,
                     State *new, Stiffness *tangent) {
    const Step step = step_begin(clay, old, strain);
    End end = {.eta = 0};
    unload(&step, 0, &end.at);
    const bool yields = !elastic && clay_surface(clay, end.at.trial_q / end.at.p).value >
                                        elastic_log_ratio(&step) + YIELD_TOLERANCE;
    if (yields && !solve(&step, &end))
        return RETURN_FAILED;
    const double kept = yields ? retained(&step, &end) : 1;
    step_finish(&step, &end.at, kept, new);
    if (yields)
        new->internal[CLAY_PC] = end.at.p *exp(end.surface.value);
    if (tangent)
        consistent_tangent(&step, &end, yields, kept, tangent);
    return UPDATED;
}
