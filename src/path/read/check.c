#include "path/read/check.h"

#include "path/terms/kinds.h"
#include "path/terms/observable.h"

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
    const Place place = cursor_place(&term.at);
    if (!check->absolute && !term.dimension.percent && check->tolerance >= 0.1)
        DOUBT(scope, &place,
              "this tolerance is relative, so it allows %g %%; write `%g %%` if that is meant, or "
              "add `absolute`",
              100 * check->tolerance, 100 * check->tolerance);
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
    TRY(parse_observable(scope, cursor, WITH_QUANTITIES, &quantity));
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

static bool read_file(Scope *scope, Cursor *cursor, Check *check) {
    const Cursor at = *cursor;
    const char *name;
    TRY(cursor_string(cursor, "check file \"golden.csv\"", &name));
    const char *file = source_resolve(scope->source, cursor->line, name, scope->error);
    check->golden =
        file ? plan_table(scope->plan, file, (TablePart){.kind = PART_ANY}, scope->error) : NULL;
    if (!check->golden)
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
