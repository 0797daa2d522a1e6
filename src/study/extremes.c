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

void extremes_begin_singles(Extremes *extremes, const Test *test) {
    extremes->test = test;
    extremes->open_count = 0;
    extremes->has_last = false;
    for (int i = 0; i < test->single_count; i++) {
        const Single *single = &test->single[i];
        const Operation read = {.code = OP_QUANTITY, .index = (int)single->quantity};
        const Expression code = single->quantity >= Q_DERIVED
                                    ? test->derived[single->quantity - Q_DERIVED].written.code
                                    : (Expression){&read, 1};
        const bool bends = test->solver.accuracy > 0 && single->reduction != REDUCE_FINAL &&
                           expression_bends(&code);
        extremes->single[i] =
            (Extreme){NULL, single->quantity, single->reduction, bends, 1, NAN, 0};
    }
}

bool extremes_begin(Extremes *extremes, Arena *arena, const Test *test, Error *error) {
    Extreme *all = NEW(arena, Extreme, test->check_count, error);
    size_t count = 0;
    extremes_begin_singles(extremes, test);
    extremes->by_check = NEW(arena, Extreme *, test->check_count, error);
    extremes->open = NEW(arena, Extreme *, test->check_count, error);
    TRY(all && extremes->by_check && extremes->open);
    for (const Check *check = test->checks; check; check = check->next)
        if (check->kind == CHECK_MAX || check->kind == CHECK_MIN)
            all[count++] =
                (Extreme){.check = check,
                          .reduction = check->kind == CHECK_MAX ? REDUCE_MAX : REDUCE_MIN,
                          .bends = test->solver.accuracy > 0 && expression_bends(&check->left),
                          .value = NAN};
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
    const Test *test;
    const Extreme *extreme;
    const Sample *sample;
} Probe;

static double sign_of(const Extreme *extreme) {
    return extreme->reduction == REDUCE_MIN ? -1 : 1;
}

/* Signed so that the extreme is the largest. */
static double height(const void *context, const State *state) {
    const Probe *probe = context;
    const Extreme *extreme = probe->extreme;
    Sample sample = *probe->sample;
    sample.state = state;
    return sign_of(extreme) * (extreme->check
                                   ? expression_value(&extreme->check->left, &sample)
                                   : test_value(probe->test, extreme->quantity, &sample));
}

static void raise_to(Extreme *extreme, double height, long step) {
    /* A ratio may have no value at the start. */
    if (height > sign_of(extreme) * extreme->value || (isnan(extreme->value) && !isnan(height)) ||
        extreme->reduction == REDUCE_FINAL) {
        extreme->value = sign_of(extreme) * height;
        extreme->step = step;
    }
}

/* Returns whether it bends. */
static bool follow(const Extremes *extremes, Extreme *extreme, const Sample *sample) {
    const Probe probe = {extremes->test, extreme, sample};
    Peak peak;
    if (extreme->bends && extremes->has_last &&
        chord_peak(&extremes->last, sample->state, extremes->test->material.internal_count, height,
                   &probe, &peak))
        raise_to(extreme, peak.value, sample->step);
    raise_to(extreme, height(&probe, sample->state), sample->step);
    return extreme->bends;
}

void extremes_add(Extremes *extremes, const Sample *sample) {
    bool bends = false;
    for (int i = 0; i < extremes->test->single_count; i++)
        bends |= follow(extremes, &extremes->single[i], sample);
    for (int i = 0; i < extremes->open_count; i++) {
        if (extremes->open[i]->readers == 0)
            extremes->open[i--] = extremes->open[--extremes->open_count];
        else
            bends |= follow(extremes, extremes->open[i], sample);
    }
    extremes->has_last = bends;
    if (bends)
        state_copy(&extremes->last, sample->state, extremes->test->material.internal_count);
}

const Extreme *extremes_read(Extremes *extremes, const Check *check, bool again) {
    Extreme *extreme = extremes->by_check[check->index];
    if (extreme && !again)
        extreme->readers--;
    return extreme;
}
