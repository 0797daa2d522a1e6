#include "plan/weights.h"

/* Below this share of its mean rate, a load is held. */
#define HELD_RATE 0.1

/* The whole path counts 1, and a hold its share of the time. Where nothing moves, rows are alike.
 */
const double *length_with_holds(const Stage *stage, const double *path, Arena *arena,
                                Error *error) {
    const long last = stage->steps - 1;
    const double *t = stage->times;
    double *length = NEW(arena, double, stage->steps, error);
    for (long i = 1; length && i <= last; i++) {
        const double moved = path[last] > 0 ? (path[i] - path[i - 1]) / path[last] : 1,
                     held = t && t[last] > 0 ? (t[i] - t[i - 1]) / t[last] - moved / HELD_RATE : 0;
        length[i] = length[i - 1] + moved + larger(0, held);
    }
    return length;
}

/* It starts at the first time that is not 0. */
static const double *logarithmic_time(const Stage *stage, Arena *arena, Error *error) {
    double *x = NEW(arena, double, stage->steps, error), first = 0;
    for (long i = 0; x && i < stage->steps; i++) {
        first = first > 0 ? first : stage->times[i];
        x[i] = first > 0 ? log(stage->times[i] / first) : 0;
    }
    return x;
}

static const double *positions(const Comparison *comparison, const double *path, Arena *arena,
                               Error *error) {
    const Stage *stage = comparison->stage;
    switch (comparison->weighing) {
    case BY_TIME:
        return stage->times;
    case BY_LOG_TIME:
        return logarithmic_time(stage, arena, error);
    case BY_DEFAULT:
        return path[stage->steps - 1] > 0 ? stage->along : path;
    default:
        return path;
    }
}

/* The trapezoid rule: a position stands for half the way to each neighbour, and the rows at one
 * position share that equally. Returns the sum. */
static double trapezoids(const double *x, const double *measured, long count, double *share) {
    double total = 0, before = NAN;
    for (long first = 0, next; first < count; first = next) {
        long members = 0;
        for (next = first; next < count && (isnan(measured[next]) || x[next] == x[first]); next++)
            members += !isnan(measured[next]);
        if (members == 0)
            continue;
        const double width =
            0.5 * ((next < count ? x[next] : x[first]) - (isnan(before) ? x[first] : before));
        for (long i = first; i < next; i++)
            share[i] = isnan(measured[i]) ? 0 : width / (double)members;
        total += width;
        before = x[first];
    }
    return total;
}

static bool find_range(Comparison *comparison, Error *error) {
    double low = INFINITY, high = -INFINITY;
    comparison->missing = 0;
    for (long i = 0; i < comparison->stage->steps; i++) {
        comparison->missing += isnan(comparison->measured[i]) != 0;
        low = fmin(low, comparison->measured[i]);
        high = fmax(high, comparison->measured[i]);
    }
    comparison->range = high > low ? high - low : fabs(high);
    return (comparison->missing < comparison->stage->steps && comparison->range != 0) ||
           FAIL_AT(error, &comparison->source.place,
                   "this is %s in every row, so a misfit has no scale; use `check max` instead",
                   comparison->range == 0 ? "zero" : "blank");
}

bool weigh(Comparison *comparison, const double *path, Arena *arena, Error *error) {
    const long count = comparison->stage->steps;
    if ((comparison->weighing == BY_TIME || comparison->weighing == BY_LOG_TIME) &&
        !comparison->stage->times)
        return FAIL_AT(error, &comparison->source.place,
                       "the rows have no times to weigh by; add `time = column ...` to the stage");
    const double *x = positions(comparison, path, arena, error);
    double *share = NEW(arena, double, count, error);
    TRY(x && share && find_range(comparison, error));
    const double total =
        comparison->weighing == BY_ROW ? 0 : trapezoids(x, comparison->measured, count, share);
    for (long i = 0; i < count; i++)
        share[i] = total > 0
                       ? share[i] / total
                       : !isnan(comparison->measured[i]) / (double)(count - comparison->missing);
    comparison->share = share;
    return true;
}
