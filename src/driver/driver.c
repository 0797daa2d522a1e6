/* Stages and legs. The steps along a leg are in evolve.c. */
#include "driver/driver.h"

#include <float.h>

/* Times the strain that is imposed, or 100 %. */
#define RUNAWAY 100

void driver_begin(Driver *driver, const Material *material, const Solver *solver,
                  const State *start) {
    memset(driver, 0, offsetof(Driver, states));
    driver->controlled = solver->accuracy > 0;
    newton_begin(&driver->newton, material, solver);
    estimator_begin(&driver->estimator, material,
                    driver->controlled ? solver->accuracy : DEFAULT_ACCURACY, &driver->states[2]);
    driver->now = &driver->states[0];
    driver->before = &driver->states[1];
    state_copy(driver->now, start, material->internal_count);
    driver->newton.largest_stress = largest_component(&start->stress);
    estimator_accept(&driver->estimator, start);
}

void driver_control(Driver *driver, const Control *control, double strain, bool sure) {
    const Material *material = driver->newton.material;
    const double reached = largest_component(&driver->now->strain);
    driver->newton.control = control;
    state_begin_stage(driver->now);
    predictor_forget(&driver->predictor);
    estimator_begin_stage(&driver->estimator, driver->now->stage, sure ? strain : 0);
    const double modulus =
        material->law->elasticity ? material->law->elasticity(material, driver->now).K : 0;
    driver->noise = 0.1 * DBL_EPSILON * modulus * reached;
    driver->runaway = material->traits.uses_time ? INFINITY : RUNAWAY * larger(1, strain);
    driver->leg = (Leg){.done = 0};
    /* A residual is not held as if it were a stress: on an edge it could not be. */
    const double residual = 1e-12 * largest_component(&driver->now->stress) + driver->noise;
    for (int i = 0; i < 6; i++) {
        const double value = form_value(&control->form[i], driver->now);
        driver->leg.to.value[i] =
            control->strain_size[i] == 0 && fabs(value) <= residual * control->stress_size[i]
                ? 0
                : value;
    }
}

void driver_zero_strain(Driver *driver) {
    driver->now->strain = (Tensor){{0}};
    driver->now->thermal_strain = 0;
    driver->estimator.scale.strain = LEAST_STRAIN;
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

static void carry_over(Driver *driver, double ratio) {
    if (predictor_is_ready(&driver->predictor) && ratio > 0 && isfinite(ratio)) {
        predictor_rescale(&driver->predictor, ratio);
        controller_continue(&driver->controller, ratio);
    } else {
        predictor_forget(&driver->predictor);
        controller_restart(&driver->controller);
    }
}

void driver_aim(Driver *driver, const Goal *goal, double share) {
    Leg *leg = &driver->leg;
    const bool held = !leg->moves;
    double change[6];
    leg->share = share;
    leg->moves = false;
    for (int i = 0; i < 6; i++) {
        change[i] = goal->value[i] - leg->to.value[i];
        leg->moves |= fabs(change[i]) > driver->noise * driver->newton.control->stress_size[i];
    }
    /* A pause leaves the history for later. In a hold, time is the load. */
    if (!driver_pauses(driver)) {
        carry_over(driver, held && !leg->moves ? (goal->elapsed - leg->to.elapsed) /
                                                     (leg->to.elapsed - leg->from.elapsed)
                                               : leg_ratio(driver, change));
        memcpy(leg->change, change, sizeof change);
    }
    driver_aim_on(driver, goal);
}

void driver_aim_on(Driver *driver, const Goal *goal) {
    Leg *leg = &driver->leg;
    leg->from = leg->to;
    leg->to = *goal;
    leg->done = driver->setback_at = 0;
    driver->setbacks = 0;
    controller_continue(&driver->controller, 1);
}

Increment driver_last_increment(const Driver *driver) {
    const State *from = driver->before, *to = driver->now;
    return (Increment){.strain = plus(&to->strain, -1, &from->strain),
                       .duration = to->elapsed - from->elapsed};
}
