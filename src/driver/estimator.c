#include "driver/estimator.h"

/* The first stage's share of the accuracy. Stage k has 1 / k of it, so that a million stages stay
 * within the whole. Extrapolated errors have no fixed sign, and add as squares: they have 1 /
 * sqrt(k). */
#define BUDGET 0.05

/* Without extrapolation the cost is inversely proportional to the budget, so more of it is spent.
 */
#define OPAQUE_BUDGET 0.5

/* At a corner the error is of the order of the step, and would never be within its share. */
#define LEAST_SHARE 1e-4

/* The share of the second half that is left to the law after extrapolation. */
#define TAIL 0.005

/* What one step shows holds for others within this factor; a measured constant, for so many. */
enum { RANGE = 3, CONSTANT_LIFE = 12 };

void estimator_begin(Estimator *estimator, const Material *material, double accuracy,
                     State scratch[2]) {
    *estimator = (Estimator){.accuracy = accuracy,
                             .material = material,
                             .scale.strain = LEAST_STRAIN,
                             .middle = &scratch[0],
                             .fine = &scratch[1]};
}

static double first_budget(const Estimator *estimator) {
    return (estimator->material->traits.opaque_state ? OPAQUE_BUDGET : BUDGET) *
           estimator->accuracy;
}

void estimator_begin_stage(Estimator *estimator, long number, double strain) {
    const bool opaque = estimator->material->traits.opaque_state;
    const double budget = first_budget(estimator);
    estimator->budget = budget / (double)number;
    estimator->extrapolated_budget = opaque ? 0 : budget / sqrt((double)number);
    estimator->scale.strain = larger(estimator->scale.strain, strain);
    estimator->constant.steps_left = 0;
}

/* What the solver's tolerance, rounding and the law's noise leave uncertain is no error. */
static inline double measure(const Estimator *estimator, const Newton *newton, const State *end,
                             const Change *difference) {
    const double noise =
        4 * (newton->tolerance * newton->unit + newton->counters.noise / newton->modulus);
    const double of_stress = largest_component(&difference->stress) - noise * newton->modulus,
                 of_strain = largest_component(&difference->strain) - noise,
                 of_flow = fabs(difference->epsp_eq) - noise;
    if (larger(of_stress, larger(of_strain, of_flow)) <= 0)
        return 0;
    const double stress = larger(larger(estimator->scale.stress, largest_component(&end->stress)),
                                 LEAST_STRAIN * newton->modulus);
    const double strain = larger(estimator->scale.strain, largest_component(&end->strain));
    return larger(of_stress / stress,
                  larger(of_strain / strain, of_flow / (strain + end->epsp_eq)));
}

double estimator_distance(const Estimator *estimator, const Newton *newton, const State *a,
                          const State *b) {
    const Change change = change_between(a, b);
    return measure(estimator, newton, b, &change);
}

double estimator_uncertainty(const Estimator *estimator) {
    return smaller(estimator->total, 2 * first_budget(estimator));
}

static double bend_of(const Estimator *estimator, const Newton *newton, const Step *step) {
    Change off = change_between(step->from, step->to);
    off.stress = plus(&off.stress, -1, &step->line.stress);
    off.strain = plus(&off.strain, -1, &step->line.strain);
    off.epsp_eq -= step->line.epsp_eq;
    return measure(estimator, newton, step->to, &off);
}

/* The error that comes of moduli frozen at the start of the step. Neither the bend nor doubling
 * sees it, if they begin to change in the second half. */
static double lag_error(const Estimator *estimator, const Newton *newton, const Step *step) {
    const Material *material = estimator->material;
    return material->law->lag ? 0.5 * material->law->lag(material, step->from, step->to) *
                                    estimator_distance(estimator, newton, step->from, step->to)
                              : 0;
}

/* After a step g, a step h bends by h (h + g) y'' / 2, and errs by up to h h y'' / 2. An explicit
 * law shows its bend one step late, so a far longer step is not bounded by it. */
static double error_bound(const Step *step, double bend) {
    return step->share > RANGE * step->line_share
               ? INFINITY
               : bend * step->share / (step->share + step->line_share);
}

/* A constant measured at a corner, or on another curve, says nothing here. */
static double known_ratio(ErrorConstant *constant, const Step *step, double bend) {
    const double stretch = step->share / constant->share,
                 expected = constant->bend * stretch * stretch;
    if (constant->steps_left <= 0 || stretch > RANGE || bend > RANGE * expected ||
        bend < expected / RANGE)
        return 1;
    constant->steps_left--;
    return smaller(1, constant->ratio);
}

static void swap_states(State **a, State **b) {
    State *kept = *a;
    *a = *b;
    *b = kept;
}

static bool take_part(Newton *newton, const Step *step, const State *from, double end, Tensor guess,
                      State *to) {
    const Goal goal = leg_goal(step->leg, end);
    return newton_solve(newton, from, &goal, &guess, to).status == NEWTON_CONVERGED;
}

static bool take_halves(Estimator *estimator, Newton *newton, const Step *step) {
    const Tensor whole = plus(&step->to->strain, -1, &step->from->strain);
    return take_part(newton, step, step->from, 0.5 * (step->leg->done + step->end),
                     scaled(0.5, &whole), estimator->middle) &&
           take_part(newton, step, estimator->middle, step->end,
                     plus(&step->to->strain, -1, &estimator->middle->strain), estimator->fine);
}

/* The parabola through the halves, just short of its end, with Richardson's correction so far. */
static void extrapolate_values(const double *from, double *middle, const double *fine,
                               const double *coarse, int count) {
    for (int i = 0; i < count; i++) {
        const double half = fine[i] - middle[i], turn = half - (middle[i] - from[i]);
        middle[i] = fine[i] + ((1 - TAIL / 2) * (fine[i] - coarse[i]) -
                               TAIL * (half + (1 - TAIL) / 2 * turn));
    }
}

static void extrapolate(const Step *step, State *middle, const State *fine, int internal_count) {
    const State *from = step->from, *coarse = step->to;
    extrapolate_values(from->stress.v, middle->stress.v, fine->stress.v, coarse->stress.v, 6);
    extrapolate_values(from->strain.v, middle->strain.v, fine->strain.v, coarse->strain.v, 6);
    extrapolate_values(from->plastic_strain.v, middle->plastic_strain.v, fine->plastic_strain.v,
                       coarse->plastic_strain.v, 6);
    extrapolate_values(&from->epsp_eq, &middle->epsp_eq, &fine->epsp_eq, &coarse->epsp_eq, 1);
    extrapolate_values(&from->temperature, &middle->temperature, &fine->temperature,
                       &coarse->temperature, 1);
    extrapolate_values(&from->thermal_strain, &middle->thermal_strain, &fine->thermal_strain,
                       &coarse->thermal_strain, 1);
    extrapolate_values(&from->work, &middle->work, &fine->work, &coarse->work, 1);
    extrapolate_values(from->internal, middle->internal, fine->internal, coarse->internal,
                       internal_count);
    state_set_clock(middle, fine->elapsed - TAIL * (fine->elapsed - middle->elapsed));
}

/* Nothing can be extrapolated across a jump of the moduli. */
static bool jumps(const Estimator *estimator, const Step *step) {
    const Material *material = estimator->material;
    return material->law->lag &&
           larger(material->law->lag(material, step->from, step->to),
                  material->law->lag(material, step->from, estimator->fine)) >= 1;
}

/* The law takes the last of the way itself, so the result is exactly on its surfaces and edges.
 * If that goes astray, the halves stand. */
static void keep_best(Estimator *estimator, Newton *newton, Step *step, double error) {
    if (estimator->extrapolated_budget > 0 && !jumps(estimator, step)) {
        const Goal goal = leg_goal(step->leg, step->end);
        const Tensor half = plus(&estimator->fine->strain, -1, &estimator->middle->strain),
                     guess = scaled(TAIL, &half);
        extrapolate(step, estimator->middle, estimator->fine, estimator->material->internal_count);
        if (newton_solve(newton, estimator->middle, &goal, &guess, step->to).status ==
                NEWTON_CONVERGED &&
            estimator_distance(estimator, newton, estimator->fine, step->to) <= error)
            return;
    }
    swap_states(&step->to, &estimator->fine);
}

/* The share of an error that outlasts the next step. The first half is taken again, in quarters,
 * and the second half then shows what is left of the difference. */
static double lasting_share(Estimator *estimator, Newton *newton, const Step *step, double error) {
    const double start = step->leg->done, length = step->end - start;
    const Tensor whole = plus(&step->to->strain, -1, &step->from->strain);
    State quarter, half;
    if (!take_part(newton, step, step->from, start + 0.25 * length, scaled(0.25, &whole),
                   &quarter) ||
        !take_part(newton, step, &quarter, start + 0.5 * length, scaled(0.25, &whole), &half))
        return 1;
    const double made = estimator_distance(estimator, newton, &half, estimator->middle);
    if (made < error / 16 ||
        !take_part(newton, step, &half, step->end, scaled(0.5, &whole), &quarter))
        return 1;
    return smaller(1, estimator_distance(estimator, newton, &quarter, estimator->fine) / made);
}

static double share_of_budget(const Estimator *estimator, double share) {
    return estimator->budget *
           (estimator->extrapolated_budget > 0 ? share : larger(share, LEAST_SHARE));
}

StepError estimator_judge(Estimator *estimator, Newton *newton, Step *step) {
    const double lag = lag_error(estimator, newton, step),
                 bend = larger(bend_of(estimator, newton, step), lag);
    if (bend == 0 && step->share <= RANGE * step->line_share)
        return (StepError){0};
    const double plain = share_of_budget(estimator, step->share),
                 allowed = larger(plain, estimator->extrapolated_budget),
                 whole = larger(estimator->budget, estimator->extrapolated_budget);
    StepError found = {.bend = bend / estimator->accuracy};
    if (found.bend > 1) {
        estimator->constant.steps_left = 0;
        return found;
    }
    const double bound = error_bound(step, bend),
                 likely = larger(bound * known_ratio(&estimator->constant, step, bend), lag);
    if (likely <= plain) {
        found.spent = likely / whole;
        estimator->total += likely;
        return found;
    }
    if (!take_halves(estimator, newton, step)) {
        found.error = INFINITY;
        return found;
    }
    const double error =
        larger(2 * estimator_distance(estimator, newton, step->to, estimator->fine), lag);
    found.error = error / allowed;
    found.spent = error / whole;
    if (found.error > 1 && estimator->material->traits.opaque_state)
        found.error =
            larger(found.spent, found.error * lasting_share(estimator, newton, step, error));
    if (found.error > 1)
        return found;
    estimator->constant = (ErrorConstant){isfinite(bound) && bound > 0 ? CONSTANT_LIFE : 0,
                                          error / (bound + 1e-300), bend, step->share};
    estimator->total += error;
    if (error > 0 && !estimator->material->traits.keeps_history) /* it was told of no halves */
        keep_best(estimator, newton, step, error);
    return found;
}
