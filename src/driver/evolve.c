/* One sub-step: solve it, have it judged, and try again shorter until it passes. */
#include "core/root.h"
#include "driver/driver.h"
#include "driver/rates.h"
#include "driver/roughness.h"

/* A law with an opaque state may freeze its moduli over a step without saying so. */
#define OPAQUE_LONGEST 0.01

/* A share of a leg that may be no more than the tolerance lets through. */
#define NO_PROGRESS 1e-7

/* So many steps may fail while a thousandth of a leg is gained. A rescue counts as many. */
enum { MAX_SETBACKS = 2000, HASTY_SETBACKS = 30, RESCUE = 20 };

typedef struct {
    double end, length;
    Change elastic; /* the prediction, if there is no history */
    NewtonResult solved;
} Attempt;

/* Into driver->before: from the prediction, or else from the elastic response. */
static bool solve(Driver *driver, Attempt *attempt) {
    Newton *newton = &driver->newton;
    const Predictor *predictor = &driver->predictor;
    const Goal goal = leg_goal(&driver->leg, attempt->end);
    if (predictor_is_ready(predictor)) {
        const Tensor guess = predictor_guess(predictor, attempt->length);
        newton->examine = driver->controlled && predictor_is_fresh(predictor);
        attempt->solved = newton_solve(newton, driver->now, &goal, &guess, driver->before);
        if (attempt->solved.status == NEWTON_CONVERGED)
            return true;
    }
    attempt->solved = (NewtonResult){
        NEWTON_LAW_FAILED, newton_predict_elastic(newton, driver->now, &goal, &attempt->elastic)};
    TRY(!attempt->solved.update.failure);
    attempt->solved =
        newton_solve(newton, driver->now, &goal, &attempt->elastic.strain, driver->before);
    return attempt->solved.status == NEWTON_CONVERGED;
}

/* What a step of this length asks of the material, over the strain that the tolerance is a share
 * of. Time counts only if the conditions ask for less than `enough`, as it costs a call. */
static double load_of(Driver *driver, double length, double enough) {
    Newton *newton = &driver->newton;
    const Leg *leg = &driver->leg;
    double load = 0;
    for (int i = 0; i < 6; i++)
        load = larger(load, length * fabs(leg->change[i]) * newton->weight[i] / newton->unit);
    /* Heat may do nothing until a surface is reached, so it counts by its own size. */
    for (int i = LOAD_TEMPERATURE; i < MAX_LOADS; i++)
        if (leg->change[i] != 0)
            load = larger(load, length * fabs(leg->change[i]) /
                                    (fabs(leg->from.value[i]) + fabs(leg->to.value[i])));
    if (load >= enough)
        return load;
    const Goal goal = leg_goal(leg, leg->done + length);
    return larger(load, newton_time_load(newton, driver->now, &goal) / newton->unit);
}

/* A loose tolerance is the user's business; it does not blur a limit load. */
static double resolution(const Driver *driver) {
    return smaller(driver->newton.tolerance, 1e-8);
}

static double shortest_length(const Driver *driver) {
    return larger(larger(ROUNDING * driver->leg.done, 1e-100), dead_length(driver));
}

/* Solves the rate problem into `to`, by a step whose load is a power of the resolution. On success
 * the prediction starts from that slope. */
static RateVerdict find_slope(Driver *driver, double power, double limit, Attempt *probe,
                              State *to) {
    const double load = load_of(driver, probe->length, INFINITY), done = driver->leg.done;
    const double length = probe->length * pow(resolution(driver), power) / (load + 1e-300);
    probe->end = smaller(done + larger(length, shortest_length(driver)), limit);
    probe->length = probe->end - done;
    const Goal goal = leg_goal(&driver->leg, probe->end);
    const RateVerdict verdict =
        rates_solve(&driver->newton, &driver->estimator, driver->now, &goal, to);
    if (verdict == RATE_BOUNDED) {
        const Change change = change_between(driver->now, to);
        predictor_restart(&driver->predictor, probe->length, &change);
    }
    return verdict;
}

static StepError estimate(Driver *driver, const Attempt *attempt) {
    const Leg *leg = &driver->leg;
    const Predictor *predictor = &driver->predictor;
    const bool ready = predictor_is_ready(predictor);
    Step step = {driver->now,
                 driver->before,
                 leg,
                 attempt->end,
                 attempt->length * leg->share,
                 ready ? change_scaled(attempt->length, &predictor->slope) : attempt->elastic,
                 ready ? predictor->length * leg->share : 0};
    const StepError error = estimator_judge(&driver->estimator, &driver->newton, &step);
    driver->before = step.to;
    return error;
}

static bool is_accurate(Driver *driver, const Attempt *attempt) {
    StepError error = estimate(driver, attempt);
    /* A first step that is not elastic is judged against the true slope at its start. */
    if (error.bend > 1 && !predictor_is_ready(&driver->predictor) &&
        driver->controller.corner == 0) {
        Attempt probe = *attempt;
        if (find_slope(driver, 0.5, attempt->end - 0.5 * attempt->length, &probe,
                       driver->estimator.middle) == RATE_BOUNDED)
            error = estimate(driver, attempt);
    }
    if (larger(error.bend, error.error) > 1 && attempt->length <= 2 * dead_length(driver)) {
        driver->newton.counters.coarse_steps++;
        error = (StepError){.bend = 1, .spent = 1};
    }
    const bool passes = controller_judge(&driver->controller, driver->leg.done, attempt->end,
                                         error.bend, error.error);
    if (driver->newton.material->traits.opaque_state)
        controller_cap(&driver->controller, error.bend, error.error);
    TRY(passes);

    driver->spent += error.spent;
    return true;
}

static bool went_as_predicted(Driver *driver, const Attempt *attempt, long iterations) {
    return driver->newton.counters.iterations == iterations && driver->newton.slack < 0.25 &&
           predictor_confirm(&driver->predictor, attempt->length);
}

static bool try_step(Driver *driver, Attempt *attempt) {
    const Newton *newton = &driver->newton;
    Predictor *predictor = &driver->predictor;
    const long iterations = newton->counters.iterations;
    if (!solve(driver, attempt)) {
        controller_cut(&driver->controller, driver->leg.done, attempt->end,
                       attempt->solved.update.shrink);
        driver->setbacks++;
        driver->spent = 1;
        return false;
    }
    if (!driver->controlled && driver->controller.obstacle > 0)
        controller_judge(&driver->controller, driver->leg.done, attempt->end, 0, 0);
    if (!driver->controlled && went_as_predicted(driver, attempt, iterations))
        return true;
    /* The plain step is what the next solve will resemble, even if a better one is accepted. */
    const Change change = change_between(driver->now, driver->before);
    TRY(!driver->controlled || is_accurate(driver, attempt));
    if (driver->controlled && went_as_predicted(driver, attempt, iterations)) {
        predictor->slope = change_scaled(1 / attempt->length, &change);
        return true;
    }
    const Tensor remainder = predictor_extrapolates(predictor, attempt->length)
                                 ? newton_remainder(newton)
                                 : (Tensor){{0}};
    predictor_learn(predictor, attempt->length, &change, &remainder);
    return true;
}

static bool stop_for(Driver *driver, StopKind kind, const Attempt *attempt) {
    driver->stop = attempt->solved.status == NEWTON_LAW_FAILED ? STOP_LAW : kind;
    driver->law_failure = attempt->solved.update.failure;
    driver->failed_temperature = leg_goal(&driver->leg, attempt->end).value[LOAD_TEMPERATURE];
    return false;
}

static inline bool accept(Driver *driver, double end) {
    Newton *newton = &driver->newton;
    State *reached = driver->before;
    if (largest_component(&reached->strain) > driver->runaway) {
        driver->stop = STOP_RUNAWAY;
        return false;
    }
    if (driver->leg.done == 0 && end < NO_PROGRESS)
        state_copy(&driver->leg_start, driver->now, newton->material->internal_count);
    driver->kept_start = driver->leg.done == 0 ? end < NO_PROGRESS : driver->kept_start;
    driver->before = driver->now;
    driver->now = reached;
    driver->last_done = driver->leg.done;
    driver->leg.done = end;
    newton->counters.substeps++;
    newton->largest_stress = larger(newton->largest_stress, largest_component(&reached->stress));
    if (driver->controlled)
        estimator_accept(&driver->estimator, reached);
    return true;
}

static bool drives_stress(const Driver *driver) {
    const Control *control = driver->newton.control;
    for (int k = 0; k < control->open_count; k++)
        if (driver->leg.change[control->open[k]] != 0)
            return true;
    return false;
}

/* The steps have closed in on a point. They pass it if the rate problem has a bounded solution. */
static bool rescue(Driver *driver, const Attempt *failed, double limit) {
    static const double POWERS[] = {0.75, 0.5};
    bool far = failed->solved.status == NEWTON_CONVERGED;
    driver->setbacks += RESCUE;
    driver->spent = 1;
    estimator_accept(&driver->estimator, driver->now);
    for (int k = 0; k < COUNT(POWERS); k++) {
        Attempt probe = *failed;
        const RateVerdict verdict = find_slope(driver, POWERS[k], limit, &probe, driver->before);
        far |= verdict == RATE_UNBOUNDED;
        if (verdict == RATE_BOUNDED) {
            driver->controller = (Controller){.length = probe.length};
            return accept(driver, probe.end);
        }
    }
    const double past = smaller(failed->end + failed->length, limit);
    if (far && !drives_stress(driver) && pass_jump(driver, past, failed->length))
        return accept(driver, past);
    const StopKind held = far ? STOP_JUMP : STOP_NO_SOLUTION;
    return stop_for(driver, drives_stress(driver) ? STOP_LIMIT_LOAD : held, failed);
}

/* A step that cannot be solved is cut until its load is lost in the tolerance; one that is solved
 * but too coarse, until it is lost in rounding. */
static bool has_closed_in(Driver *driver, const Attempt *attempt) {
    const double length = driver->controller.length;
    const double least =
        attempt->solved.status == NEWTON_CONVERGED ? ROUNDING : 10 * resolution(driver);
    return length < shortest_length(driver) || load_of(driver, length, least) < least;
}

static bool is_crawling(Driver *driver) {
    if (driver->leg.done > driver->setback_at + 1e-3) {
        driver->setback_at = driver->leg.done;
        driver->setbacks = 0;
    }
    return driver->setbacks > (driver->newton.hasty ? HASTY_SETBACKS : MAX_SETBACKS);
}

bool driver_step(Driver *driver, double limit) {
    const Material *material = driver->newton.material;
    const Leg *leg = &driver->leg;
    Controller *controller = &driver->controller;
    driver->spent = 0;
    if (driver_pauses(driver)) {
        state_copy(driver->before, driver->now, material->internal_count);
        state_set_clock(driver->before, leg_goal(leg, limit).elapsed);
        return accept(driver, limit);
    }
    if (!driver->controlled && controller->obstacle == 0)
        controller->length = 1;
    else if (driver->controlled && material->traits.opaque_state)
        controller->length = smaller(controller->length, OPAQUE_LONGEST / leg->share);
    controller->length = larger(controller->length, shortest_length(driver));
    for (;;) {
        Attempt attempt;
        attempt.end = controller_end(controller, leg->done, limit);
        attempt.length = attempt.end - leg->done;
        const bool passed = try_step(driver, &attempt);
        if (driver->newton.given_up) {
            attempt.solved = (NewtonResult){NEWTON_LAW_FAILED, GIVE_UP(driver->newton.given_up)};
            return stop_for(driver, STOP_LAW, &attempt);
        }
        if (passed)
            return accept(driver, attempt.end);
        if (attempt.solved.status == NEWTON_CONVERGED)
            seek_edge(driver);
        if (attempt.solved.status != NEWTON_LAW_FAILED && finds_noise(driver, attempt.end))
            continue;
        if (is_crawling(driver))
            return stop_for(driver, STOP_NO_CONVERGENCE, &attempt);
        if (attempt.length > 2 * dead_length(driver))
            controller->length = larger(controller->length, dead_length(driver));
        if (has_closed_in(driver, &attempt))
            return rescue(driver, &attempt, limit);
    }
}

void driver_drop_noise(Driver *driver) {
    if (driver->leg.done == 0 || driver->leg.done >= NO_PROGRESS || !driver->kept_start)
        return;
    const Change change = change_between(&driver->leg_start, driver->now);
    if (largest_component(&change.strain) >= LEAST_STRAIN)
        return;
    state_copy(driver->now, &driver->leg_start, driver->newton.material->internal_count);
    driver->leg.done = 0;
}

bool driver_retake(Driver *driver, double fraction) {
    const Goal goal = leg_goal(&driver->leg, fraction);
    if (!driver_pauses(driver)) {
        State *end = driver->estimator.middle;
        const Tensor guess = scaled(fraction - driver->last_done, &driver->predictor.slope.strain);
        Attempt attempt = {.end = fraction,
                           .solved =
                               newton_solve(&driver->newton, driver->before, &goal, &guess, end)};
        if (attempt.solved.status != NEWTON_CONVERGED &&
            rates_solve(&driver->newton, &driver->estimator, driver->before, &goal, end) !=
                RATE_BOUNDED)
            return stop_for(driver, STOP_NO_CONVERGENCE, &attempt);
        driver->estimator.middle = driver->now;
        driver->now = end;
    }
    state_set_clock(driver->now, goal.elapsed);
    driver->leg.done = fraction;
    return true;
}
