/* Along a straight step a string tightens at most once, at a known point, and its brick then
 * follows a tractrix. So the means are exact, and smooth in the step and the parameters. */
#include "laws/frictional/bricks.h"

#include <string.h>

/* Gs is 0.722 G0 at gamma_07. */
#define HARDIN_DRNEVICH 0.385

/* A step is at least this share of its volume strain long. Or the bulk modulus would jump with the
 * direction of a deviator that is only rounding. */
#define LEAST_DISTORTION 1e-2

Bricks bricks_make(double stiffest, double gamma_07, double exponent) {
    Bricks bricks = {.stiffest = stiffest, .exponent = exponent};
    for (int j = 0; j < BRICKS; j++)
        bricks.length[j] = SQRT_2_3 * gamma_07 / HARDIN_DRNEVICH *
                           (1 / sqrt(1 - (j + 0.5) * (1 - 1 / stiffest) / BRICKS) - 1);
    return bricks;
}

/* Moves the string's end by `distance` along the unit `direction`; returns how far it dragged. */
static double drag(double length, const Tensor *direction, double distance, Tensor *string) {
    const double along = dot(string, direction);
    const Tensor across = plus(string, -along, direction);
    const double taut = sqrt(larger(0, length * length - dot(&across, &across))),
                 dragged = distance - larger(0, taut - along);
    if (dragged <= 0) {
        *string = plus(string, distance, direction);
        return 0;
    }
    /* The tangent of half the angle to the direction decays exponentially. */
    const Tensor half = scaled(exp(-dragged / length) / (length + taut), &across);
    const double square = dot(&half, &half);
    *string = scaled(2 * length / (1 + square), &half);
    *string = plus(string, length * (1 - square) / (1 + square), direction);
    return dragged;
}

BrickFactors bricks_drag(const Bricks *bricks, const Tensor *strain, double state[BRICK_STATE]) {
    const Tensor change = deviator(strain);
    const double distance = norm(&change),
                 whole = larger(distance, LEAST_DISTORTION * fabs(trace(strain))),
                 drop = (bricks->stiffest - 1) / BRICKS, least = state[0];
    const Tensor direction = scaled(distance > 0 ? 1 / distance : 0, &change);
    double share[BRICKS]; /* of the step for which each is dragged, the largest first */
    BrickFactors factors = {bricks->stiffest, pow(least, bricks->exponent)};
    for (int j = 0; j < BRICKS; j++) {
        Tensor string;
        memcpy(&string, &state[1 + 6 * j], sizeof string);
        const double own =
            distance > 0 ? drag(bricks->length[j], &direction, distance, &string) / whole : 0;
        memcpy(&state[1 + 6 * j], &string, sizeof string);
        int k = j;
        for (; k > 0 && share[k - 1] < own; k--)
            share[k] = share[k - 1];
        share[k] = own;
    }
    for (int k = 0; k < BRICKS && share[k] > 0; k++) {
        const double now = smaller(state[0], bricks->stiffest - (k + 1) * drop);
        factors.stiffening -= drop * share[k];
        if (now < state[0])
            factors.hardening -=
                share[k] * (pow(state[0], bricks->exponent) - pow(now, bricks->exponent));
        state[0] = now;
    }
    return factors;
}
