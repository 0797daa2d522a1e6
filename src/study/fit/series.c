#include "study/fit/series.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* A curve with a smooth miss counts as this many: say its slope, its level and its bend. */
#define OBSERVATIONS_PER_CURVE 3
/* The correlation between the misses of like tests, which the law misses in the same way. */
#define SHARED_MISS 0.2
/* No curve is known better than step control leaves it. */
#define LEAST_VARIANCE 1e-12

static const char *name_of(const Series *series) {
    return series->single ? series->single->name
                          : test_variable(series->test, series->comparison->quantity)->name;
}

static StageKind kind_of(const Series *series) {
    return (series->single ? series->test->main_stage : series->comparison->stage)->kind;
}

bool series_alike(const Series *a, const Series *b) {
    return kind_of(a) == kind_of(b) && strcmp(name_of(a), name_of(b)) == 0;
}

static void append(Series *all, int *count, Series new) {
    Series *series = &all[(*count)++];
    *series = new;
    series->emphasis = 1;
    series->group = series;
    for (Series *other = all; series_weight(series) > 0 && other < series->group; other++)
        if (other->members > 0 && series_alike(other, series))
            series->group = other;
    series->group->members += series_weight(series) > 0;
}

void series_add(Series *series, int *count, const Test *test, size_t first) {
    for (int i = 0; i < test->single_count; i++)
        append(
            series, count,
            (Series){
                .test = test, .single = &test->single[i], .first = first + (size_t)i, .rows = 1});
    for (const Comparison *c = test->comparisons; c; c = c->next)
        append(series, count,
               (Series){.test = test,
                        .comparison = c,
                        .first = first + (size_t)c->first_residual,
                        .rows = c->stage->steps});
}

/* One over the number of rows, if they weigh alike. */
static double share_squares(const Series *series) {
    double sum = 0;
    for (long row = 0; row < series->rows; row++)
        sum += pow(series_share(series, row), 2);
    return sum;
}

/* Noise is unlike its neighbour. The correlation that chance gives to n rows, up to 2 / sqrt(n), is
 * not counted. */
static Miss split_miss(const Series *series, const double *residuals) {
    const double chance = 2 * sqrt(share_squares(series));
    double squares = 0, steps = 0, before = NAN;
    for (long row = 0; row < series->rows; row++) {
        const double share = series_share(series, row),
                     miss = residuals[series->first + (size_t)row] / series_factor(series, row);
        if (share == 0)
            continue;
        squares += share * miss * miss;
        steps += isnan(before) ? 0 : share * pow(miss - before, 2);
        before = miss;
    }
    const double smooth = squares > 0 && chance < 1
                              ? clamp((1 - 0.5 * steps / squares - chance) / (1 - chance), 0, 1)
                              : 0;
    return (Miss){(1 - smooth) * squares, smooth * squares};
}

static double median_smooth(const Series *series, int count) {
    double *smooth = calloc((size_t)count + 1, sizeof *smooth);
    size_t curves = 0;
    for (int i = 0; smooth && i < count; i++)
        if (series[i].comparison && series[i].group->members > 0)
            smooth[curves++] = series[i].own.smooth;
    const double median = curves > 0 ? gsl_stats_median(smooth, 1, curves) : 0;
    free(smooth);
    return median;
}

/* The unknowns absorb some of the noise. NaN if they can absorb all of it. */
static double noise_correction(const Series *series, int count, int unknowns) {
    double rows = 0;
    for (int i = 0; i < count; i++)
        for (long row = 0; row < series[i].rows; row++)
            rows += series_weight(&series[i]) * series_share(&series[i], row) > 0;
    return rows > unknowns ? rows / (rows - unknowns) : NAN;
}

/* The typical miss counts as one more member, so a lone curve that the law can be bent to follow
 * does not outweigh the others. */
double series_measure(Series *series, int count, const double *residuals, int unknowns,
                      const double *typical) {
    const double correction = noise_correction(series, count, unknowns);
    for (Series *s = series; s < series + count; s++) {
        s->own = split_miss(s, residuals);
        s->own.noise *= correction;
    }
    const double usual = typical ? *typical : median_smooth(series, count);
    for (Series *s = series; s < series + count; s++) {
        Series *group = s->group;
        if (group == s)
            group->pooled = (Miss){0, usual / (group->members + 1)};
        group->pooled.noise += s->own.noise / larger(group->members, 1);
        group->pooled.smooth += s->own.smooth / (group->members + 1);
    }
    for (Series *s = series; s < series + count; s++) {
        s->pooled = s->group->pooled;
        s->own.noise = s->single ? s->pooled.noise : s->own.noise;
    }
    return usual;
}

double series_smooth_variance(const Series *series) {
    return series->pooled.smooth * (1 + SHARED_MISS * (series->group->members - 1)) /
           (series->single ? 1 : OBSERVATIONS_PER_CURVE);
}

double series_variance(const Series *series) {
    return fmax(series_smooth_variance(series) + series->own.noise * share_squares(series),
                LEAST_VARIANCE) /
           (series->single ? series->single->peers : 1);
}
