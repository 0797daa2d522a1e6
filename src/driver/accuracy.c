/* Three tests, from free to dear.
 *
 * 1. The gap between prediction and result is kept within the accuracy. That resolves curves and
 *    corners for peaks and loop areas, and stops a step from hiding a change of regime.
 * 2. The gap, times a ratio learnt in the third test, estimates the error. A step within its share
 *    of the stage's allowance is accepted as it is.
 * 3. Otherwise the step is taken again in two halves, and the difference is the error. For a
 *    built-in law it is also removed, by Richardson's rule; the rest is of higher order, so each
 *    step may then use a fixed part of the accuracy, however short it is. */
#include "driver/attempt.h"

#define STAGE_ALLOWANCE 0.1
#define FOREIGN_ALLOWANCE 0.3
#define EXTRAPOLATED_ALLOWANCE 0.03
#define SAFETY 0.8
#define MAX_GROWTH 1e4

enum { CALIBRATION_LIFE = 12 };

/* The larger of a stress and a strain difference, each against its scale. */
static double relative(const Driver *driver, const State *end, const Tensor *stress,
                       const Tensor *strain) {
    const double stress_scale = larger(larger(driver->scale.stress, driver->glimpsed.stress),
                                       largest_component(&end->stress));
    const double strain_scale = larger(larger(driver->scale.strain, driver->glimpsed.strain),
                                       largest_component(&end->strain));
    return larger(largest_component(stress) / (stress_scale + 1e-300),
                  largest_component(strain) / (strain_scale + 1e-300));
}

static double gap_of(const Driver *driver, const Attempt *attempt) {
    const State *from = driver->now, *to = driver->before;
    Tensor stress = plus(&to->stress, -1, &from->stress),
           strain = plus(&to->strain, -1, &from->strain);
    stress = plus(&stress, -1, &attempt->stress);
    strain = plus(&strain, -1, &attempt->strain);
    return relative(driver, to, &stress, &strain);
}

static double distance(const Driver *driver, const State *a, const State *b) {
    const Tensor stress = plus(&a->stress, -1, &b->stress),
                 strain = plus(&a->strain, -1, &b->strain);
    return relative(driver, a, &stress, &strain);
}

/* The error that comes of moduli frozen at the start of the step. */
static double lag_error(const Driver *driver) {
    const Material *material = driver->newton.material;
    return material->law->lag ? 0.5 * material->law->lag(material, driver->now, driver->before) *
                                    distance(driver, driver->before, driver->now)
                              : 0;
}

/* A path from nothing has no scale yet, so a rejected attempt lends it one. At an apex the stress
 * stays nothing, and only its prediction has a size. */
static void glimpse(Driver *driver, const Attempt *attempt) {
    const double stress = largest_component(&driver->before->stress),
                 predicted = largest_component(&attempt->stress);
    const double strain = smaller(1e-2 * largest_component(&driver->before->strain),
                                  largest_component(&attempt->strain));
    driver->glimpsed.stress =
        larger(driver->glimpsed.stress, 1e-2 * (stress > 1e-9 * predicted ? stress : predicted));
    driver->glimpsed.strain = larger(driver->glimpsed.strain, strain);
}

/* Past a corner the gap grows in a straight line, so two rejections tell where the corner is. */
static bool reject_for_gap(Driver *driver, Attempt *attempt, double gap) {
    const double accuracy = driver->newton.solver.accuracy, wanted = 0.5 * accuracy;
    const Wall wall = driver->wall;
    double length = attempt->length * clamp(SAFETY * sqrt(accuracy / gap), 0.5, SAFETY);
    if (wall.gap > 0) {
        const double secant =
            wall.gap > gap
                ? attempt->length - (gap - wanted) * (wall.at - attempt->end) / (wall.gap - gap)
                : 0;
        length =
            clamp(secant, attempt->length * larger(wanted / gap, 1e-3), 0.99 * attempt->length);
    }
    attempt->next_length = length;
    driver->wall = (Wall){attempt->end, gap};
    driver->calibration.steps_left = 0;
    glimpse(driver, attempt);
    return false;
}

static double growth(double allowed, double found) {
    return found * (MAX_GROWTH * MAX_GROWTH) <= allowed ? MAX_GROWTH
                                                        : SAFETY * sqrt(allowed / found);
}

/* While the way stays straight, close in on the wall by halves. */
static double length_after(Driver *driver, const Attempt *attempt, double gap) {
    const double accuracy = driver->newton.solver.accuracy;
    if (driver->wall.gap > 0 && gap < 1e-3 * accuracy && driver->wall.at > attempt->end) {
        const double left = driver->wall.at - attempt->end;
        if (left > 1e-6 * driver->wall.at)
            return 0.5 * left;
    }
    driver->wall.gap = 0;
    return attempt->length * growth(accuracy, gap);
}

/* What one step may add to the error. The k-th stage has 1 / k of an allowance, so that even very
 * many cycles use only a few. */
static double allowance(const Driver *driver, const Attempt *attempt) {
    const Newton *newton = &driver->newton;
    const double share = attempt->length * driver->leg.share / (double)newton->position.stage;
    const double part = newton->material->traits.opaque_state
                            ? FOREIGN_ALLOWANCE * larger(share, 1e-4)
                            : STAGE_ALLOWANCE * share;
    return part * newton->solver.accuracy + 4 * newton->solver.tolerance;
}

/* A law that takes its moduli from the start of a step shows its curvature one step late. */
static double estimate_from_gap(Driver *driver, const Attempt *attempt, double gap) {
    if (!attempt->extrapolated)
        return INFINITY;
    Calibration *calibration = &driver->calibration;
    const double cautious = gap * larger(1, attempt->length / driver->trend.length);
    const double stretch = attempt->length / calibration->length,
                 expected = calibration->gap * stretch * stretch;
    /* A ratio learnt at a corner, or on another bend, says nothing here. */
    if (calibration->steps_left <= 0 || stretch > 3 || gap > 3 * expected || gap < expected / 3)
        return cautious;
    calibration->steps_left--;
    return cautious * smaller(1, calibration->ratio);
}

/* Leaves the end of the second half in driver->fine. */
static bool take_halves(Driver *driver, const Attempt *attempt) {
    const Goal halfway = goal_at(&driver->leg, attempt->end - 0.5 * attempt->length),
               goal = goal_at(&driver->leg, attempt->end);
    const Tensor whole = plus(&driver->before->strain, -1, &driver->now->strain);
    Tensor guess = scaled(0.5, &whole);
    TRY(newton_solve(&driver->newton, driver->now, &halfway, &guess, driver->middle).status ==
        NEWTON_CONVERGED);
    guess = plus(&driver->before->strain, -1, &driver->middle->strain);
    return newton_solve(&driver->newton, driver->middle, &goal, &guess, driver->fine).status ==
           NEWTON_CONVERGED;
}

/* coarse = 2 fine - coarse */
static void extrapolate(State *coarse, const State *fine, int internal_count) {
    for (int i = 0; i < 6; i++) {
        coarse->stress.v[i] = 2 * fine->stress.v[i] - coarse->stress.v[i];
        coarse->strain.v[i] = 2 * fine->strain.v[i] - coarse->strain.v[i];
        coarse->plastic_strain.v[i] = 2 * fine->plastic_strain.v[i] - coarse->plastic_strain.v[i];
    }
    coarse->epsp_eq = 2 * fine->epsp_eq - coarse->epsp_eq;
    for (int i = 0; i < internal_count; i++)
        coarse->internal[i] = 2 * fine->internal[i] - coarse->internal[i];
}

/* The extrapolated state is a hair off the yield surface; a step of no length returns it there. */
static void remove_error(Driver *driver, const Attempt *attempt, double error) {
    const Goal goal = goal_at(&driver->leg, attempt->end);
    const Tensor nothing = {{0}};
    extrapolate(driver->before, driver->fine, driver->newton.material->internal_count);
    if (newton_solve(&driver->newton, driver->before, &goal, &nothing, driver->middle).status ==
            NEWTON_CONVERGED &&
        distance(driver, driver->middle, driver->before) <= error)
        swap_states(&driver->fine, &driver->middle);
}

static void count_error(Driver *driver, double error) {
    driver->unkept_error += error;
    if (driver->unkept_error > 0.5 * EXTRAPOLATED_ALLOWANCE * driver->newton.solver.accuracy) {
        driver->unkept_error = 0;
        driver->needed = true;
    }
}

static bool judge_by_halves(Driver *driver, Attempt *attempt, double gap, double lag) {
    const Newton *newton = &driver->newton;
    if (!take_halves(driver, attempt)) {
        attempt->next_length = 0.5 * attempt->length;
        return false;
    }
    /* Halves agree, wrongly, if frozen moduli begin to change in the second. */
    const double error = larger(distance(driver, driver->fine, driver->before), 0.5 * lag),
                 plain = allowance(driver, attempt);
    const double extrapolated =
        EXTRAPOLATED_ALLOWANCE * newton->solver.accuracy / sqrt((double)newton->position.stage);
    const bool foreign = newton->material->traits.opaque_state;
    const double allowed = foreign ? plain : larger(plain, extrapolated);
    if (error > allowed) {
        attempt->next_length = attempt->length * larger(0.1, growth(allowed, error));
        return false;
    }
    attempt->next_length = attempt->length * growth(allowed, error);
    driver->calibration = (Calibration){attempt->extrapolated && gap > 0 ? CALIBRATION_LIFE : 0,
                                        4 * error / (gap + 1e-300), gap, attempt->length};
    learn_trend(driver, attempt);
    if (error > 4 * newton->solver.tolerance && !foreign)
        remove_error(driver, attempt, error);
    swap_states(&driver->before, &driver->fine);
    count_error(driver, error);
    return true;
}

bool accuracy_judge(Driver *driver, Attempt *attempt) {
    const double lag = lag_error(driver), gap = larger(gap_of(driver, attempt), lag);
    if (gap > driver->newton.solver.accuracy)
        return reject_for_gap(driver, attempt, gap);
    const double error = larger(estimate_from_gap(driver, attempt, gap), lag);
    attempt->next_length = INFINITY;
    if (error <= allowance(driver, attempt)) {
        learn_trend(driver, attempt);
        count_error(driver, error);
    } else {
        TRY(judge_by_halves(driver, attempt, gap, lag));
    }
    attempt->next_length = smaller(attempt->next_length, length_after(driver, attempt, gap));
    return true;
}
