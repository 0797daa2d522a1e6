#include "path/terms/observable.h"

#include "path/terms/kinds.h"

bool derive(Scope *scope, const Derived *derived, Quantity *quantity) {
    Test *test = scope->test;
    if (!test->derived)
        TRY(test->derived = NEW(scope->arena, Derived, MAX_DERIVED, scope->error));
    int i = 0;
    while (i < test->derived_count &&
           !(same_word(test->derived[i].variable.name, derived->variable.name) &&
             expression_compare(&test->derived[i].written.code, &derived->written.code) == 0))
        i++;
    if (i == MAX_DERIVED)
        return FAIL_AT(scope->error, &derived->written.place,
                       "more than %d expressions are written, drawn or compared; remove some",
                       MAX_DERIVED);
    if (i == test->derived_count)
        test->derived[test->derived_count++] = *derived;
    *quantity = (Quantity)(Q_DERIVED + i);
    return true;
}

bool watch_tables(Scope *scope, const Term *term, const Stage *stage) {
    if (!expression_has(&term->code, OP_TABLE))
        return true;
    const Tabled entry = {term_written(term), stage, scope->test->tabled};
    scope->test->tabled = arena_copy(scope->arena, &entry, sizeof entry, scope->error);
    return scope->test->tabled != NULL;
}

/* It heads a column of a table, so it has no commas or quotes. */
static const char *name_of(Arena *arena, const Cursor *from, const Cursor *to) {
    char *name = arena_text(arena, from->line->place.text + from->token->offset,
                            (size_t)(to->token[-1].end - from->token->offset), from->error);
    for (char *c = name; c && (c = strpbrk(c, ",\"'`\\@"));)
        *c = *c == ',' ? ';' : ' ';
    return name;
}

static bool is_lone_name(const Token *token) {
    return token->kind == TOKEN_NAME &&
           !(token[1].kind == TOKEN_SYMBOL && strchr("+-*/^(", *token[1].text));
}

/* On its own, the name of a quantity that every table has is that quantity, whatever a `let` says.
 */
static int named_quantity(const Scope *scope, const Token *token, Allowed allowed) {
    const int of_cycle = allowed & WITH_CYCLES ? cycle_column_find(token->text) : -1;
    if (of_cycle >= 0)
        return Q_OF_CYCLE + of_cycle;
    const int found = allowed & WITH_QUANTITIES ? test_quantity(scope->test, token->text) : -1;
    return found < 0 || quantity_is_on_demand((Quantity)found) ? -1 : found;
}

bool parse_observable(Scope *scope, Cursor *cursor, Allowed allowed, Quantity *quantity) {
    const Cursor at = *cursor;
    const bool lone = is_lone_name(at.token);
    const int named = lone ? named_quantity(scope, at.token, allowed) : -1;
    Term term;
    if (named >= 0) {
        *quantity = (Quantity)named;
        cursor->token++;
        return true;
    }
    TRY(parse_term(scope, cursor, allowed, &term));
    if (!term.has_quantity && !lone)
        return REJECT(&at,
                      "expected a quantity, such as q or eps_a, or an expression of quantities");
    const Quantity first = (Quantity)term.code.operation->index;
    if (lone && term.has_quantity && token_is(at.token, test_variable(scope->test, first)->name) &&
        term.code.length == 1) {
        *quantity = first;
        return true;
    }
    const Derived derived = {{name_of(scope->arena, &at, cursor), term_kind(scope, &term)},
                             term_written(&term)};
    return derived.variable.name &&
           (!(allowed & WITH_QUANTITIES) || watch_tables(scope, &term, NULL)) &&
           derive(scope, &derived, quantity);
}
