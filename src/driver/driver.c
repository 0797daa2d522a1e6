#include "driver/driver.h"

#include "core/root.h"
#include "driver/attempt.h"

/* The shortest sub-step, as a share of its stage. A limit load is found to about this. */
#define SHORTEST_CUT 1e-11
#define SHORTEST_ACCURATE 1e-10 /* times the accuracy */

enum { MAX_FAILURES_PER_LEG = 2000 };

static void note_reached(Driver *driver) {
    Scale *reached = &driver->newton.reached;
    reached->stress = larger(reached->stress, largest_component(&driver->now->stress));
    if (driver->newton.solver.accuracy == 0)
        return;
    reached->strain = larger(reached->strain, largest_component(&driver->now->strain));
    driver->scale.stress = larger(driver->scale.stress, reached->stress);
    driver->scale.strain = larger(driver->scale.strain, reached->strain);
}

void driver_begin(Driver *driver, const Material *material, const Solver *solver,
                  const State *start) {
    memset(driver, 0, offsetof(Driver, states));
    driver->newton = (Newton){.material = material, .solver = *solver, .position.number = 1};
    driver->now = &driver->states[0];
    driver->before = &driver->states[1];
    driver->middle = &driver->states[2];
    driver->fine = &driver->states[3];
    state_copy(driver->now, start, material->internal_count);
    note_reached(driver);
}

void driver_control(Driver *driver, const Control *control, const double aim[6]) {
    Newton *newton = &driver->newton;
    newton->control = control;
    newton->position.stage++;
    newton->position.number = 1;
    newton->position.stage_start = driver->now->time;
    driver->leg = (Leg){.to.time = driver->now->time};
    driver->trend.known = false;
    const Material *material = newton->material;
    const double modulus =
        material->law->elasticity ? material->law->elasticity(material, driver->now).K : 0;
    driver->noise = 0.1 * DBL_EPSILON * modulus * largest_component(&driver->now->strain);
    for (int i = 0; i < 6; i++) {
        driver->leg.to.value[i] = form_value(&control->form[i], driver->now);
        if (control->strain_size[i] == 0)
            driver->scale.stress = larger(driver->scale.stress, aim[i] / control->stress_size[i]);
        if (control->stress_size[i] == 0)
            driver->scale.strain = larger(driver->scale.strain, aim[i] / control->strain_size[i]);
    }
}

/* How many times the last leg the new one is, or 0 if it turns away from it. */
static double leg_ratio(const Driver *driver, const double change[6]) {
    Tensor old, new;
    for (int i = 0; i < 6; i++) {
        old.v[i] = driver->newton.weight[i] * driver->leg.change[i];
        new.v[i] = driver->newton.weight[i] * change[i];
    }
    const double along = dot(&old, &new), old_square = dot(&old, &old);
    return along > 0 && along * along > 0.99 * old_square * dot(&new, &new) ? along / old_square
                                                                            : 0;
}

static void rescale(Driver *driver, double ratio) {
    Trend *trend = &driver->trend;
    trend->known = ratio > 0;
    if (!trend->known) {
        driver->length = 1;
        driver->calibration.steps_left = 0;
        return;
    }
    trend->strain = scaled(ratio, &trend->strain);
    trend->stress = scaled(ratio, &trend->stress);
    trend->length /= ratio;
    trend->coasted /= ratio;
    driver->length /= ratio;
    driver->calibration.length /= ratio;
}

void driver_aim(Driver *driver, const Goal *goal, double share) {
    Leg *leg = &driver->leg;
    double change[6];
    bool moves = false;
    for (int i = 0; i < 6; i++) {
        change[i] = goal->value[i] - leg->to.value[i];
        moves |= fabs(change[i]) > driver->noise * driver->newton.control->stress_size[i];
    }
    /* A pause leaves the trend for later, unless the law may creep. */
    if (moves || driver->newton.material->traits.uses_time) {
        const double in_time = !moves && !leg->moves
                                   ? (goal->time - leg->to.time) / (leg->to.time - leg->from.time)
                                   : 0;
        rescale(driver, driver->trend.known ? larger(leg_ratio(driver, change), in_time) : 0);
        memcpy(leg->change, change, sizeof change);
    }
    leg->share = share;
    leg->moves = moves;
    driver_aim_on(driver, goal);
}

void driver_aim_on(Driver *driver, const Goal *goal) {
    Leg *leg = &driver->leg;
    leg->from = leg->to;
    leg->to = *goal;
    leg->done = 0;
    leg->cuts = 0;
    driver->wall.gap = 0;
}

/* Without a trend the elastic branch is tried first: under stress control with softening, both it
 * and further softening meet the conditions, and unloading is what a specimen does. */
static bool solve(Driver *driver, Attempt *attempt, bool extrapolate) {
    const Goal goal = goal_at(&driver->leg, attempt->end);
    attempt->extrapolated = extrapolate;
    if (extrapolate) {
        attempt->strain = scaled(attempt->length, &driver->trend.strain);
        attempt->stress = scaled(attempt->length, &driver->trend.stress);
    } else {
        const Update update = newton_predict_elastic(&driver->newton, driver->now, &goal,
                                                     &attempt->strain, &attempt->stress);
        attempt->solved = (NewtonResult){NEWTON_LAW_FAILED, update};
        TRY(!update.failure);
    }
    attempt->solved =
        newton_solve(&driver->newton, driver->now, &goal, &attempt->strain, driver->before);
    attempt->correction = driver->newton.correction;
    return attempt->solved.status == NEWTON_CONVERGED;
}

static bool converge(Driver *driver, Attempt *attempt) {
    if (driver->trend.known && solve(driver, attempt, true))
        return true;
    const Attempt first = *attempt;
    TRY(solve(driver, attempt, false));
    if (driver->trend.known) { /* the gap is still measured from the trend */
        attempt->strain = first.strain;
        attempt->stress = first.stress;
    }
    return true;
}

/* A sliver is never left over: it would predict the next step badly. */
static void choose_end(const Driver *driver, double limit, Attempt *attempt) {
    const double left = limit - driver->leg.done;
    if (driver->length >= left * (1 - 1e-9))
        attempt->end = limit;
    else
        attempt->end =
            driver->leg.done +
            (driver->wall.gap > 0 ? driver->length : smaller(driver->length, 0.5 * left));
    attempt->length = attempt->end - driver->leg.done;
}

static bool drives_stress(const Driver *driver) {
    const Control *control = driver->newton.control;
    for (int k = 0; k < control->open_count; k++)
        if (driver->leg.change[control->open[k]] != 0)
            return true;
    return false;
}

static bool give_up(Driver *driver, const Attempt *attempt) {
    const NewtonStatus status = attempt->solved.status;
    driver->law_failure = attempt->solved.update.failure;
    if (status == NEWTON_LAW_FAILED)
        driver->stop = STOP_LAW;
    else if (driver->leg.cuts > MAX_FAILURES_PER_LEG)
        driver->stop = STOP_NO_CONVERGENCE;
    else if (drives_stress(driver))
        driver->stop = STOP_LIMIT_LOAD;
    else
        driver->stop = status == NEWTON_CONVERGED ? STOP_JUMP : STOP_NO_CONVERGENCE;
    return false;
}

static bool accept(Driver *driver, double end) {
    swap_states(&driver->now, &driver->before);
    driver->last_done = driver->leg.done;
    driver->leg.done = end;
    driver->newton.counters.substeps++;
    driver->newton.position.number++;
    note_reached(driver);
    return true;
}

static bool is_good(Driver *driver, Attempt *attempt) {
    if (!converge(driver, attempt)) {
        const double advice = attempt->solved.update.shrink;
        attempt->next_length = attempt->length * (advice > 0 ? clamp(advice, 1e-3, 0.9) : 0.5);
        driver->leg.cuts++;
        driver->needed = true;
        return false;
    }
    if (driver->newton.solver.accuracy > 0)
        return accuracy_judge(driver, attempt);
    if (attempt->extrapolated && attempt->correction == CORRECTION_NONE)
        driver->trend.coasted += attempt->length; /* the trend was right */
    else
        learn_trend(driver, attempt);
    attempt->next_length = driver->leg.cuts > 0 ? 1.5 * attempt->length : INFINITY;
    return true;
}

static double shortest_length(const Driver *driver, const Attempt *attempt) {
    if (attempt->solved.status != NEWTON_CONVERGED)
        return SHORTEST_CUT / driver->leg.share;
    return larger(SHORTEST_ACCURATE * driver->newton.solver.accuracy / driver->leg.share,
                  ROUNDING * driver->leg.done);
}

bool driver_step(Driver *driver, double limit) {
    const Material *material = driver->newton.material;
    const Solver *solver = &driver->newton.solver;
    driver->needed = false;
    if (!driver->leg.moves && !material->traits.uses_time) {
        state_copy(driver->before, driver->now, material->internal_count);
        driver->before->time =
            driver->leg.from.time + limit * (driver->leg.to.time - driver->leg.from.time);
        return accept(driver, limit);
    }
    if (solver->accuracy == 0 && driver->leg.cuts == 0)
        driver->length = 1;
    for (;;) {
        Attempt attempt;
        if (solver->accuracy > 0 && solver->longest > 0)
            driver->length = smaller(driver->length, solver->longest / driver->leg.share);
        choose_end(driver, limit, &attempt);
        const bool good = is_good(driver, &attempt);
        const double shortest = shortest_length(driver, &attempt);
        driver->length = larger(attempt.next_length, good ? shortest : 0);
        if (good)
            return accept(driver, attempt.end);
        if (driver->length < shortest || driver->leg.cuts > MAX_FAILURES_PER_LEG)
            return give_up(driver, &attempt);
    }
}

bool driver_retake(Driver *driver, double fraction) {
    const Goal goal = goal_at(&driver->leg, fraction);
    const Tensor guess = scaled(fraction - driver->last_done, &driver->trend.strain);
    Attempt attempt = {.solved = {NEWTON_CONVERGED, UPDATED}};
    if (driver->leg.moves || driver->newton.material->traits.uses_time) {
        attempt.solved =
            newton_solve(&driver->newton, driver->before, &goal, &guess, driver->middle);
        if (attempt.solved.status != NEWTON_CONVERGED)
            return give_up(driver, &attempt);
        swap_states(&driver->now, &driver->middle);
    }
    driver->now->time = goal.time;
    driver->leg.done = fraction;
    return true;
}
