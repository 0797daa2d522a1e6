/* Backward Euler for Cam-Clay that creeps. The unknowns are eta and y = ln L, L being the
 * multiplier times 1 + e. In logarithms the rate law gives the plastic fall x of e outright:
 *
 *     (y - ln(mu dt / tau)) mu / (lambda - kappa) = ln(p_eq / pc)
 *
 * Two equations are left:
 *
 *     flow    x = L (1 - eta^2 / M^2)
 *
 *     shear   eta (p + w) = trial_q,   w = 6 G L / (M^2 (1 + e))
 *
 * For a given eta, the first has one root in y on the wet side, and the second on the dry side. The
 * other is then one bracketed equation in eta. */
#include "core/root.h"
#include "laws/clay/step.h"

/* Far above any multiplier, and safe from overflow. */
#define LARGEST_Y 50

typedef struct {
    const Step *step;
    double per_y;       /* the fall of x with y */
    double log_resting; /* y where p_eq = pc */
    bool wet;
    double eta, y;
    Sloped surface;
    double multiplier, w;
    Unloaded at;
} End;

/* A first-order change: first its causes, then its effects. */
typedef struct {
    double eta, y, volume_strain, trial_q;
    double p, G, w, flow, shear;
} Change;

/* 1 - eta^2 / M^2 */
static double compaction(const End *end) {
    const Clay *clay = end->step->clay;
    return clay_flow_volume(clay, end->eta).value / (clay->M * clay->M);
}

/* The y at which x = 0. */
static double neutral_y(const End *end) {
    return end->log_resting + plastic_compliance(end->step->clay) *
                                  (end->surface.value - elastic_log_ratio(end->step)) / end->per_y;
}

static void move_to(End *end, double y, double x) {
    const Step *step = end->step;
    end->y = smaller(y, LARGEST_Y);
    end->multiplier = exp(end->y);
    unload(step, x, &end->at);
    end->w = 6 * end->at.G * end->multiplier / (step->clay->M * step->clay->M * step->volume.value);
}

static double shear_residual(const End *end) {
    return end->eta - end->at.trial_q / (end->at.p + end->w);
}

static Change linearise(const End *end, Change d) {
    const Step *step = end->step;
    const Clay *clay = step->clay;
    const Unloaded *at = &end->at;
    const double closure = step->closure.slope * d.volume_strain,
                 log_volume = step->volume.slope * d.volume_strain / step->volume.value,
                 x = plastic_compliance(clay) *
                         (end->surface.slope * d.eta + closure / clay->kappa) -
                     end->per_y * d.y,
                 log_p = (closure - x) / clay->kappa, sum = at->p + end->w;
    d.p = at->p * log_p;
    d.G = at->G_by_log_p * log_p + (at->G - clay->G) * log_volume;
    d.w = end->w * (d.G / at->G + d.y - log_volume);
    if (at->trial_q > 0)
        d.trial_q += 3 * d.G * dot(&at->trial, &step->shear) / at->trial_q;
    d.shear = d.eta - (d.trial_q - at->trial_q * (d.p + d.w) / sum) / sum;
    d.flow =
        x - end->multiplier * (compaction(end) * d.y - 2 * end->eta * d.eta / (clay->M * clay->M));
    return d;
}

/* With u = x / per_y the flow equation is u + ln u = t. Newton's method falls to its root. */
static void solve_flow(End *end) {
    const double neutral = neutral_y(end), log_ratio = log(compaction(end) / end->per_y),
                 t = neutral + log_ratio;
    double log_u = t < 1 ? t : log(t), u = exp(log_u);
    double move = 1;
    while (move > 1e-9 && u > 0) {
        move = (u + log_u - t) / (u + 1);
        log_u -= move;
        u = exp(log_u);
    }
    move_to(end, u < 1 ? neutral - u : log_u - log_ratio, u * end->per_y);
}

/* In logarithms the shear equation is the larger of two straight lines, rounded off. */
static bool solve_shear(End *end) {
    const double neutral = neutral_y(end);
    Bracket bracket = bracket_between(-1e30, LARGEST_Y);
    double y = smaller(end->y, neutral);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        move_to(end, y, end->per_y * (neutral - y));
        const double ratio = end->at.trial_q / (end->at.p + end->w),
                     residual = log(end->eta / ratio);
        if (fabs(residual) <= ROUNDING || bracket_settled(&bracket, fabs(y)))
            return true;
        const double slope = linearise(end, (Change){.y = 1}).shear / ratio;
        y = bracket_newton(&bracket, y, residual,
                           larger(slope, 0.1 * end->per_y / end->step->clay->kappa));
        y = smaller(y, larger(0, end->y + 1));
    }
    return false;
}

static bool follow_eta(End *end, double eta) {
    end->eta = eta;
    end->surface = clay_surface(end->step->clay, eta);
    if (!end->wet)
        return solve_shear(end);
    solve_flow(end);
    return true;
}

static bool solve(End *end) {
    const double M = end->step->clay->M;
    end->wet = true;
    follow_eta(end, M);
    end->wet = shear_residual(end) >= 0;
    Bracket bracket = end->wet ? bracket_between(0, M) : bracket_between(M, INFINITY);
    const double trial = end->at.trial_q / end->at.p, room = elastic_log_ratio(end->step);
    double eta = end->wet ? smaller(trial, M)
                          : clamp(room > 0 ? clay_surface_eta(end->step->clay, room) : M, M, trial);
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
        TRY(follow_eta(end, eta));
        const Change by_eta = linearise(end, (Change){.eta = 1}),
                     by_y = linearise(end, (Change){.y = 1});
        const double flow = end->at.plastic - end->multiplier * compaction(end);
        eta = end->wet ? bracket_newton(&bracket, eta, shear_residual(end),
                                        by_eta.shear - by_y.shear * by_eta.flow / by_y.flow)
                       : bracket_newton(&bracket, eta, flow,
                                        by_eta.flow - by_y.flow * by_eta.shear / by_y.shear);
        if (bracket.move[0] <= ROUNDING * eta)
            return fabs(shear_residual(end)) + fabs(flow) <= 1e-8;
    }
    return false;
}

static Tensor stress_change(const End *end, Change cause) {
    const Change left = linearise(end, cause), by_eta = linearise(end, (Change){.eta = 1}),
                 by_y = linearise(end, (Change){.y = 1});
    const double determinant = by_eta.shear * by_y.flow - by_y.shear * by_eta.flow,
                 sum = end->at.p + end->w;
    cause.eta = (by_y.shear * left.flow - left.shear * by_y.flow) / determinant;
    cause.y = (left.shear * by_eta.flow - by_eta.shear * left.flow) / determinant;
    const Change d = linearise(end, cause);
    Tensor change = scaled(2 * d.G * end->at.p / sum, &end->step->shear);
    change = plus(&change, (d.p * end->w - end->at.p * d.w) / (sum * sum), &end->at.trial);
    return plus(&change, -d.p, &IDENTITY);
}

static void consistent_tangent(const End *end, double kept, Stiffness *tangent) {
    const Tensor by_volume = stress_change(end, (Change){.volume_strain = 1});
    elastic_stiffness((Elasticity){0, kept * end->at.G}, tangent);
    add_outer(tangent, -1, &by_volume, &IDENTITY);
    if (end->at.trial_q > 0) {
        const Tensor by_q = stress_change(end, (Change){.trial_q = 1});
        add_outer(tangent, 3 * end->at.G / end->at.trial_q, &by_q, &end->at.trial);
    }
}

Update clay_creep(const Clay *clay, const State *old, const Increment *increment, State *new,
                  Stiffness *tangent) {
    const Step step = step_begin(clay, old, &increment->strain);
    End end = {.step = &step,
               .per_y = clay->kappa * clay->mu / clay->lambda,
               .log_resting = log(clay->mu * increment->duration / clay->tau)};
    if (!solve(&end))
        return RETURN_FAILED;
    /* Where w is large, eta is known better than it. */
    const double kept = end.w > 1e-3 * end.at.p && end.eta > 1e-3
                            ? end.eta * end.at.p / end.at.trial_q
                            : end.at.p / (end.at.p + end.w);
    step_finish(&step, &end.at, kept, new);
    new->internal[CLAY_PC] *= exp(end.at.plastic / (clay->lambda - clay->kappa));
    if (tangent)
        consistent_tangent(&end, kept, tangent);
    return UPDATED;
}
