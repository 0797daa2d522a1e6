#include "study/fit/domain.h"

static double largest_of(const double *values, long count) {
    double largest = 0;
    for (long i = 0; values && i < count; i++)
        largest = fmax(largest, fabs(values[i]));
    return largest;
}

/* The largest stress that a test starts from, is driven to, or has measured. */
static double stress_level(const Test *test) {
    double level = largest_component(&test->start.stress);
    for (const Comparison *c = test->comparisons; c; c = c->next) {
        const Stage *stage = c->stage;
        if (test_variable(test, c->quantity)->kind == KIND_STRESS)
            level = larger(level, largest_of(c->measured, stage->steps));
        if (stage->driven_is_stress && stage->driven >= 0)
            level = larger(level, largest_of(stage->load[stage->driven].series, stage->steps));
    }
    for (int i = 0; i < test->single_count; i++)
        if (test_variable(test, test->single[i].quantity)->kind == KIND_STRESS)
            level = larger(level, fabs(test->single[i].measured));
    return level;
}

/* A range from zero has no scale of its own, and takes that of the tests. */
static Limits bounds_at(const Unknown *unknown, double level) {
    const Limits bounds = unknown->bounds;
    if (!has_limits(unknown->level) || level == 0)
        return bounds;
    const double high = bounds.low == 0 && !is_expected(unknown) ? 2 * unknown->start : bounds.high;
    return (Limits){smaller(bounds.low, unknown->level.low * level),
                    larger(high, unknown->level.high * level)};
}

/* Most of a usual range of stiffness is a plateau for any one test. */
static Limits likely_at(const Unknown *unknown, double level) {
    const Limits bounds = bounds_at(unknown, level);
    return has_limits(unknown->level) && level > 0 && unknown->level.low > 0
               ? (Limits){0.3 * unknown->level.low * level, unknown->level.high * level}
               : bounds;
}

static void note_use(const Plan *plan, const Test *test, Domain *domain) {
    const int base = domain->unknown->base;
    if (domain->free || !(test->unknowns >> (domain->unknown - plan->unknown) & 1U))
        return;
    domain->free = !test->held_out;
    domain->base = base >= 0 ? &test->values.value[base] : NULL;
    domain->base_unknown = base >= 0 ? test->parameters.unknown[base] - 1 : -1;
}

void domains_find(const Plan *plan, Domain *domain) {
    double level = 0;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++)
        level = test_is_fitted_to(test) ? larger(level, stress_level(test)) : level;
    for (int i = 0; i < plan->unknown_count; i++) {
        const Unknown *unknown = &plan->unknown[i];
        const double size = unknown->kind == KIND_STRESS && level > 0 ? 0.1 * level : 1;
        domain[i] =
            (Domain){.unknown = unknown,
                     .bounds = bounds_at(unknown, level),
                     .likely = likely_at(unknown, level),
                     .base_unknown = -1,
                     .knee = unknown->start != 0 ? smaller(fabs(unknown->start), size) : size};
        for (const Test *test = plan->test; test < plan->test + plan->test_count; test++)
            note_use(plan, test, &domain[i]);
    }
}

typedef enum { LINEAR, LOGARITHMIC, HYPERBOLIC } Spacing;

/* Wide bounds round zero are linear up to the knee, and logarithmic beyond. */
static Spacing spacing_of(const Domain *domain) {
    const Limits b = domain->bounds;
    if (b.low * b.high > 0)
        return b.high / b.low > 10 || b.low / b.high > 10 ? LOGARITHMIC : LINEAR;
    return b.high - b.low > 100 * domain->knee ? HYPERBOLIC : LINEAR;
}

static double stretch(const Domain *domain, double value) {
    const Spacing spacing = spacing_of(domain);
    return spacing == LOGARITHMIC  ? log(value / domain->bounds.low)
           : spacing == HYPERBOLIC ? asinh(value / domain->knee)
                                   : value;
}

static double stretched_span(const Domain *domain) {
    return stretch(domain, domain->bounds.high) - stretch(domain, domain->bounds.low);
}

double domain_value(const Domain *domain, double t) {
    if (t <= 0 || t >= 1)
        return t <= 0 ? domain->bounds.low : domain->bounds.high;
    const Spacing spacing = spacing_of(domain);
    const double x = stretch(domain, domain->bounds.low) + t * stretched_span(domain);
    return spacing == LOGARITHMIC  ? domain->bounds.low * exp(x)
           : spacing == HYPERBOLIC ? domain->knee * sinh(x)
                                   : x;
}

double domain_position(const Domain *domain, double value) {
    const Limits b = domain->bounds;
    return (stretch(domain, clamp(value, b.low, b.high)) - stretch(domain, b.low)) /
           stretched_span(domain);
}

double domain_slope(const Domain *domain, double t) {
    const Spacing spacing = spacing_of(domain);
    const double value = domain_value(domain, t);
    return stretched_span(domain) * (spacing == LOGARITHMIC  ? value
                                     : spacing == HYPERBOLIC ? hypot(value, domain->knee)
                                                             : 1);
}

/* Tenfold away from zero, or towards it; and nine tenths of the way to a limit of the law. */
bool domain_widen(Domain *domain, double t) {
    const Range *room = &domain->unknown->room;
    const double side = t < 0.5 ? -1 : 1, limit = side < 0 ? room->low : room->high;
    double *bound = side < 0 ? &domain->bounds.low : &domain->bounds.high;
    TRY(side * (limit - *bound) > 0 && *bound != 0);
    const double wanted = *bound * (side * *bound > 0 ? 10 : 0.1);
    *bound = side * (limit - wanted) > 0 ? wanted : limit + 0.1 * (*bound - limit);
    return true;
}
