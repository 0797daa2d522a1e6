#include "path/read/output.h"

#include "path/read/settings.h"
#include "path/terms/kinds.h"
#include "path/terms/observable.h"

typedef enum { COLUMNS, EVERY, DIGITS, TANGENT, OUTPUT_SETTINGS } OutputSetting;
static const char *const OUTPUT_NAMES[] = {"columns", "every", "digits", "tangent", NULL};

/* Measured columns are always written, so naming one changes nothing. */
static bool accept_measured(const Test *test, Cursor *cursor) {
    const char *text = cursor->token->text;
    const int quantity = strncasecmp(text, MEASURED, strlen(MEASURED)) == 0
                             ? test_quantity(test, text + strlen(MEASURED))
                             : -1;
    return quantity >= 0 && test_measured_slot(test, (Quantity)quantity) >= 0 &&
           cursor_accept(cursor, text);
}

static bool is_listed(const Output *output, int quantity) {
    for (int i = 0; i < output->column_count; i++)
        if ((int)output->columns[i] == quantity)
            return true;
    return false;
}

static bool parse_columns(Scope *scope, Cursor *cursor, Output *output) {
    do {
        if (accept_measured(scope->test, cursor))
            continue;
        const Cursor at = *cursor;
        Quantity quantity;
        TRY(parse_observable(scope, cursor, WITH_QUANTITIES, &quantity));
        if (is_listed(output, (int)quantity))
            return REJECT(&at, "`%s` is listed twice; keep one",
                          test_variable(scope->test, quantity)->name);
        output->columns[output->column_count++] = quantity;
    } while (cursor_accept(cursor, ","));
    return cursor_end(cursor);
}

bool read_output(Scope *scope) {
    static const char *const SWITCH[] = {"off", "on", NULL};
    Output *output = &scope->test->output;
    const Line *line[OUTPUT_SETTINGS] = {NULL};
    *output = (Output){.every = 1, .digits = 12};
    TRY(collect_settings(scope, STATEMENT_OUTPUT, OUTPUT_NAMES, line));
    for (int setting = EVERY; setting <= TANGENT; setting++) {
        if (!line[setting])
            continue;
        Cursor cursor = value_cursor(line[setting], scope->error);
        int on = 0;
        if (setting == TANGENT)
            TRY(cursor_choice(&cursor, "setting of `tangent`", SWITCH, &on));
        else
            TRY(parse_count(scope, &cursor, 1, setting == DIGITS ? 17 : 1000000000,
                            setting == DIGITS ? &output->digits : &output->every));
        output->tangent = on;
        TRY(cursor_end(&cursor));
    }
    return true;
}

static bool is_of_cycles(const Expression *code) {
    for (int i = 0; i < CYCLE_COLUMNS; i++)
        if (expression_uses(code, (Quantity)(Q_OF_CYCLE + i)))
            return true;
    return false;
}

static bool is_default_column(const Test *test, int quantity) {
    if (quantity >= Q_DERIVED)
        return !is_of_cycles(&test->derived[quantity - Q_DERIVED].written.code);
    return quantity < Q_ELAPSED || quantity >= Q_VARIABLE || test->uses[quantity];
}

bool read_columns(Scope *scope) {
    Test *test = scope->test;
    Output *output = &test->output;
    const Line *line[OUTPUT_SETTINGS] = {NULL};
    output->columns =
        NEW(scope->arena, Quantity,
            Q_VARIABLE + test->material.variable_count + TANGENT_TERMS + MAX_DERIVED, scope->error);
    TRY(output->columns && collect_settings(scope, STATEMENT_OUTPUT, OUTPUT_NAMES, line));
    if (line[COLUMNS]) {
        Cursor cursor = value_cursor(line[COLUMNS], scope->error);
        TRY(cursor_accept(&cursor, "all") ? cursor_end(&cursor)
                                          : parse_columns(scope, &cursor, output));
    }
    const bool all = output->column_count == 0;
    for (int i = -1; (i = test_next_quantity(test, i)) >= 0;)
        if (all ? is_default_column(test, i)
                : i >= Q_TANGENT && i < Q_DERIVED && !is_listed(output, i))
            output->columns[output->column_count++] = (Quantity)i;
    return true;
}
