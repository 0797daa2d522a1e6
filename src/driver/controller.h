/* Chooses the length of the next step, from what became of the last. Positions and lengths are
 * fractions of a leg. It sees no state and no law. */
#ifndef DRIVER_CONTROLLER_H
#define DRIVER_CONTROLLER_H

#include <stdbool.h>

typedef struct {
    double length; /* to try next */
    /* The end of the last step that bent too much, and by how much; 0 if there is none ahead. */
    double corner, corner_bend;
    double obstacle; /* the end of the last step that could not be solved, or 0 */
    double ceiling;  /* the length that the last error advised, or 0; it wears off */
} Controller;

/* The whole leg is tried first. */
static inline void controller_restart(Controller *controller) {
    *controller = (Controller){.length = 1};
}

/* A new leg goes on as the last, and is `ratio` times as long. */
static inline void controller_continue(Controller *controller, double ratio) {
    *controller =
        (Controller){.length = controller->length / ratio, .ceiling = controller->ceiling / ratio};
}

/* Where the step from `start` ends. A sliver is never left over: it would predict badly. */
static inline double controller_end(const Controller *controller, double start, double limit) {
    const double left = limit - start;
    if (controller->length >= left * (1 - 1e-9))
        return limit;
    return start + (controller->corner > 0 || controller->length < 0.5 * left ? controller->length
                                                                              : 0.5 * left);
}

/* `bend` and `error` are over what is allowed. Returns whether the step is accepted. */
bool controller_judge(Controller *controller, double start, double end, double bend, double error);

/* Then, where doubling gains no order: stays near the length that the last error advised. */
void controller_cap(Controller *controller, double bend, double error);

/* After a step that could not be solved. `advice` is the law's factor on its length, or 0. */
void controller_cut(Controller *controller, double start, double end, double advice);

#endif
