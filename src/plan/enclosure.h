/* Bounds on an expression and on its slope over a stretch of time, by interval arithmetic. Unlike
 * samples, they cannot miss a wave or a pulse. */
#ifndef PLAN_ENCLOSURE_H
#define PLAN_ENCLOSURE_H

#include "plan/expression.h"

typedef struct {
    double low, high;
} Interval;

typedef struct {
    Interval value, slope;
    bool kink; /* it may have a corner there, or leave its domain */
} Enclosure;

/* Of a straight line between two values. */
Enclosure enclose_line(double from, double to);

/* The quantities that an enclosed expression may have. */
typedef struct {
    Enclosure time, elapsed, temperature;
} Stretch;

Enclosure enclose(const Expression *expression, const Stretch *stretch);

#endif
