#include "driver/chord.h"

/* Samples find the hill, and golden sections its top, to 1e-10 of the chord. */
enum { SAMPLES = 8, SECTIONS = 46 };

#define GOLDEN 0.3819660112501051
#define HAIR 1e-6

typedef struct {
    const State *from, *to;
    int internal_count;
    StateFunction function;
    const void *context;
    State state;
} Chord;

static double between(double a, double b, double fraction) {
    return a + fraction * (b - a);
}

/* A value that does not exist is lower than any. */
static Peak sample(Chord *chord, double fraction) {
    const State *from = chord->from, *to = chord->to;
    State *state = &chord->state;
    for (int i = 0; i < 6; i++) {
        state->stress.v[i] = between(from->stress.v[i], to->stress.v[i], fraction);
        state->strain.v[i] = between(from->strain.v[i], to->strain.v[i], fraction);
        state->plastic_strain.v[i] =
            between(from->plastic_strain.v[i], to->plastic_strain.v[i], fraction);
    }
    for (int i = 0; i < chord->internal_count; i++)
        state->internal[i] = between(from->internal[i], to->internal[i], fraction);
    state->work = between(from->work, to->work, fraction);
    state->temperature = between(from->temperature, to->temperature, fraction);
    state->thermal_strain = between(from->thermal_strain, to->thermal_strain, fraction);
    state->epsp_eq = between(from->epsp_eq, to->epsp_eq, fraction);
    state_set_clock(state,
                    between(from->stage == to->stage ? from->elapsed : 0, to->elapsed, fraction));
    const double value = chord->function(chord->context, state);
    return (Peak){fraction, isnan(value) ? -INFINITY : value};
}

static Peak refine(Chord *chord, Peak best, double low, double high) {
    for (int i = 0; i < SECTIONS; i++) {
        const bool right = high - best.fraction > best.fraction - low;
        const Peak next = sample(chord, between(best.fraction, right ? high : low, GOLDEN));
        if (next.value > best.value) {
            *(right ? &low : &high) = best.fraction;
            best = next;
        } else {
            *(right ? &high : &low) = next.fraction;
        }
    }
    return best;
}

bool chord_peak(const State *from, const State *to, int internal_count, StateFunction function,
                const void *context, Peak *peak) {
    Chord chord;
    chord.from = from;
    chord.to = to;
    chord.internal_count = internal_count;
    chord.function = function;
    chord.context = context;
    state_copy(&chord.state, to, 0);
    const double ends = larger(sample(&chord, 0).value, sample(&chord, 1).value);
    *peak = (Peak){0, -INFINITY};
    for (int k = 0; k <= SAMPLES; k++) {
        const Peak next = sample(&chord, clamp((double)k / SAMPLES, HAIR, 1 - HAIR));
        *peak = next.value > peak->value ? next : *peak;
    }
    if (!(peak->value > ends))
        return false;
    *peak = refine(&chord, *peak, larger(0, peak->fraction - 1.0 / SAMPLES),
                   smaller(1, peak->fraction + 1.0 / SAMPLES));
    return true;
}
