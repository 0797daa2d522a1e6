/* The elementary controller: both measures go as the square of the length. At a corner they do not,
 * so a corner is located, passed in one short step, and left (Gear and Osterby, 1984). */
#include "driver/controller.h"

#include "core/tensor.h"

#define SAFETY 0.87

/* The step after a corner may be far longer than the one that passed it. */
#define MAX_GROWTH 1e4

/* A step whose error is not measured says little of a far longer one. */
#define CEILING_GROWTH 1.3

/* A step whose bend is below this share of the allowed is straight. */
#define STRAIGHT 1e-3

static double factor_for(double ratio) {
    return ratio * (MAX_GROWTH * MAX_GROWTH) <= 1 ? MAX_GROWTH : SAFETY / sqrt(ratio);
}

/* Past a corner the bend grows in a straight line, so two rejections tell where it is half of what
 * is allowed. */
static void reject_for_bend(Controller *controller, double end, double length, double bend) {
    if (controller->corner > 0) {
        const double rise = controller->corner_bend - bend;
        const double secant =
            rise > 0 ? length - (bend - 0.5) * (controller->corner - end) / rise : 0;
        controller->length =
            clamp(secant, length * larger(0.5 / bend, 1 / MAX_GROWTH), 0.99 * length);
    } else {
        controller->length = length * larger(0.5, factor_for(bend));
    }
    controller->corner = end;
    controller->corner_bend = bend;
}

static void accept(Controller *controller, double end, double length, double bend, double error) {
    const double to_corner = controller->corner - end;
    controller->length = length * factor_for(larger(bend, error));
    if (bend < STRAIGHT && to_corner > 1e-6 * controller->corner)
        controller->length = smaller(controller->length, 0.5 * to_corner);
    else
        controller->corner = 0;
    if (controller->obstacle > 0)
        controller->length = smaller(controller->length, 2 * length);
    if (controller->obstacle - end > 0.1 * length)
        controller->length = smaller(controller->length, controller->obstacle - end);
}

bool controller_judge(Controller *controller, double start, double end, double bend, double error) {
    const double length = end - start;
    if (bend > 1)
        reject_for_bend(controller, end, length, bend);
    else if (isinf(error))
        controller_cut(controller, start, end, 0);
    else if (error > 1)
        controller->length = length * larger(0.1, factor_for(error));
    else
        accept(controller, end, length, bend, error);
    return bend <= 1 && error <= 1;
}

void controller_cap(Controller *controller, double bend, double error) {
    controller->ceiling = error > 0 ? controller->length : CEILING_GROWTH * controller->ceiling;
    if (controller->ceiling > 0 && bend > 0)
        controller->length = smaller(controller->length, controller->ceiling);
}

void controller_cut(Controller *controller, double start, double end, double advice) {
    controller->length = (end - start) * (advice > 0 ? clamp(advice, 1e-3, 0.9) : 0.5);
    controller->obstacle = end;
}
