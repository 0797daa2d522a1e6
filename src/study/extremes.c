#include "study/extremes.h"

#include "driver/chord.h"

#include <stdlib.h>

static int compare_checks(const Check *a, const Check *b) {
    return a->kind != b->kind ? (int)a->kind - (int)b->kind
                              : expression_compare(&a->left, &b->left);
}

static int by_check(const void *a, const void *b) {
    return compare_checks(((const Extreme *)a)->check, ((const Extreme *)b)->check);
}

bool extremes_begin(Extremes *extremes, Arena *arena, const Test *test, Error *error) {
    Extreme *all = NEW(arena, Extreme, test->check_count, error);
    size_t count = 0;
    extremes->test = test;
    extremes->by_check = NEW(arena, Extreme *, test->check_count, error);
    extremes->open = NEW(arena, Extreme *, test->check_count, error);
    extremes->open_count = 0;
    extremes->has_last = false;
    TRY(all && extremes->by_check && extremes->open);
    for (const Check *check = test->checks; check; check = check->next)
        if (check->kind == CHECK_MAX || check->kind == CHECK_MIN)
            all[count++] = (Extreme){
                check, test->solver.accuracy > 0 && expression_bends(&check->left), 0, NAN, 0};
    qsort(all, count, sizeof *all, by_check);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || by_check(&all[i - 1], &all[i]) != 0)
            extremes->open[extremes->open_count++] = &all[i];
        Extreme *shared = extremes->open[extremes->open_count - 1];
        extremes->by_check[all[i].check->index] = shared;
        shared->readers++;
    }
    return true;
}

typedef struct {
    const Check *check;
    const Sample *sample;
} Probe;

/* Signed so that the extreme is the largest. */
static double height(const void *context, const State *state) {
    const Probe *probe = context;
    Sample sample = *probe->sample;
    sample.state = state;
    const double value = expression_value(&probe->check->left, &sample);
    return probe->check->kind == CHECK_MAX ? value : -value;
}

static void raise_to(Extreme *extreme, double height, long step) {
    const double sign = extreme->check->kind == CHECK_MAX ? 1 : -1;
    /* A ratio may have no value at the start. */
    if (height > sign * extreme->value || (isnan(extreme->value) && !isnan(height))) {
        extreme->value = sign * height;
        extreme->step = step;
    }
}

void extremes_add(Extremes *extremes, const Sample *sample) {
    const int internal_count = extremes->test->material.internal_count;
    bool bends = false;
    for (int i = 0; i < extremes->open_count; i++) {
        Extreme *extreme = extremes->open[i];
        const Probe probe = {extreme->check, sample};
        Peak peak;
        if (extreme->readers == 0) {
            extremes->open[i--] = extremes->open[--extremes->open_count];
            continue;
        }
        if (extreme->bends && extremes->has_last &&
            chord_peak(&extremes->last, sample->state, internal_count, height, &probe, &peak))
            raise_to(extreme, peak.value, sample->step);
        raise_to(extreme, height(&probe, sample->state), sample->step);
        bends |= extreme->bends;
    }
    extremes->has_last = bends;
    if (bends)
        state_copy(&extremes->last, sample->state, internal_count);
}

const Extreme *extremes_read(Extremes *extremes, const Check *check, bool again) {
    Extreme *extreme = extremes->by_check[check->index];
    if (extreme && !again)
        extreme->readers--;
    return extreme;
}
