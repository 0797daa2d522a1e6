/* The `solver` and `output` blocks. */
#include "path/builder.h"

typedef enum { ACCURACY, TOLERANCE, TANGENT, INTEGRATOR, TIMEOUT, SOLVER_SETTINGS } SolverSetting;
static const char *const SOLVER_NAMES[] = {"accuracy",   "tolerance", "tangent",
                                           "integrator", "timeout",   NULL};
static const char *const TANGENTS[] = {"consistent", "numerical", "elastic", NULL};

typedef enum { COLUMNS, EVERY, DIGITS, OUTPUT_SETTINGS } OutputSetting;
static const char *const OUTPUT_NAMES[] = {"columns", "every", "digits", NULL};

static bool collect_line(const Builder *builder, Cursor *cursor, const char *const *names,
                         const Line **line) {
    const int setting = word_index(names, cursor->token->text);
    if (setting < 0) {
        const NearName near = near_among(cursor->token->text, names);
        (void)FAIL(cursor->error, "`%s` is no setting of this block, which takes ", near.typed);
        append_words(cursor->error, names);
        near_append(&near, cursor->error);
        return REJECTED(cursor);
    }
    TRY(builder_claim(builder, cursor, &line[setting]));
    cursor->token++;
    return cursor_expect(cursor, "=", "name = value");
}

static bool collect(const Builder *builder, StatementKind kind, const char *const *names,
                    const Line **line) {
    for (const Statement *s = NULL; (s = builder_next(builder, s, kind));) {
        Cursor cursor = statement_cursor(s, builder->error);
        TRY(cursor_end(&cursor));
        for (int k = 0; k < s->body_count; k++) {
            cursor = body_cursor(s, k, builder->error);
            TRY(collect_line(builder, &cursor, names, line));
        }
    }
    return true;
}

static bool parse_within(Builder *builder, Cursor *cursor, Kind kind, double low, double high,
                         double *value) {
    const Cursor at = *cursor;
    TRY(parse_constant(builder, cursor, kind, value));
    return (*value >= low && *value <= high) ||
           REJECT(&at, "%s = %g is out of range: it must be from %g to %g", at.line->token->text,
                  *value, low, high);
}

static bool read_solver_setting(Builder *builder, SolverSetting setting, Cursor *cursor,
                                Integrator *integrator) {
    Solver *solver = &builder->test->solver;
    int choice = 0;
    switch (setting) {
    case ACCURACY:
        solver->accuracy = 0;
        return cursor_accept(cursor, "off") ||
               parse_within(builder, cursor, KIND_NUMBER, 1e-9, 0.1, &solver->accuracy);
    case TOLERANCE:
        return parse_within(builder, cursor, KIND_NUMBER, 1e-14, 0.01, &solver->tolerance);
    case TIMEOUT:
        return parse_within(builder, cursor, KIND_TIME, 0.1, 86400, &builder->test->timeout);
    case TANGENT:
        TRY(cursor_choice(cursor, "tangent", TANGENTS, &choice));
        solver->tangent = (TangentKind)choice;
        return true;
    default:
        TRY(cursor_choice(cursor, "integrator", INTEGRATOR_NAMES, &choice));
        *integrator = (Integrator)choice;
        return true;
    }
}

bool read_solver(Builder *builder, Integrator *integrator, const Line **integrator_line) {
    const Line *line[SOLVER_SETTINGS] = {NULL};
    TRY(collect(builder, STATEMENT_SOLVER, SOLVER_NAMES, line));
    builder->test->solver = (Solver){.accuracy = DEFAULT_ACCURACY, .tangent = TANGENT_CONSISTENT};
    builder->test->timeout = 10;
    *integrator = INTEGRATOR_IMPLICIT;
    *integrator_line = line[INTEGRATOR];
    for (int setting = 0; setting < SOLVER_SETTINGS; setting++) {
        if (!line[setting])
            continue;
        Cursor cursor = value_cursor(line[setting], builder->error);
        TRY(read_solver_setting(builder, (SolverSetting)setting, &cursor, integrator) &&
            cursor_end(&cursor));
    }
    return true;
}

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

static bool read_columns(Builder *builder, Cursor *cursor, Output *output) {
    do {
        if (accept_measured(builder->test, cursor))
            continue;
        const Cursor at = *cursor;
        Quantity quantity;
        TRY(parse_quantity(builder, cursor, &quantity));
        for (int i = 0; i < output->column_count; i++)
            if (output->columns[i] == quantity)
                return REJECT(&at, "`%s` is listed twice; keep one", at.token->text);
        output->columns[output->column_count++] = quantity;
    } while (cursor_accept(cursor, ","));
    return cursor_end(cursor);
}

bool read_output(Builder *builder) {
    const Test *test = builder->test;
    Output *output = &builder->test->output;
    const Line *line[OUTPUT_SETTINGS] = {NULL};
    const int all = Q_VARIABLE + test->material.variable_count;
    long count[OUTPUT_SETTINGS] = {[EVERY] = 1, [DIGITS] = 12};
    TRY(collect(builder, STATEMENT_OUTPUT, OUTPUT_NAMES, line));
    for (int setting = EVERY; setting <= DIGITS; setting++) {
        if (!line[setting])
            continue;
        Cursor cursor = value_cursor(line[setting], builder->error);
        TRY(parse_count(builder, &cursor, 1, setting == DIGITS ? 17 : 1000000000,
                        &count[setting]) &&
            cursor_end(&cursor));
    }
    *output = (Output){NEW(builder->arena, Quantity, all, builder->error), 0, count[EVERY],
                       (int)count[DIGITS]};
    TRY(output->columns);
    if (line[COLUMNS]) {
        Cursor cursor = value_cursor(line[COLUMNS], builder->error);
        TRY(cursor_accept(&cursor, "all") ? cursor_end(&cursor)
                                          : read_columns(builder, &cursor, output));
    }
    if (output->column_count > 0)
        return true;
    for (int i = 0; i < all; i++)
        if (test_has(test, (Quantity)i))
            output->columns[output->column_count++] = (Quantity)i;
    return true;
}
