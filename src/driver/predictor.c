#include "driver/predictor.h"

void predictor_rescale(Predictor *predictor, double ratio) {
    for (int k = 0; k < predictor->depth; k++)
        predictor->difference[k] = scaled(ratio, &predictor->difference[k]);
    predictor->slope = change_scaled(ratio, &predictor->slope);
    predictor->length /= ratio;
    predictor->unheard /= ratio;
}

Tensor predictor_guess(const Predictor *predictor, double length) {
    Tensor rate = predictor->difference[0];
    if (predictor->order > 0 && predictor_extrapolates(predictor, length))
        for (int k = 1; k <= predictor->order; k++)
            rate = plus(&rate, 1, &predictor->difference[k]);
    return plus(&predictor->remainder, length, &rate);
}

void predictor_restart(Predictor *predictor, double length, const Change *change) {
    predictor->depth = 1;
    predictor->order = 0;
    predictor->length = length;
    predictor->slope = change_scaled(1 / length, change);
    predictor->unheard = 0;
    predictor->remainder = (Tensor){{0}};
    predictor->difference[0] = predictor->slope.strain;
}

/* Difference k + 1 is the error that order k made on this step. An order doubles the noise of the
 * one before, so it has to do better by as much. While the table grows, its last entry is trusted
 * if the others fall. */
static void add_rate(Predictor *predictor, Tensor rate) {
    const int wanted =
        predictor->order + 3 < PREDICTOR_DEPTH ? predictor->order + 3 : PREDICTOR_DEPTH;
    const int depth = predictor->depth < wanted ? predictor->depth + 1 : wanted;
    double least = INFINITY, handicap = 1;
    for (int k = 0; k < depth; k++) {
        const Tensor old = predictor->difference[k];
        predictor->difference[k] = rate;
        const double error = handicap * dot(&rate, &rate);
        if (k > 0 && error < least) {
            least = error;
            predictor->order = k - 1;
        }
        handicap *= 2;
        if (k + 1 < depth)
            rate = plus(&rate, -1, &old);
    }
    predictor->order += depth > 2 && predictor->order == depth - 2;
    predictor->depth = depth;
}

void predictor_learn(Predictor *predictor, double length, const Change *change,
                     const Tensor *remainder) {
    const bool ready = predictor_is_ready(predictor);
    Tensor exact = plus(&change->strain, 1, remainder);
    if (ready)
        exact = plus(&exact, -1, &predictor->remainder);
    Tensor rate = scaled(1 / length, &exact);
    if (predictor->unheard == 0 && predictor_extrapolates(predictor, length)) {
        add_rate(predictor, rate);
        predictor->slope = change_scaled(1 / length, change);
    } else {
        const Tensor drift = plus(&rate, -1, &predictor->difference[0]);
        /* A slight drift built up over all the steps that went unheard. */
        if (ready && dot(&drift, &drift) < 1e-12 * dot(&rate, &rate))
            rate = plus(&predictor->difference[0], length / (length + predictor->unheard), &drift);
        predictor_restart(predictor, length, change);
        predictor->difference[0] = rate;
    }
    predictor->remainder = *remainder;
}
