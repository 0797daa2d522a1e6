#include "path/terms/settable.h"

#include "path/terms/kinds.h"

Override *find_override(const Scope *scope, const char *name) {
    for (int i = 0; i < scope->override_count; i++)
        if (same_word(scope->overrides[i].name, name))
            return &scope->overrides[i];
    return NULL;
}

static bool read_from_slot(Scope *scope, const double *slot, bool varies, Term *term) {
    const Operation operation = {varies ? OP_SLOT : OP_CONSTANT, 0, *slot, slot};
    term->varies = varies;
    term->code =
        (Expression){arena_copy(scope->arena, &operation, sizeof operation, scope->error), 1};
    return term->code.operation != NULL;
}

static bool override_term(Scope *scope, const Override *override, Term *term) {
    Cursor cursor = value_cursor(&override->line, scope->error);
    if (!override->swept)
        return parse_term(scope, &cursor, CONSTANT_ONLY, term) && cursor_end(&cursor);
    *term = (Term){.dimension = override->dimension, .at = cursor};
    TRY(override->dimension.stress == 0 || note_stress(scope, &cursor, false));
    return read_from_slot(scope, &override->swept->value, override->swept->count > 1, term);
}

static bool parse_bounds(Scope *scope, Cursor *cursor, const Term *start, Term bound[2]) {
    static const char *const EXAMPLE = "phi = fit 30 in 20 .. 45";
    TRY(cursor_expect(cursor, "in", EXAMPLE) &&
        parse_term(scope, cursor, CONSTANT_ONLY, &bound[0]));
    TRY(cursor_expect(cursor, "..", EXAMPLE) &&
        parse_term(scope, cursor, CONSTANT_ONLY, &bound[1]));
    start = start ? start : &bound[term_value(&bound[0]) == 0];
    for (int i = 0; i < 2; i++) {
        if (bound[i].varies && scope->plan->swept_count == 0)
            return REJECT(&bound[i].at, "a bound cannot depend on another unknown; fit their ratio "
                                        "or difference in a `let`");
        if (bound[i].dimension.bare != start->dimension.bare && term_value(&bound[i]) != 0 &&
            term_value(start) != 0 && !start->column)
            return REJECT(&bound[i].at, "give a unit to the start and both bounds, or to none");
        TRY(terms_agree(scope, start, &bound[i]));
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

/* Multiples of irrational numbers fill the bounds evenly, however many unknowns follow. */
static double first_trial(const Scope *scope, int index, const Unknown *unknown) {
    const double position = fmod(scope->scatter * sqrt(M_PI * (index + 1) + 1), 1);
    return scope->scatter == 0 ? unknown->start
                               : unknown->low + position * (unknown->high - unknown->low);
}

/* A shared line is one unknown for all tests; a test's own line is one for that test. */
static Unknown *register_unknown(Scope *scope, const Unknown *new) {
    Plan *plan = scope->plan;
    for (int i = 0; i < plan->unknown_count; i++)
        if (plan->unknown[i].line == new->line && plan->unknown[i].test == new->test)
            return &plan->unknown[i];
    if (plan->unknown_count == MAX_UNKNOWNS)
        return NULL;
    Unknown *unknown = &plan->unknown[plan->unknown_count];
    *unknown = *new;
    unknown->value = first_trial(scope, plan->unknown_count, new);
    plan->unknown_count++;
    return unknown;
}

/* The usual range of a parameter, in the file's unit. */
static bool usual_bounds(Scope *scope, const Cursor *at, Unknown *unknown, Dimension *dimension) {
    const Law *law = token_is(at->line->token, "let") ? NULL : scope->test->law;
    const int index = law ? parameter_index(&law->parameters, unknown->name) : -1;
    const Usual *usual = law ? law_usual(law, index) : NULL;
    const Limits *range = usual ? &usual->range : NULL;
    if (!range)
        return REJECT(at, "`%s` has no usual range; give bounds, as in `fit 30 in 20 .. 45`",
                      unknown->name);
    const bool is_stress = law->parameters.entry[index].kind == KIND_STRESS;
    if (is_stress && !scope->source->unit && dimension->stress == 0)
        return REJECT(at, "the usual range of a stress needs its unit; add a line such as `units "
                          "kPa`, or give bounds, as in `fit in 1e3 .. 1e5`");
    const double factor = is_stress && scope->source->unit ? 1 / scope->source->unit->size : 1;
    unknown->low = factor * range->low;
    unknown->high = factor * range->high;
    return true;
}

/* A start outside the usual range widens it; bounds without a start give their middle. */
static bool parse_unknown(Scope *scope, Cursor *cursor, Unknown *unknown, Term *term) {
    const bool has_start = cursor->token->kind != TOKEN_END && !token_is(cursor->token, "in");
    *term = (Term){.dimension.bare = true, .at = *cursor};
    TRY(!has_start || parse_term(scope, cursor, CONSTANT_ONLY, term));
    if (cursor->token->kind == TOKEN_END) {
        TRY(usual_bounds(scope, cursor, unknown, &term->dimension));
    } else {
        Term bound[2];
        TRY(parse_bounds(scope, cursor, has_start ? term : NULL, bound) && cursor_end(cursor));
        if (term->dimension.bare)
            term->dimension = bound[term_value(&bound[1]) != 0].dimension;
        unknown->low = term_value(&bound[0]);
        unknown->high = term_value(&bound[1]);
    }
    unknown->kind = dimension_kind(&term->dimension);
    unknown->start = has_start          ? term_value(term)
                     : unknown->low > 0 ? sqrt(unknown->low * unknown->high)
                                        : 0.9 * unknown->low + 0.1 * unknown->high;
    if (unknown->start < unknown->low)
        unknown->low = unknown->start - 0.5 * fabs(unknown->start);
    if (unknown->start > unknown->high)
        unknown->high = unknown->start + 0.5 * fabs(unknown->start);
    return true;
}

bool parse_settable(Scope *scope, Cursor *cursor, Allowed allowed, const char *name,
                    Override *override, Term *term, Unknown **unknown) {
    *unknown = NULL;
    if (override)
        return override_term(scope, override, term);
    if (!cursor_accept(cursor, "fit"))
        return parse_term(scope, cursor, allowed, term) && cursor_end(cursor);
    Unknown new = {.name = name,
                   .test = is_own(scope, cursor->line) ? scope->origin->name : NULL,
                   .place = cursor->line->place,
                   .line = cursor->line->index};
    TRY(parse_unknown(scope, cursor, &new, term));
    *unknown = register_unknown(scope, &new);
    if (!*unknown)
        return REJECT(&term->at, "there are more than %d unknowns; fix some", MAX_UNKNOWNS);
    scope->test->unknowns |= UINT64_C(1) << (*unknown - scope->plan->unknown);
    return read_from_slot(scope, &(*unknown)->value, true, term);
}
