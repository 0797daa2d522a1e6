#include "path/terms/settable.h"

#include "path/terms/kinds.h"
#include "path/terms/unknown.h"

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

/* Multiples of irrational numbers fill the bounds evenly, however many unknowns follow. Every other
 * trial favours the low end of bounds that have no logarithm. */
static double first_trial(const Scope *scope, int index, const Unknown *unknown) {
    const double position = fmod(scope->scatter * sqrt(M_PI * (index + 1) + 1), 1);
    const Limits b = unknown->bounds;
    return scope->scatter == 0 ? unknown->start
           : b.low > 0         ? b.low * pow(b.high / b.low, position)
                       : b.low + pow(position, 1 + scope->scatter % 2 * 7) * (b.high - b.low);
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
    unknown->value = unknown->accepted = first_trial(scope, plan->unknown_count, new);
    plan->unknown_count++;
    return unknown;
}

/* `33 +- 3` is the sum of 33 and -3, which few would mean. */
static void doubt_deviation(Scope *scope, const Cursor *cursor) {
    for (const Token *token = cursor->token; token->kind != TOKEN_END; token++)
        if (token > cursor->token && plus_or_minus(token))
            DOUBT(scope, &cursor->line->place,
                  "without `fit`, `+-` subtracts; for an expected value write it as in `fit 33 +- "
                  "3`");
}

bool parse_settable(Scope *scope, Cursor *cursor, Allowed allowed, const char *name,
                    Override *override, Term *term, Unknown **unknown) {
    *unknown = NULL;
    if (override)
        return override_term(scope, override, term);
    if (!cursor_accept(cursor, "fit")) {
        doubt_deviation(scope, cursor);
        return parse_term(scope, cursor, allowed, term) && cursor_end(cursor);
    }
    Unknown new = {.name = name,
                   .test = is_own(scope, cursor->line) ? scope->origin->name : NULL,
                   .place = cursor->line->place,
                   .line = cursor->line->index,
                   .is_let = token_is(cursor->line->token, "let")};
    TRY(parse_unknown(scope, cursor, &new, term));
    *unknown = register_unknown(scope, &new);
    if (!*unknown)
        return REJECT(&term->at, "there are more than %d unknowns; fix some", MAX_UNKNOWNS);
    scope->test->unknowns |= UINT64_C(1) << (*unknown - scope->plan->unknown);
    return read_from_slot(scope, &(*unknown)->value, true, term);
}
