#include "driver/event.h"

#include "core/root.h"
#include "driver/chord.h"

typedef struct {
    Driver *driver;
    MarginFunction margin;
    const void *context;
    Margin now;
} Search;

static bool try_fraction(Search *search, double fraction) {
    TRY(driver_retake(search->driver, fraction));
    search->now = search->margin(search->context, search->driver->now);
    return true;
}

static bool is_at_root(const Search *search) {
    return fabs(search->now.margin) <= 1e-14 * search->now.size;
}

static bool is_in_band(const Search *search) {
    return fabs(search->now.margin) <= EVENT_BAND * search->now.size;
}

static bool find_root(Search *search, double low, double high) {
    Bracket bracket = bracket_between(low, high);
    bracket.x = low;
    bracket.f = search->margin(search->context, search->driver->before).margin;
    for (int i = 0; i < ROOT_ITERATIONS && !is_at_root(search) && !bracket_settled(&bracket, 1);
         i++)
        TRY(try_fraction(search,
                         bracket_secant(&bracket, search->driver->leg.done, search->now.margin)));
    return true;
}

/* On a plateau every point is a root, and the one wanted is where the answer changes. */
static bool find_edge(Search *search, double low, double high) {
    while (high - low > 4 * DBL_EPSILON) {
        const double middle = 0.5 * (low + high);
        TRY(try_fraction(search, middle));
        *(margin_met(search->now) ? &high : &low) = middle;
    }
    return try_fraction(search, high);
}

bool event_land(Driver *driver, MarginFunction margin, const void *context, bool *met) {
    Search search = {driver, margin, context, {0, 0, false}};
    const double low = driver->last_done, high = driver->leg.done;
    TRY(try_fraction(&search, high));
    *met = margin_met(search.now);
    if (!*met)
        return true;
    const double rise = search.now.margin - margin(context, driver->before).margin;
    if (!(rise > 0) || isinf(rise)) /* a ratio had no value at the start */
        return find_edge(&search, low, high);
    if (search.now.margin > 0)
        TRY(find_root(&search, low, high));
    const double root = driver->leg.done;
    const bool landed = is_in_band(&search);
    /* A true crossing leaves the band at about the mean slope, on the side that tells it apart. */
    const double reach = 8 * EVENT_BAND * search.now.size * (high - low) / rise;
    TRY(try_fraction(&search,
                     search.now.strict ? smaller(high, root + reach) : larger(low, root - reach)));
    return landed && !is_in_band(&search) ? try_fraction(&search, root)
                                          : find_edge(&search, low, high);
}

static double excess_of(const void *context, const State *state) {
    const Search *search = context;
    const Margin m = search->margin(search->context, state);
    return m.margin + (m.strict ? -EVENT_BAND : EVENT_BAND) * m.size;
}

bool event_seek(Driver *driver, MarginFunction margin, const void *context) {
    const Search search = {driver, margin, context, {0, 0, false}};
    const double start = driver->last_done, length = driver->leg.done - start;
    Peak peak;
    if (!chord_peak(driver->before, driver->now, driver->newton.material->internal_count, excess_of,
                    &search, &peak) ||
        peak.value < 0)
        return true;
    /* The chord may promise what the path does not keep; the step must then still get on. */
    return driver_retake(driver, start + larger(peak.fraction * length, smaller(length, 1e-6)));
}
