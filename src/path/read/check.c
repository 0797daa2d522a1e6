/* The forms of `check`. */
#include "path/builder.h"

#define VALUE_TOLERANCE 1e-6
#define FILE_TOLERANCE 1e-9

enum { MAX_REFERENCES = 8 };

static bool read_within(Builder *builder, Cursor *cursor, const Term *subject, Check *check) {
    if (!cursor_accept(cursor, "within"))
        return cursor_end(cursor);
    Term term;
    TRY(parse_term(builder, cursor, CONSTANT_ONLY, &term));
    check->tolerance = term_value(&term);
    check->has_tolerance = true;
    check->absolute =
        cursor_accept(cursor, "absolute") || dimension_kind(&term.dimension) != KIND_NUMBER;
    if (check->tolerance < 0)
        return REJECT(&term.at, "a tolerance cannot be negative; change its sign");
    if (!check->absolute && check->tolerance >= 1 && !term.dimension.percent)
        return REJECT(
            &term.at,
            "a relative tolerance of %g is %g %%; write `%g %%`, or give a unit or `absolute`",
            check->tolerance, 100 * check->tolerance, check->tolerance);
    if (check->absolute && !subject)
        return REJECT(&term.at, "this check covers stresses and strains, so its tolerance is "
                                "relative; remove the unit or `absolute`");
    /* A bare tolerance is in the unit of the output, so it mixes with anything. */
    const bool agrees = !check->absolute
                            ? term_as(builder, &term, KIND_NUMBER)
                            : term.dimension.bare || terms_agree(builder, subject, &term);
    return agrees && cursor_end(cursor);
}

static bool read_value(Builder *builder, Cursor *cursor, Check *check) {
    Term left, right;
    TRY(parse_term(builder, cursor, WITH_QUANTITIES, &left) &&
        parse_relation(cursor, &check->relation));
    TRY(parse_term(builder, cursor, WITH_QUANTITIES, &right) &&
        terms_agree(builder, &left, &right));

    check->left = left.code;
    check->right = right.code;
    check->value_kind = term_kind(builder, left.has_quantity ? &left : &right);
    check->tolerance = check->relation == RELATION_EQUAL ? VALUE_TOLERANCE : 0;
    return read_within(builder, cursor, &left, check);
}

static bool read_misfit(Builder *builder, Cursor *cursor, Check *check) {
    const Cursor at = *cursor;
    Quantity quantity;
    Term limit;
    TRY(parse_quantity(builder, cursor, &quantity));
    for (const Comparison *comparison = builder->test->comparisons; comparison;
         comparison = comparison->next)
        check->comparison = comparison->quantity == quantity ? comparison : check->comparison;
    if (!check->comparison)
        return REJECT(&at, "no stage above compares `%s`; add `compare %s = column ...` to one",
                      at.token->text, at.token->text);
    TRY(parse_relation(cursor, &check->relation) &&
        parse_term(builder, cursor, CONSTANT_ONLY, &limit) &&
        term_as(builder, &limit, KIND_NUMBER));
    if (term_value(&limit) >= 1 && !limit.dimension.percent)
        return REJECT(&limit.at,
                      "a misfit is a fraction of the measured range; did you mean `%g %%`?",
                      term_value(&limit));
    check->right = limit.code;
    check->tolerance = check->relation == RELATION_EQUAL ? VALUE_TOLERANCE : 0;
    return read_within(builder, cursor, &limit, check);
}

static bool name_parameters(Builder *builder, ReferenceCase *problem) {
    const Test *test = builder->test;
    const ParameterTable *table = &test->material.law->parameters;
    NamedValue *named = NEW(builder->arena, NamedValue, table->count, builder->error);
    TRY(named);
    for (int i = 0; i < table->count; i++) {
        const int word = value_word(&table->entry[i], test->values.value[i]);
        named[i] = (NamedValue){table->entry[i].name, test->values.value[i], test->values.given[i],
                                word >= 0 ? table->entry[i].words[word] : NULL};
    }
    *problem = (ReferenceCase){
        .law = test->material.law->name, .parameters = named, .parameter_count = table->count};
    return true;
}

static bool attach(Builder *builder, const Cursor *at, const Action *action, ReferenceUse use) {
    if (action->loop) {
        for (const Action *inner = action->loop->body; inner; inner = inner->next)
            TRY(inner->check || attach(builder, at, inner, use));
        return true;
    }
    Stage *stage = action->stage;
    use.problem.kind = stage->kind;
    use.problem.drive = stage->drive;
    use.next = stage->references;
    int uses = 0;
    for (const ReferenceUse *other = use.next; other; other = other->next)
        if (++uses == MAX_REFERENCES)
            return REJECT(at, "a stage already has %d reference checks; keep one", MAX_REFERENCES);
    Error why;
    if (!use.check->reference->accept(&use.problem, &why))
        return REJECT(at, "reference %s does not apply: %s", use.check->reference->name,
                      why.message);
    stage->references = arena_copy(builder->arena, &use, sizeof use, builder->error);
    return stage->references != NULL;
}

static bool read_reference(Builder *builder, Cursor *cursor, const Action *above, Check *check) {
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
    ReferenceUse use = {.check = check};
    return name_parameters(builder, &use.problem) && attach(builder, &at, above, use) &&
           read_within(builder, cursor, NULL, check);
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
static bool share_columns(Builder *builder, Check *check) {
    const Table *table = check->golden;
    SharedColumn *shared = NEW(builder->arena, SharedColumn, table->width, builder->error);
    double largest[KIND_COUNTER] = {0};
    TRY(shared);
    check->shared = shared;
    for (int i = 0; i < table->width; i++) {
        const int quantity = test_quantity(builder->test, table->column[i].name);
        const Kind kind =
            quantity < 0 ? KIND_COUNTER : test_variable(builder->test, (Quantity)quantity)->kind;
        if (kind == KIND_COUNTER)
            continue;
        SharedColumn *column = &shared[check->shared_count++];
        *column = (SharedColumn){&table->column[i], (Quantity)quantity, 0};
        TRY(measure_column(table, i, &column->scale, builder->error));
        largest[kind] = larger(largest[kind], column->scale);
    }
    for (int i = 0; i < check->shared_count; i++) {
        const Kind kind = test_variable(builder->test, shared[i].quantity)->kind;
        shared[i].scale = kind == KIND_STRESS || kind == KIND_STRAIN
                              ? largest[kind]
                              : larger(shared[i].scale, 1e-3 * largest[kind]);
    }
    return check->shared_count > 0 || FAIL(builder->error,
                                           "%s has no column named after a quantity, so nothing "
                                           "would be compared; use a table that matpoint wrote",
                                           table->file);
}

static bool read_file(Builder *builder, Cursor *cursor, Check *check) {
    const Cursor at = *cursor;
    const char *name;
    TRY(cursor_string(cursor, "check file \"golden.csv\"", &name));
    if (!source_table(builder->source, cursor->line, name, &check->golden, builder->error) ||
        !share_columns(builder, check))
        return REJECTED(&at);
    check->tolerance = FILE_TOLERANCE;
    return read_within(builder, cursor, NULL, check);
}

bool read_check(Builder *builder, const Statement *statement, const Action *above,
                const Check **result) {
    static const char *const FORMS[] = {"max", "min", "misfit", "reference", "file", NULL};
    Cursor cursor = statement_cursor(statement, builder->error);
    Check *check = NEW(builder->arena, Check, 1, builder->error);
    TRY(check);
    *check = (Check){.text = cursor_rest(&cursor, builder->arena),
                     .place = statement->line->place,
                     .index = builder->test->check_count++};
    TRY(check->text);
    *result = *builder->check_tail = check;
    builder->check_tail = &check->next;
    check->kind = cursor.token->kind == TOKEN_NAME
                      ? (CheckKind)(1 + word_index(FORMS, cursor.token->text))
                      : CHECK_VALUE;
    cursor.token += check->kind != CHECK_VALUE;
    switch (check->kind) {
    case CHECK_MISFIT:
        return read_misfit(builder, &cursor, check);
    case CHECK_REFERENCE:
        return read_reference(builder, &cursor, above, check);
    case CHECK_FILE:
        return read_file(builder, &cursor, check);
    default:
        return read_value(builder, &cursor, check);
    }
}
