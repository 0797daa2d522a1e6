/* Everything that a material point remembers. */
#ifndef CORE_STATE_H
#define CORE_STATE_H

#include "core/tensor.h"

#include <stddef.h>
#include <string.h>

enum { MAX_INTERNAL = 1008 };

/* Large, and mostly unused: copy it with state_copy, never by assignment. */
typedef struct {
    Tensor stress;
    Tensor strain;
    Tensor plastic_strain;
    double epsp_eq;
    double work;
    double temperature, thermal_strain;
    double time;
    /* Its place in the loading is part of the state, so only accepted increments are counted. */
    double stage_start, elapsed;
    int stage, increment;
    double internal[MAX_INTERNAL];
} State;

static inline size_t state_size(int internal_count) {
    return offsetof(State, internal) + (size_t)internal_count * sizeof(double);
}

static inline void state_begin_stage(State *state) {
    state->stage_start = state->time;
    state->elapsed = 0;
    state->stage++;
    state->increment = 0;
}

/* The clock runs from the start of the stage, so a short stage after a long one is resolved. */
static inline void state_set_clock(State *state, double elapsed) {
    state->elapsed = elapsed;
    state->time = state->stage_start + elapsed;
}

static inline void state_copy(State *to, const State *from, int internal_count) {
    memcpy(to, from, state_size(internal_count));
}

#endif
