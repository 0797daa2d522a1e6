/* Predicts a step from those before it. Over equal steps the strain is extrapolated by backward
 * differences, to the order that served best on the last, as in an Adams method. On a smooth path
 * one call of the law then confirms the prediction. */
#ifndef DRIVER_PREDICTOR_H
#define DRIVER_PREDICTOR_H

#include "driver/newton.h"

enum { PREDICTOR_DEPTH = 9 };

typedef struct {
    int depth; /* of `difference`; 0 while nothing is known */
    int order;
    double length;    /* of the last step */
    Change slope;     /* its secant, per unit of length */
    double unheard;   /* the length of the last steps, if they went as predicted along a line */
    Tensor remainder; /* what the last step left to correct */
    Tensor difference[PREDICTOR_DEPTH]; /* of the strain rate, had every step been exact */
} Predictor;

static inline bool predictor_is_ready(const Predictor *predictor) {
    return predictor->depth > 0;
}

/* Only a step as long as the last is predicted by more than a straight line. */
static inline bool predictor_extrapolates(const Predictor *predictor, double length) {
    return predictor->depth > 0 && fabs(length - predictor->length) <= 1e-9 * length;
}

/* Whether the last step began a new course, which none has confirmed yet. */
static inline bool predictor_is_fresh(const Predictor *predictor) {
    return predictor->depth == 1 && predictor->unheard == 0;
}

static inline void predictor_forget(Predictor *predictor) {
    predictor->depth = 0;
}

/* Lengths are from now on in a unit `ratio` times the old. */
void predictor_rescale(Predictor *predictor, double ratio);

Tensor predictor_guess(const Predictor *predictor, double length);

/* Without `remainder`, the residuals of the steps would be extrapolated too, and grow. */
void predictor_learn(Predictor *predictor, double length, const Change *change,
                     const Tensor *remainder);

/* Starts afresh from a slope. */
void predictor_restart(Predictor *predictor, double length, const Change *change);

/* In place of learning, after a step that went as predicted. False if it was no straight one. */
static inline bool predictor_confirm(Predictor *predictor, double length) {
    TRY(predictor->depth > 0 && predictor->order == 0);
    predictor->depth = 1;
    predictor->length = length;
    predictor->unheard += length;
    predictor->remainder = (Tensor){{0}};
    return true;
}

#endif
