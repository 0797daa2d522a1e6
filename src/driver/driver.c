/* Stages and legs. The steps along a leg are in evolve.c. */
#include "driver/driver.h"
#include "driver/roughness.h"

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

void driver_control(Driver *driver, const Control *control) {
    const Material *material = driver->newton.material;
    const double reached = largest_component(&driver->now->strain);
    driver->newton.control = control;
    state_begin_stage(driver->now);
    predictor_forget(&driver->predictor);
    if (material->traits.opaque_state && driver->now->stage == 1)
        measure_dead_zone(&driver->newton, driver->now);

    const double modulus =
        material->law->elasticity ? material_elasticity(material, driver->now).K : 0;
    driver->noise = 0.1 * DBL_EPSILON * modulus * reached;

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
    for (int i = LOAD_TEMPERATURE; i < control_load_count(control); i++)
        driver->leg.to.value[i] = control_value(control, i, driver->now);
}

void driver_expect(Driver *driver, double strain, bool sure) {
    estimator_begin_stage(&driver->estimator, driver->now->stage, sure ? strain : 0);
    driver->runaway =
        driver->newton.material->traits.opaque_state ? INFINITY : RUNAWAY * larger(1, strain);
}

void driver_zero_strain(Driver *driver) {
    driver->now->strain = (Tensor){{0}};
    driver->now->thermal_strain = 0;
    driver->estimator.scale.strain = LEAST_STRAIN;
}

static bool is_along(double along, double old_square, double new_square) {
    return (old_square == 0 && new_square == 0) ||
           (along > 0 && along * along > 0.99 * old_square * new_square);
}

/* How many times the last leg the new one is, or 0 if it turns away from it. Where no condition
 * moves, or loads are functions of time, time is the measure. */
static double leg_ratio(const Driver *driver, const double change[MAX_LOADS], double duration) {
    const Leg *leg = &driver->leg;
    Tensor old, new;
    for (int i = 0; i < 6; i++) {
        old.v[i] = driver->newton.weight[i] * leg->change[i];
        new.v[i] = driver->newton.weight[i] * change[i];
    }
    const double along = dot(&old, &new), old_square = dot(&old, &old);
    if (!is_along(along, old_square, dot(&new, &new)))
        return 0;
    const double ratio = old_square == 0 || leg->bend.apply
                             ? duration / (leg->to.elapsed - leg->from.elapsed)
                             : along / old_square;
    for (int i = LOAD_TEMPERATURE; i < MAX_LOADS; i++)
        if (fabs(change[i] - ratio * leg->change[i]) > 0.5 * fabs(change[i]))
            return 0;
    return ratio;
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
    double change[MAX_LOADS];
    leg->share = share;
    leg->moves = false;
    for (int i = 0; i < MAX_LOADS; i++) {
        change[i] = goal->value[i] - leg->to.value[i];
        leg->moves |=
            fabs(change[i]) > (i < 6 ? driver->noise * driver->newton.control->stress_size[i] : 0);
    }
    /* A pause leaves the history for later. */
    if (!driver_pauses(driver)) {
        if (!leg->moves)
            memset(change, 0, sizeof change);
        carry_over(driver, leg_ratio(driver, change, goal->elapsed - leg->to.elapsed));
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
