#include "plan/outline.h"

/* How far a straight line may pass from a row, as a share of the range. */
#define OFF_DRIVEN 1e-3
#define OFF_MEASURED 5e-3

/* The model may bend where the measurement does not. A record of few more rows is kept whole. */
enum { LEAST_PIECES = 30 };

static double range_of(const double *y, long count) {
    double low = INFINITY, high = -INFINITY;
    for (long i = 0; i < count; i++) {
        low = fmin(low, y[i]);
        high = fmax(high, y[i]);
    }
    return high - low;
}

/* The slopes from the last mark that pass all rows since narrow; a row outside them ends the piece.
 */
static void mark_bends(const double *x, const double *y, long count, double share, bool *marked) {
    const double allowed = share * range_of(y, count), least = 1e-12 * x[count - 1];
    double low = -INFINITY, high = INFINITY;
    long from = -1, last = -1;
    for (long i = 0; i < count; i++) {
        if (isnan(y[i]))
            continue;
        from = from < 0 ? i : from;
        const double slope = (y[i] - y[from]) / (x[i] - x[from] + least);
        if (last > from && (marked[last] || slope < low || slope > high)) {
            from = last;
            low = -INFINITY;
            high = INFINITY;
        }
        marked[from] = true;
        low = larger(low, (y[i] - y[from] - allowed) / (x[i] - x[from] + least));
        high = smaller(high, (y[i] - y[from] + allowed) / (x[i] - x[from] + least));
        last = i;
    }
}

bool outline_bind(Stage *stage, Arena *arena, Error *error) {
    const long count = stage->steps;
    const double *x = stage->along;
    bool *marked = NEW(arena, bool, count, error);
    TRY(marked);
    for (int i = 0; i < MAX_LOADS; i++)
        if (stage->load[i].series)
            mark_bends(x, stage->load[i].series, count, OFF_DRIVEN, marked);
    if (stage->times)
        mark_bends(x, stage->times, count, OFF_MEASURED, marked);
    const Comparison *comparison = stage->comparisons;
    for (int i = 0; i < stage->comparison_count; i++, comparison = comparison->next)
        mark_bends(x, comparison->measured, count, OFF_MEASURED, marked);
    for (long i = 0, from = 0; i < count; i++) {
        marked[i] |= count <= 3L * LEAST_PIECES || i == 0 || i == count - 1 ||
                     x[i + 1] - x[from] > x[count - 1] / LEAST_PIECES;
        from = marked[i] ? i : from;
    }
    stage->outline = marked;
    return true;
}
