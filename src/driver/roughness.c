#include "driver/roughness.h"

#include <stdlib.h>

/* No law is held to be rough beyond these strains. */
#define FINEST 1e-12
#define COARSEST 1e-5

/* A smaller share of the stress is noise, not a jump. */
#define NOISIEST 1e-4

/* Noise is looked for once in so many failed steps, by so many calls. */
enum { NOISE_PERIOD = 16, SAMPLES = 10 };

/* Of compression, which every law bears, and in the plane, which every law has. */
static const Tensor DIRECTION = {{-0.8, -0.6}};

static bool stress_at(Newton *newton, const State *from, Increment increment, double move,
                      Tensor *stress) {
    State to;
    increment.strain = plus(&increment.strain, move, &DIRECTION);
    newton->counters.law_calls++;
    TRY(!material_try(newton->material, from, &increment, &to, NULL).failure);
    *stress = to.stress;
    return true;
}

void measure_dead_zone(Newton *newton, const State *state) {
    const Increment rest = {.duration = 0};
    Tensor still, moved;
    if (!stress_at(newton, state, rest, 0, &still))
        return;
    for (int doublings = 0; ldexp(FINEST, doublings) < COARSEST; doublings++) {
        if (!stress_at(newton, state, rest, ldexp(FINEST, doublings), &moved))
            return;
        moved = plus(&moved, -1, &still);
        if (largest_component(&moved) > 0) {
            newton->counters.dead_zone = doublings > 0 ? ldexp(FINEST, doublings) : 0;
            return;
        }
    }
}

double dead_length(const Driver *driver) {
    const Newton *newton = &driver->newton;
    if (newton->counters.dead_zone == 0)
        return 0;
    double rate = predictor_is_ready(&driver->predictor)
                      ? largest_component(&driver->predictor.slope.strain)
                      : 0;
    for (int i = 0; i < 6; i++)
        rate = larger(rate, fabs(driver->leg.change[i]) * newton->weight[i]);
    return rate > 0 ? smaller(1, least_increment(newton) / rate) : 0;
}

static int compare(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Second differences along a line too short to be curved (More and Wild, 2011). A corner or a jump
 * spoils two of them, so the third largest is taken. */
static void measure_noise(Newton *newton, const State *from, const Goal *goal,
                          const Tensor *strain) {
    const double spacing = M_E * (1e-5 * newton->unit + 0.1 * LEAST_STRAIN);
    Increment increment = increment_to(newton->control, from, goal);
    Tensor stress[SAMPLES];
    double bends[SAMPLES - 2];
    increment.strain = *strain;
    for (int i = 0; i < SAMPLES; i++)
        if (!stress_at(newton, from, increment, i * spacing, &stress[i]))
            return;
    for (int i = 0; i < COUNT(bends); i++) {
        Tensor bend = plus(&stress[i], -2, &stress[i + 1]);
        bend = plus(&bend, 1, &stress[i + 2]);
        bends[i] = largest_component(&bend);
    }
    qsort(bends, COUNT(bends), sizeof *bends, compare);
    newton->counters.noise = larger(newton->counters.noise, bends[COUNT(bends) - 3]);
}

/* The error of such a law need not fall with the step: it may be noise, or be less for a far longer
 * step, which the ceiling would never let it try. */
bool finds_noise(Driver *driver, double end) {
    Newton *newton = &driver->newton;
    TRY(newton->material->traits.opaque_state && ++driver->failures % NOISE_PERIOD == 0);
    const double known = newton->counters.noise;
    const Goal goal = leg_goal(&driver->leg, end);
    const Tensor strain = plus(&driver->before->strain, -1, &driver->now->strain);
    driver->controller.ceiling = 0;
    measure_noise(newton, driver->now, &goal, &strain);
    TRY(newton->counters.noise > 2 * known + newton->aim * newton->unit * newton->modulus);
    driver->controller = (Controller){.length = ldexp(end - driver->leg.done, NOISE_PERIOD / 2)};
    return true;
}

/* Over two steps, as the law may look at the start of an increment only. */
static bool stress_beyond(Newton *newton, const State *from, Increment increment, double move,
                          Tensor *stress) {
    State middle;
    Increment first = increment;
    first.strain = plus(&first.strain, move, &DIRECTION);
    newton->counters.law_calls++;
    return !material_try(newton->material, from, &first, &middle, NULL).failure &&
           stress_at(newton, &middle, increment, 0, stress);
}

/* A path that crosses a jump hardly ends a step on it. One that runs along it always does. */
void seek_edge(Driver *driver) {
    Newton *newton = &driver->newton;
    Counters *counters = &newton->counters;
    if (!newton->material->traits.opaque_state || counters->edges >= ALONG_AN_EDGE)
        return;
    Goal goal;
    const Increment increment =
        increment_between(newton->control, driver->now, driver->before, &goal);
    const double move = 1e-6 * largest_component(&increment.strain);
    Tensor left, right, apart = plus(&driver->before->strain, -1, &counters->last_edge);
    if (move < 1e-13 || largest_component(&apart) < 1e6 * move ||
        !stress_beyond(newton, driver->now, increment, -move, &left) ||
        !stress_beyond(newton, driver->now, increment, move, &right))
        return;
    apart = plus(&right, -1, &left);
    if (largest_component(&apart) >
        larger(larger(driver->estimator.accuracy, NOISIEST) * newton->largest_stress,
               1e3 * move * newton->stiffest)) {
        counters->edges++;
        counters->last_edge = driver->before->strain;
    }
}

/* A law that lags can jump while its stress is still next to nothing. */
void driver_forget_slight_jumps(Driver *driver) {
    Counters *counters = &driver->newton.counters;
    if (counters->largest_jump < driver->estimator.accuracy * driver->newton.largest_stress)
        counters->jumps = 0;
}

bool pass_jump(Driver *driver, double end, double length) {
    Newton *newton = &driver->newton;
    const Goal goal = leg_goal(&driver->leg, end);
    TRY(newton->material->traits.opaque_state &&
        newton_solve(newton, driver->now, &goal, &(Tensor){{0}}, driver->before).status ==
            NEWTON_CONVERGED);
    const Change jump = change_between(driver->now, driver->before);
    driver_forget_slight_jumps(driver);
    newton->counters.largest_jump =
        larger(newton->counters.largest_jump, largest_component(&jump.stress));
    if (newton->counters.jumps++ == 0)
        newton->counters.first_jump = driver->now->strain;
    driver->controller = (Controller){.length = 1e3 * length};
    return true;
}
