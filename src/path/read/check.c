#include "path/read/check.h"

#include "path/terms/kinds.h"
#include "path/terms/names.h"

#define VALUE_TOLERANCE 1e-6
#define FILE_TOLERANCE 1e-9

enum { MAX_REFERENCES = 8 };

static bool read_within(Scope *scope, Cursor *cursor, const Term *subject, Check *check) {
    if (!cursor_accept(cursor, "within"))
        return cursor_end(cursor);
    Term term;
    TRY(parse_term(scope, cursor, CONSTANT_ONLY, &term) && check_percent(&term));

    check->has_tolerance = true;
    check->absolute =
        cursor_accept(cursor, "absolute") || dimension_kind(&term.dimension) != KIND_NUMBER;
    TRY(term_bind(scope, &term,
                  (Formula){.rule = RULE_TOLERANCE,
                            .high = check->absolute || term.dimension.percent ? INFINITY : 1,
                            .real = &check->tolerance}));
    if (check->absolute && !subject)
        return REJECT(&term.at, "this check covers stresses and strains, so its tolerance is "
                                "relative; remove the unit or `absolute`");
    /* A bare tolerance is in the unit of the output, so it mixes with anything. */
    const bool agrees = !check->absolute
                            ? term_as(scope, &term, KIND_NUMBER)
                            : term.dimension.bare || terms_agree(scope, subject, &term);
    return agrees && cursor_end(cursor);
}

static bool read_value(Scope *scope, Cursor *cursor, Check *check) {
    Term left, right;
    TRY(parse_term(scope, cursor, WITH_QUANTITIES, &left) &&
        parse_relation(cursor, &check->relation));
    TRY(parse_term(scope, cursor, WITH_QUANTITIES, &right) && terms_agree(scope, &left, &right));

    check->left = left.code;
    check->right = right.code;
    check->value_kind = term_kind(scope, left.has_quantity ? &left : &right);
    check->tolerance = check->relation == RELATION_EQUAL ? VALUE_TOLERANCE : 0;
    return read_within(scope, cursor, &left, check);
}

static bool read_misfit(Scope *scope, Cursor *cursor, Check *check) {
    const Cursor at = *cursor;
    Quantity quantity;
    Term limit;
    TRY(parse_quantity(scope, cursor, &quantity));
    for (const Comparison *comparison = scope->test->comparisons; comparison;
         comparison = comparison->next)
        check->comparison = comparison->quantity == quantity ? comparison : check->comparison;
    if (!check->comparison)
        return REJECT(&at, "no stage above compares `%s`; add `compare %s = column ...` to one",
                      at.token->text, at.token->text);
    TRY(parse_relation(cursor, &check->relation) &&
        parse_term(scope, cursor, CONSTANT_ONLY, &limit) && term_as(scope, &limit, KIND_NUMBER));
    TRY(limit.dimension.percent || term_bind(scope, &limit, (Formula){.rule = RULE_MISFIT}));
    check->right = limit.code;
    check->tolerance = check->relation == RELATION_EQUAL ? VALUE_TOLERANCE : 0;
    return read_within(scope, cursor, &limit, check);
}

static bool attach(Scope *scope, const Cursor *at, const Action *action, ReferenceUse use) {
    if (action->loop) {
        for (const Action *inner = action->loop->body; inner; inner = inner->next)
            TRY(inner->check || attach(scope, at, inner, use));
        return true;
    }
    Stage *stage = action->stage;
    use.next = stage->references;
    int uses = 0;
    for (const ReferenceUse *other = use.next; other; other = other->next)
        if (++uses == MAX_REFERENCES)
            return REJECT(at, "a stage already has %d reference checks; keep one", MAX_REFERENCES);
    stage->references = arena_copy(scope->arena, &use, sizeof use, scope->error);
    return stage->references != NULL;
}

static bool read_reference(Scope *scope, Cursor *cursor, const Action *above, Check *check) {
    const Cursor at = *cursor;
    const char *names[16] = {NULL};
    int index;
    for (int i = 0; REFERENCES[i] && i + 1 < COUNT(names); i++)
        names[i] = REFERENCES[i]->name;
    TRY(cursor_choice(cursor, "reference", names, &index));
    check->reference = REFERENCES[index];
    check->tolerance = check->reference->tolerance;
    if (!above)
        return REJECT(
            &at, "a reference checks the stage above it, and there is none; move it below one");
    ReferenceUse use = {.check = check, .place = cursor_place(&at)};
    return attach(scope, &at, above, use) && read_within(scope, cursor, NULL, check);
}

static bool measure_column(const Table *table, int column, double *largest, Error *error) {
    for (int row = 0; row < table->rows; row++) {
        double value;
        TRY(table_cell(table, row, column, &value, error));
        if (isnan(value))
            return FAIL(error, "%s:%d: column %d has no value; write the file again", table->file,
                        table->line[row], column + 1);
        *largest = larger(*largest, fabs(value));
    }
    return true;
}

/* Stresses share one scale, and strains another; anything else has its own. */
static bool share_columns(Scope *scope, Check *check) {
    const Table *table = check->golden;
    SharedColumn *shared = NEW(scope->arena, SharedColumn, table->width, scope->error);
    double largest[KIND_COUNTER] = {0};
    TRY(shared);
    check->shared = shared;
    for (int i = 0; i < table->width; i++) {
        const int quantity = test_quantity(scope->test, table->column[i].name);
        const Kind kind =
            quantity < 0 ? KIND_COUNTER : test_variable(scope->test, (Quantity)quantity)->kind;
        if (kind == KIND_COUNTER)
            continue;
        SharedColumn *column = &shared[check->shared_count++];
        *column = (SharedColumn){&table->column[i], (Quantity)quantity, 0};
        TRY(measure_column(table, i, &column->scale, scope->error));
        largest[kind] = larger(largest[kind], column->scale);
    }
    for (int i = 0; i < check->shared_count; i++) {
        const Kind kind = test_variable(scope->test, shared[i].quantity)->kind;
        shared[i].scale = kind == KIND_STRESS || kind == KIND_STRAIN
                              ? largest[kind]
                              : larger(shared[i].scale, 1e-3 * largest[kind]);
    }
    return check->shared_count > 0 || FAIL(scope->error,
                                           "%s has no column named after a quantity, so nothing "
                                           "would be compared; use a table that matpoint wrote",
                                           table->file);
}

static bool read_file(Scope *scope, Cursor *cursor, Check *check) {
    const Cursor at = *cursor;
    const char *name;
    TRY(cursor_string(cursor, "check file \"golden.csv\"", &name));
    const char *file = source_resolve(scope->source, cursor->line, name, scope->error);
    check->golden = file ? plan_table(scope->plan, file, scope->error) : NULL;
    if (!check->golden || !share_columns(scope, check))
        return REJECTED(&at);
    check->tolerance = FILE_TOLERANCE;
    return read_within(scope, cursor, NULL, check);
}

bool read_check(Scope *scope, const Statement *statement, const Action *above, Check *check) {
    static const char *const FORMS[] = {"max", "min", "misfit", "reference", "file", NULL};
    Cursor cursor = statement_cursor(statement, scope->error);
    *check = (Check){.text = cursor_rest(&cursor, scope->arena),
                     .place = statement->line->place,
                     .index = scope->test->check_count++};
    TRY(check->text);
    check->kind = cursor.token->kind == TOKEN_NAME
                      ? (CheckKind)(1 + word_index(FORMS, cursor.token->text))
                      : CHECK_VALUE;
    cursor.token += check->kind != CHECK_VALUE;
    switch (check->kind) {
    case CHECK_MISFIT:
        return read_misfit(scope, &cursor, check);
    case CHECK_REFERENCE:
        return read_reference(scope, &cursor, above, check);
    case CHECK_FILE:
        return read_file(scope, &cursor, check);
    default:
        return read_value(scope, &cursor, check);
    }
}
