/* The path of a sub-step is within the accuracy of its chord. So a function such as abs(q), which
 * can turn on a straight stretch, is searched along the chord, and costs no call of the law. */
#ifndef DRIVER_CHORD_H
#define DRIVER_CHORD_H

#include "core/state.h"

typedef double (*StateFunction)(const void *context, const State *state);

typedef struct {
    double fraction, value;
} Peak;

/* The largest value strictly between two states, if it is above those at both. */
bool chord_peak(const State *from, const State *to, int internal_count, StateFunction function,
                const void *context, Peak *peak);

#endif
