/* The measurements of one `compare` line in one test, and how much they can tell.
 *
 * What a law misses of a curve is partly noise, which averages out over the rows, and partly
 * smooth, which does not: a curve with a smooth miss is worth only a few observations. */
#ifndef STUDY_FIT_SERIES_H
#define STUDY_FIT_SERIES_H

#include "plan/test.h"

/* Mean squares, in units of the measured range. */
typedef struct {
    double noise, smooth;
} Miss;

typedef struct Series {
    const Test *test;
    const Comparison *comparison; /* or NULL, and then */
    const Single *single;
    size_t first; /* among the residuals */
    long rows;
    struct Series *group; /* the first of the same quantity in the same kind of test */
    int members;          /* of the group, in its first */
    double emphasis;      /* a factor on its residuals */
    Miss own, pooled;     /* the second is that of the group */
} Series;

/* Appends those of a test, whose residuals begin at `first`. */
void series_add(Series *series, int *count, const Test *test, size_t first);

bool series_alike(const Series *a, const Series *b);

static inline double series_weight(const Series *series) {
    return series->comparison ? series->comparison->weight
                              : series->single->weight / series->single->peers;
}

static inline double series_share(const Series *series, long row) {
    return series->comparison ? series->comparison->share[row] : 1;
}

/* Never zero, so that the difference can be had back from a residual. */
static inline double root_weight(double weight) {
    return sqrt(larger(weight, 1e-30));
}

/* A residual is this times the difference, over the measured range. */
static inline double series_factor(const Series *series, long row) {
    return series->emphasis * root_weight(series_weight(series) * series_share(series, row));
}

/* Splits the miss of each series, and pools it. A small group leans on a typical smooth miss: that
 * of these residuals, which is returned, unless `typical` gives another. */
double series_measure(Series *series, int count, const double *residuals, int unknowns,
                      const double *typical);

/* The variance that the smooth miss gives to the mean of a curve. */
double series_smooth_variance(const Series *series);

/* The same with the noise, and for each unit of the series' weight. */
double series_variance(const Series *series);

#endif
