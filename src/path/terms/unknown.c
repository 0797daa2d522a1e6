#include "path/terms/unknown.h"

#include "path/terms/kinds.h"
#include "path/terms/names.h"

/* Bounds that are not given lie at least so many deviations from an expectation. */
#define DEVIATIONS_COVERED 4

typedef struct {
    Scope *scope;
    Unknown *unknown;
    Term *term;
    const Parameter *parameter; /* NULL for a `let` */
    bool has_start;
} Reader;

static Reader reader_for(Scope *scope, Unknown *unknown, Term *term) {
    const Law *law = unknown->is_let ? NULL : scope->test->law;
    const int index = law ? parameter_index(&law->parameters, unknown->name) : -1;
    unknown->usual = index >= 0 ? law_usual(law, index) : NULL;
    unknown->base = -1;
    return (Reader){scope, unknown, term, index >= 0 ? &law->parameters.entry[index] : NULL, false};
}

/* From the unit of the usual values to the file's; 0 if that is not known. */
static double usual_factor(const Reader *r) {
    const Unit *unit = r->scope->source->unit;
    return !r->unknown->usual                  ? 0
           : r->parameter->kind != KIND_STRESS ? 1
           : unit                              ? 1 / unit->size
                                               : r->term->dimension.stress != 0;
}

/* 0 if it needs a unit that is not known. A base counts as it stands, if it has been read. */
static double usual_value(const Reader *r, const Usual *usual) {
    if (!usual || !usual->base)
        return usual ? usual->expected.mean * usual_factor(r) : 0;
    const Test *test = r->scope->test;
    const int base = parameter_index(&test->law->parameters, usual->base);
    const double value = test->parameters.values.value[base];
    return usual->expected.mean * (value > 0 ? value : usual_value(r, law_usual(test->law, base)));
}

static bool take_usual(Reader *r, const Cursor *at) {
    Unknown *unknown = r->unknown;
    const Usual *usual = unknown->usual;
    if (!usual)
        return REJECT(at, "`%s` has no usual value; say what you expect, as in `fit 2 +- 50 %%`",
                      unknown->name);
    unknown->start = usual_value(r, usual);
    if (unknown->start == 0)
        return REJECT(at, "the usual value of a stress needs its unit; add a line such as `units "
                          "kPa`, or say what you expect, as in `fit 2e4 +- 50 %%`");
    unknown->expected = usual->expected;
    if (usual->base)
        unknown->base = parameter_index(&r->scope->test->law->parameters, usual->base);
    else
        unknown->expected.mean = unknown->start;
    return true;
}

static bool same_marking(const Term *start, const Term *other) {
    return other->dimension.bare == start->dimension.bare || term_value(other) == 0 ||
           term_value(start) == 0 || start->column;
}

static bool parse_deviation(Reader *r, Cursor *cursor) {
    Term deviation;
    TRY(parse_term(r->scope, cursor, CONSTANT_ONLY, &deviation));
    const double mean = term_value(r->term), size = term_value(&deviation);
    const bool relative = deviation.dimension.percent && deviation.dimension.stress == 0;
    if ((deviation.varies || r->term->varies) && r->scope->plan->swept_count == 0)
        return REJECT(&r->term->at, "an expectation cannot depend on another unknown; fit their "
                                    "ratio in a `let`");
    if (!(size > 0 && isfinite(size)))
        return REJECT(&deviation.at, "a deviation must be above 0; to fix the value, remove `fit`");
    if (relative && (mean == 0 || size > 10))
        return REJECT(&deviation.at, "a deviation in %% needs a value other than 0, and at most "
                                     "1000 %%; give it in the unit of the value");
    if (!relative && !same_marking(r->term, &deviation))
        return REJECT(&deviation.at, "give a unit to the value and its deviation, or to neither");
    if (relative && r->term->dimension.percent && size < fabs(mean))
        DOUBT(r->scope, &r->unknown->place,
              "this deviation is %g %% of the value itself; if it is meant as a strain, write %g",
              100 * size, size);
    TRY(relative || terms_agree(r->scope, r->term, &deviation));
    if (!relative && r->term->dimension.bare)
        r->term->dimension = deviation.dimension;
    r->unknown->expected = (Expectation){mean, size, relative};
    return true;
}

static bool parse_start(Reader *r, Cursor *cursor) {
    const Cursor at = *cursor;
    if (!find_name(r->scope, "usual", cursor->line) && cursor_accept(cursor, "usual"))
        return take_usual(r, &at);
    if (plus_or_minus(cursor->token))
        return REJECT(cursor, "give the value that you expect first, as in `fit 33 +- 3`");
    r->has_start = cursor->token->kind != TOKEN_END && !token_is(cursor->token, "in");
    if (!r->has_start)
        return true;
    TRY(parse_term(r->scope, cursor, UP_TO_DEVIATION, r->term));
    r->unknown->start = term_value(r->term);
    const int sign = plus_or_minus(cursor->token);
    cursor->token += sign;
    return sign == 0 || parse_deviation(r, cursor);
}

static bool check_bounds(const Reader *r, const Term bound[2]) {
    const Term *start = r->has_start ? r->term : &bound[term_value(&bound[0]) == 0];
    for (int i = 0; i < 2; i++) {
        if (bound[i].varies && r->scope->plan->swept_count == 0)
            return REJECT(&bound[i].at, "a bound cannot depend on another unknown; fit their ratio "
                                        "or difference in a `let`");
        if (!same_marking(start, &bound[i]))
            return REJECT(&bound[i].at, "give a unit to the start and both bounds, or to none");
        TRY(terms_agree(r->scope, start, &bound[i]));
    }
    const double low = term_value(&bound[0]), high = term_value(&bound[1]);
    if (!(low < high) || !isfinite(high - low))
        return REJECT(&bound[0].at, "the lower bound must be below the upper one; swap them");
    if (term_value(start) < low || term_value(start) > high)
        return REJECT(&start->at,
                      "the start %g is outside the bounds %g .. %g; move it or widen them",
                      term_value(start), low, high);
    return true;
}

static bool parse_bounds(Reader *r, Cursor *cursor) {
    static const char *const EXAMPLE = "phi = fit 30 in 20 .. 45";
    Unknown *unknown = r->unknown;
    Term bound[2];
    TRY(cursor_expect(cursor, "in", EXAMPLE) &&
        parse_term(r->scope, cursor, CONSTANT_ONLY, &bound[0]));
    TRY(cursor_expect(cursor, "..", EXAMPLE) &&
        parse_term(r->scope, cursor, CONSTANT_ONLY, &bound[1]));
    TRY(check_bounds(r, bound) && cursor_end(cursor));
    if (r->term->dimension.bare)
        r->term->dimension = bound[term_value(&bound[1]) != 0].dimension;
    const double low = term_value(&bound[0]), high = term_value(&bound[1]);
    unknown->bounds = (Limits){low, high};
    unknown->room = (Range){low, high, false, false};
    if (!r->has_start)
        unknown->start = is_expected(unknown) ? clamp(unknown->start, low, high)
                         : low > 0            ? sqrt(low * high)
                                              : 0.9 * low + 0.1 * high;
    return true;
}

static void cover(Limits *limits, double value) {
    *limits = (Limits){smaller(limits->low, value), larger(limits->high, value)};
}

/* As far as the law allows. An open limit is approached, but not reached. */
static void cover_within(Limits *limits, double value, const Range *room, double start) {
    const double low = room->open_low ? room->low + 0.01 * (start - room->low) : room->low,
                 high = room->open_high ? room->high - 0.01 * (room->high - start) : room->high;
    cover(limits, value <= room->low ? low : value >= room->high ? high : value);
}

/* The usual range, and whatever the start and the expectation need besides. */
static bool choose_bounds(const Reader *r, const Cursor *at) {
    Unknown *unknown = r->unknown;
    const Usual *usual = unknown->usual;
    const double factor = usual_factor(r);
    if (factor == 0 && !is_expected(unknown))
        return usual
                   ? REJECT(at, "the usual range of a stress needs its unit; add a line such as "
                                "`units kPa`, or give bounds, as in `fit in 1e3 .. 1e5`")
                   : REJECT(at, "`%s` has no usual range; give bounds, as in `fit 30 in 20 .. 45`",
                            unknown->name);
    if (!r->has_start)
        unknown->start = usual_value(r, usual);
    const double start = unknown->start;
    unknown->room = r->parameter ? r->parameter->range : (Range)ANY_VALUE;
    if (usual && usual->range.low >= 0 && unknown->room.low < 0 && start >= 0)
        unknown->room = (Range){0, unknown->room.high, false, unknown->room.open_high};
    unknown->bounds = usual && factor > 0
                          ? (Limits){factor * usual->range.low, factor * usual->range.high}
                          : (Limits){start, start};
    unknown->level = usual ? usual->level : (Limits){0, 0};
    const bool outside = start < unknown->bounds.low || start > unknown->bounds.high;
    const double base = unknown->base >= 0 ? start / unknown->expected.mean : 1;
    for (int side = -1; side <= 1; side += 2) {
        if (outside)
            cover_within(&unknown->bounds, start + side * 0.5 * fabs(start), &unknown->room, start);
        if (is_expected(unknown))
            cover_within(&unknown->bounds,
                         base * expectation_value(&unknown->expected, side * DEVIATIONS_COVERED),
                         &unknown->room, start);
    }
    cover(&unknown->bounds, start);
    return true;
}

bool parse_unknown(Scope *scope, Cursor *cursor, Unknown *unknown, Term *term) {
    Reader reader = reader_for(scope, unknown, term);
    *term = (Term){.dimension.bare = true, .at = *cursor};
    TRY(parse_start(&reader, cursor));
    TRY(cursor->token->kind == TOKEN_END ? choose_bounds(&reader, cursor)
                                         : parse_bounds(&reader, cursor));
    unknown->kind = dimension_kind(&term->dimension);
    /* A ratio takes the unit of its base. */
    if (unknown->base >= 0 && reader.parameter && reader.parameter->kind == KIND_STRESS &&
        scope->suffixed_stress)
        term->dimension = dimension_of(KIND_STRESS);
    return true;
}
