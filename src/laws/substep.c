/* Each sub-step is taken whole and in two parts; their difference is its error, and is removed by
 * extrapolation. No step is ever rejected outright: every length is a continuous function of the
 * errors found, or the host would iterate across jumps for ever. */
#include "laws/substep.h"

/* The first part. A yield point in the second would go unseen, so that is the shorter. */
#define SPLIT 0.8

/* The error of the two parts over their difference from the whole, for a step of first order. */
#define REMAINING ((SPLIT * SPLIT + (1 - SPLIT) * (1 - SPLIT)) / (2 * SPLIT * (1 - SPLIT)))

/* A corner can hide from the two parts. So the change of stress in a sub-step counts as an error
 * too: this factor on its square. */
#define HIDDEN 0.02

/* Of the accuracy, for one sub-step before it is extrapolated. */
#define SHARE 0.25

enum { MOST_SUBSTEPS = 20000, MOST_SHORTENINGS = 40, MOST_GROWTH = 3 };

typedef struct {
    const Material *material;
    const Increment *increment;
    double tolerance;
    double least_scale; /* of stress */
    double weight;      /* of extrapolation */
    State whole, parts; /* of the last trial */
    double error;       /* its error over the tolerance */
} Stepper;

static Update advance(const Stepper *stepper, const State *from, double share, State *to) {
    const Increment *all = stepper->increment, part = {.strain = scaled(share, &all->strain),
                                                       .duration = share * all->duration,
                                                       .heating = share * all->heating};
    return material_update(stepper->material, from, &part, to, NULL);
}

static double stress_between(const State *a, const State *b) {
    const Tensor difference = plus(&a->stress, -1, &b->stress);
    return norm(&difference);
}

static double stress_scale(const State *a, const State *b) {
    return sqrt(larger(dot(&a->stress, &a->stress), dot(&b->stress, &b->stress))) + 1e-300;
}

static Update try_length(Stepper *stepper, const State *from, double length) {
    State middle;
    Update update = advance(stepper, from, length, &stepper->whole);
    if (update.failure || (update = advance(stepper, from, SPLIT * length, &middle)).failure ||
        (update = advance(stepper, &middle, (1 - SPLIT) * length, &stepper->parts)).failure)
        return update;
    const double scale = larger(stress_scale(from, &stepper->parts), stepper->least_scale),
                 change = stress_between(from, &stepper->whole),
                 error = larger((1 + REMAINING) * stress_between(&stepper->whole, &stepper->parts),
                                HIDDEN * change * change / scale);
    stepper->error = error / (stepper->tolerance * scale);
    return UPDATED;
}

static void extrapolate(double *whole, const double *parts, int count, double weight) {
    for (int i = 0; i < count; i++)
        whole[i] += weight * (1 + REMAINING) * (parts[i] - whole[i]);
}

/* The next update, or at last one with no increment, puts the result back on the surface. */
static void finish_substep(Stepper *stepper, bool last, State *to) {
    const double weight = stepper->weight;
    const int count = stepper->material->internal_count;
    State *whole = &stepper->whole;
    const State *parts = &stepper->parts;
    extrapolate(whole->stress.v, parts->stress.v, 6, weight);
    extrapolate(whole->plastic_strain.v, parts->plastic_strain.v, 6, weight);
    extrapolate(&whole->epsp_eq, &parts->epsp_eq, 1, weight);
    extrapolate(whole->internal, parts->internal, count, weight);
    if (!last)
        state_copy(to, whole, count);
    else if (advance(stepper, whole, 0, to).failure)
        state_copy(to, parts, count);
}

/* Near the tolerance the exponent is above 1, so that even at a corner one cut is enough. */
static Update shorten(Stepper *stepper, const State *from, double *length) {
    Update update = try_length(stepper, from, *length);
    for (int i = 0; i < MOST_SHORTENINGS && (update.failure || stepper->error > 1 + 1e-9); i++) {
        *length *=
            update.failure
                ? 0.25
                : larger(0.01, larger(pow(stepper->error, -1.05), 0.7 / sqrt(stepper->error)));
        update = try_length(stepper, from, *length);
    }
    return update.failure || stepper->error < 2
               ? update
               : RETRY("no sub-step is short enough for the accuracy");
}

/* Extrapolation sets in as the error of the whole increment passes from the tolerance to twice it.
 */
static Update take_substeps(Stepper *stepper, const State *old, double error, State *new) {
    stepper->weight = smaller(1, error - 1);
    double left = 1, length = 1;
    state_copy(new, old, stepper->material->internal_count);
    for (int count = 0; left > 0; count++) {
        length = smaller(length, left);
        const Update update = count < MOST_SUBSTEPS
                                  ? shorten(stepper, new, &length)
                                  : RETRY("the increment needs too many sub-steps");
        if (update.failure)
            return update;
        left -= length;
        finish_substep(stepper, !(left > 0), new);
        length *= smaller(MOST_GROWTH, 0.9 / sqrt(stepper->error + 1e-300));
    }
    return UPDATED;
}

/* A bound on the error of a plain update: the square of the relative change of stress that it
 * could bring. It is 0 for linear elasticity. */
static double error_bound(const Material *material, const State *old, const Increment *increment,
                          const State *plain) {
    const Elasticity before = material_elasticity(material, old);
    const Tensor mechanical = plus(&increment->strain, old->thermal_strain - plain->thermal_strain,
                                   &IDENTITY),
                 trial = elastic_trial(before, &(Tensor){{0}}, &mechanical),
                 change = plus(&plain->stress, -1, &old->stress),
                 relaxed = plus(&trial, -1, &change);
    const double squares = larger(dot(&trial, &trial), dot(&change, &change)),
                 size = dot(&old->stress, &old->stress);
    return dot(&relaxed, &relaxed) <= 1e-26 * (size + squares) && !material->law->lag
               ? 0
               : squares / (size + 1e-300);
}

/* `is_plain` comes back true if `new` is the plain update, and `tangent` its own. */
static Update integrate(const Material *material, const State *old, const Increment *increment,
                        double accuracy, State *new, Stiffness *tangent, bool *is_plain) {
    Update update = material_update(material, old, increment, new, tangent);
    const double bound =
        update.failure ? INFINITY : error_bound(material, old, increment, new) / accuracy;
    *is_plain = bound <= 1;
    if (*is_plain)
        return update;
    Stepper stepper;
    stepper.material = material;
    stepper.increment = increment;
    stepper.least_scale = 0.02 * stress_scale(old, update.failure ? old : new) +
                          1e-9 * material_elasticity(material, old).K;
    stepper.tolerance = SHARE * accuracy;
    const double found = update.failure || try_length(&stepper, old, 1).failure ? INFINITY
                                                                                : stepper.error,
                 error = smaller(found, bound);
    *is_plain = error <= 1;
    if (*is_plain)
        return update;
    /* Where the bound is what counts, the tolerance eases in with it. */
    if (bound < 2 && isfinite(found))
        stepper.tolerance *= 1 + (found - 1) * (2 - bound);
    return take_substeps(&stepper, old, error, new);
}

Update material_integrate(const Material *material, const State *old, const Increment *increment,
                          double accuracy, State *new, Stiffness *tangent) {
    bool is_plain;
    if (accuracy == 0 || material->traits.rate_form)
        return material_update(material, old, increment, new, tangent);
    Update update = integrate(material, old, increment, accuracy, new, tangent, &is_plain);
    if (update.failure || is_plain || !tangent)
        return update;
    const double change = 1e-7 * larger(norm(&increment->strain), 1e-6);
    for (int j = 0; j < 6 && !update.failure; j++) {
        Increment moved = *increment;
        State end;
        moved.strain.v[j] += change;
        update = integrate(material, old, &moved, accuracy, &end, NULL, &is_plain);
        for (int i = 0; i < 6; i++)
            tangent->m[i][j] = (end.stress.v[i] - new->stress.v[i]) / change;
    }
    return update;
}
