#include "path/read/compare.h"

#include "path/terms/kinds.h"
#include "path/terms/observable.h"

static bool claim_slot(Test *test, const Stage *stage, const Cursor *at, Comparison *comparison) {
    for (const Comparison *other = stage->comparisons; other; other = other->next)
        if (other->quantity == comparison->quantity)
            return REJECT(at, "`%s` is already compared in this stage; keep one", at->token->text);
    comparison->slot = test_measured_slot(test, comparison->quantity);
    if (comparison->slot >= 0)
        return true;
    if (test->measured_count == MAX_COMPARED)
        return REJECT(at, "more than %d quantities are compared; remove some", MAX_COMPARED);
    comparison->slot = test->measured_count++;
    test->measured[comparison->slot] = comparison->quantity;
    return true;
}

static void append(Test *test, Stage *stage, Comparison *comparison) {
    *(test->last_comparison ? &test->last_comparison->next : &test->comparisons) = comparison;
    test->last_comparison = comparison;
    if (stage->comparison_count++ == 0)
        stage->comparisons = comparison;
}

static bool read_weighing(Cursor *cursor, Comparison *comparison) {
    if (comparison->weighing != BY_DEFAULT || !cursor_accept(cursor, "by"))
        return true;
    if (cursor_accept(cursor, "log")) {
        comparison->weighing = BY_LOG_TIME;
        return cursor_expect(cursor, "time", "by log time");
    }
    comparison->weighing = cursor_accept(cursor, "path")   ? BY_PATH
                           : cursor_accept(cursor, "time") ? BY_TIME
                           : cursor_accept(cursor, "row")  ? BY_ROW
                                                           : BY_DEFAULT;
    return comparison->weighing != BY_DEFAULT ||
           REJECT(cursor, "rows weigh `by path`, `by time`, `by log time` or `by row`");
}

bool read_single(Scope *scope, Cursor cursor) {
    static const char *const WORDS[] = {"max", "min", "final", NULL};
    Test *test = scope->test;
    if (test->single_count == MAX_SINGLES)
        return REJECT(&cursor, "more than %d single values are compared; remove some", MAX_SINGLES);
    Single *single = &test->single[test->single_count++];
    const Token *first = ++cursor.token;
    *single = (Single){.reduction = (Reduction)word_index(WORDS, cursor.token++->text),
                       .weight = 1,
                       .place = cursor.line->place};
    Term term;
    TRY(parse_observable(scope, &cursor, WITH_QUANTITIES, &single->quantity));
    const Kind kind = test_variable(test, single->quantity)->kind;
    single->name = arena_text(scope->arena, cursor.line->place.text + first->offset,
                              (size_t)(cursor.token[-1].end - first->offset), scope->error);
    TRY(single->name && cursor_expect(&cursor, "=", "compare max q = entry \"Peak\"") &&
        parse_term(scope, &cursor, CONSTANT_ONLY, &term) &&
        ((kind == KIND_NUMBER && single->quantity >= Q_DERIVED) ||
         term_as(scope, &term, kind == KIND_COUNTER ? KIND_NUMBER : kind)));
    if (term.varies)
        return REJECT(&term.at,
                      "a measured value cannot be fitted or swept; move that to the left side");
    TRY(kind != KIND_STRAIN || check_plausible_strain(scope, &term));
    single->measured = term_value(&term);
    TRY(!cursor_accept(&cursor, "weight") ||
        parse_constant(scope, &cursor, KIND_NUMBER,
                       (Formula){.rule = RULE_WEIGHT, .real = &single->weight}));
    return cursor_end(&cursor);
}

bool read_compare(Scope *scope, Cursor *cursor, Stage *stage, bool *varies) {
    Test *test = scope->test;
    const Cursor at = *cursor;
    Comparison *comparison = NEW(scope->arena, Comparison, 1, cursor->error);
    TRY(comparison);
    *comparison =
        (Comparison){.weight = 1, .index = test->comparison_count++, .stage = stage, .test = test};
    Term term;
    TRY(parse_observable(scope, cursor, WITH_QUANTITIES, &comparison->quantity) &&
        claim_slot(test, stage, &at, comparison));
    const Kind kind = test_variable(test, comparison->quantity)->kind;
    const bool is_compound = kind == KIND_NUMBER && comparison->quantity >= Q_DERIVED;
    TRY(cursor_expect(cursor, "=", "compare q = column \"q\"") &&
        parse_term(scope, cursor, WITH_COLUMNS, &term) &&
        (is_compound || term_as(scope, &term, kind)));
    if (!term.has_column)
        return REJECT(&term.at, "`compare` needs a column; for a single value use `check`");
    TRY(read_weighing(cursor, comparison));
    TRY(!cursor_accept(cursor, "weight") ||
        parse_constant(scope, cursor, KIND_NUMBER,
                       (Formula){.rule = RULE_WEIGHT, .real = &comparison->weight}));
    TRY(read_weighing(cursor, comparison));
    comparison->source = term_written(&term);
    comparison->marked_percent = term.column && term.dimension.percent;
    comparison->from_first =
        kind == KIND_STRAIN || comparison->quantity == Q_U || comparison->quantity == Q_RU;
    *varies |= term.varies;
    append(test, stage, comparison);
    return cursor_end(cursor);
}
