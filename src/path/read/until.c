#include "path/read/until.h"

#include "path/terms/kinds.h"
#include "path/terms/observable.h"

enum { MAX_UNTILS = 64 };

bool read_until(Scope *scope, Cursor *cursor, const Stage *stage, Until **list) {
    Until until = {.text = cursor_rest(cursor, scope->arena), .index = scope->test->until_count++};
    Term left, right;
    cursor->token++;
    TRY(until.text && parse_term(scope, cursor, WITH_QUANTITIES, &left));
    const Cursor at = *cursor;
    TRY(parse_relation(cursor, &until.relation) &&
        parse_term(scope, cursor, WITH_QUANTITIES, &right));
    TRY(sides_agree(scope, &left, &right) && cursor_end(cursor));
    if (until.relation == RELATION_EQUAL)
        return REJECT(&at,
                      "`until` must know from which side the value is reached; write >= or <=");
    if (!left.has_quantity && !right.has_quantity)
        return REJECT(&left.at, "`until` must test a quantity, as in `until q >= 80`");
    TRY(watch_tables(scope, &left, stage) && watch_tables(scope, &right, stage));
    until.bends = expression_bends(&left.code) || expression_bends(&right.code);
    until.left = left.code;
    until.right = right.code;
    until.kind = term_kind(scope, left.has_quantity ? &left : &right);
    static const Quantity COUNTERS[] = {Q_STEP, Q_STAGE, Q_ITERATIONS, Q_CYCLE};
    for (int i = 0; i < COUNT(COUNTERS); i++)
        until.counts |=
            expression_uses(&left.code, COUNTERS[i]) || expression_uses(&right.code, COUNTERS[i]);
    for (int n = 1; *list; list = &(*list)->next)
        if (++n > MAX_UNTILS)
            return REJECT(&left.at, "there are more than %d `until` lines here; remove some",
                          MAX_UNTILS);
    *list = arena_copy(scope->arena, &until, sizeof until, scope->error);
    return *list != NULL;
}
