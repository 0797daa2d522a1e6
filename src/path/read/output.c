#include "path/read/output.h"

#include "path/read/settings.h"
#include "path/terms/kinds.h"
#include "path/terms/names.h"

typedef enum { COLUMNS, EVERY, DIGITS, OUTPUT_SETTINGS } OutputSetting;
static const char *const OUTPUT_NAMES[] = {"columns", "every", "digits", NULL};

/* Measured columns are always written, so naming one changes nothing. */
static bool accept_measured(const Test *test, Cursor *cursor) {
    static const char PREFIX[] = "measured_";
    const char *text = cursor->token->text;
    const int quantity = strncasecmp(text, PREFIX, strlen(PREFIX)) == 0
                             ? test_quantity(test, text + strlen(PREFIX))
                             : -1;
    return quantity >= 0 && test_measured_slot(test, (Quantity)quantity) >= 0 &&
           cursor_accept(cursor, text);
}

static bool read_columns(Scope *scope, Cursor *cursor, Output *output) {
    do {
        if (accept_measured(scope->test, cursor))
            continue;
        const Cursor at = *cursor;
        Quantity quantity;
        TRY(parse_quantity(scope, cursor, &quantity));
        for (int i = 0; i < output->column_count; i++)
            if (output->columns[i] == quantity)
                return REJECT(&at, "`%s` is listed twice; keep one", at.token->text);
        output->columns[output->column_count++] = quantity;
    } while (cursor_accept(cursor, ","));
    return cursor_end(cursor);
}

bool read_output(Scope *scope) {
    const Test *test = scope->test;
    Output *output = &scope->test->output;
    const Line *line[OUTPUT_SETTINGS] = {NULL};
    const int all = Q_VARIABLE + test->material.variable_count;
    *output = (Output){NEW(scope->arena, Quantity, all, scope->error), 0, 1, 12};
    TRY(collect_settings(scope, STATEMENT_OUTPUT, OUTPUT_NAMES, line));
    for (int setting = EVERY; setting <= DIGITS; setting++) {
        if (!line[setting])
            continue;
        Cursor cursor = value_cursor(line[setting], scope->error);
        TRY(parse_count(scope, &cursor, 1, setting == DIGITS ? 17 : 1000000000,
                        setting == DIGITS ? &output->digits : &output->every) &&
            cursor_end(&cursor));
    }
    TRY(output->columns);
    if (line[COLUMNS]) {
        Cursor cursor = value_cursor(line[COLUMNS], scope->error);
        TRY(cursor_accept(&cursor, "all") ? cursor_end(&cursor)
                                          : read_columns(scope, &cursor, output));
    }
    if (output->column_count > 0)
        return true;
    for (int i = 0; i < all; i++)
        if (test_has(test, (Quantity)i))
            output->columns[output->column_count++] = (Quantity)i;
    return true;
}
