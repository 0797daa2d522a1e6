#include "path/read/panels.h"

#include "path/read/default_panels.h"
#include "path/terms/observable.h"

/* `log(q)` is the function, and `log (q)` an axis. */
static bool parse_axis(Scope *scope, Cursor *cursor, Allowed allowed, Axis *axis) {
    const Token *token = cursor->token;
    axis->logarithmic =
        token_is(token, "log") && !(token_is(token + 1, "(") && token[1].offset == token->end);
    cursor->token += axis->logarithmic;
    return parse_observable(scope, cursor, allowed, &axis->quantity);
}

static bool parse_panel(Scope *scope, Cursor cursor, bool of_cycles, Panel *panel) {
    const Allowed allowed = of_cycles ? WITH_CYCLES : WITH_QUANTITIES;
    panel->of_cycles = of_cycles;
    panel->final = token_is(cursor.token, "final") && cursor.token[1].kind == TOKEN_NAME &&
                   !token_is(cursor.token + 1, "against");
    if (panel->final && !of_cycles)
        return REJECT(&cursor,
                      "`plot final` draws measures of the last cycle of each test; add a `repeat`, "
                      "and write it as in `plot final stress_max against log cycle`");
    cursor.token += panel->final;
    return parse_axis(scope, &cursor, allowed, &panel->y) &&
           cursor_expect(&cursor, "against", "plot q against eps_a") &&
           parse_axis(scope, &cursor, allowed, &panel->x) && cursor_end(&cursor);
}

/* The first word of a line that names a measure of a cycle, or NULL. A row has a `cycle` too. */
static const Token *cycle_measure(const Token *token) {
    for (; token->kind != TOKEN_END; token++) {
        const int column = token->kind == TOKEN_NAME ? cycle_column_find(token->text) : -1;
        if (column >= 0 && column != CYCLE_NUMBER)
            return token;
    }
    return NULL;
}

static bool is_of_cycles(Scope *scope, Cursor cursor) {
    Test *test = scope->test;
    const int derived_count = test->derived_count;
    Error ignored;
    Panel panel;
    cursor.error = &ignored;
    const bool parsed = test->loop_count > 0 && parse_panel(scope, cursor, true, &panel);
    test->derived_count = derived_count;
    return parsed;
}

static bool read_plot(Scope *scope, const Statement *statement) {
    Test *test = scope->test;
    const Cursor cursor = statement_cursor(statement, scope->error),
                 at = {cursor.line, cycle_measure(cursor.token), scope->error};
    if (test->panel_count == MAX_PANELS)
        return REJECT(&cursor, "a picture holds at most %d panels; remove some", MAX_PANELS);
    if (parse_panel(scope, cursor, is_of_cycles(scope, cursor), &test->panel[test->panel_count++]))
        return true;
    TRY(at.token);
    if (test->loop_count == 0)
        return REJECT(&at, "`%s` describes a cycle, and there is no `repeat`; plot a quantity",
                      at.token->text);
    return REJECT(
        &at,
        "`%s` describes a cycle, so both axes must be made of such measures; use two of a kind",
        at.token->text);
}

bool read_panels(Scope *scope) {
    Test *test = scope->test;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_PLOT));)
        TRY(read_plot(scope, s));
    if (test->panel_count > 0)
        return true;
    choose_panels(test);
    return true;
}
