#include "path/read/stage.h"

#include "path/read/compare.h"
#include "path/read/until.h"
#include "path/terms/kinds.h"
#include "path/terms/names.h"
#include "plan/conditions.h"

enum { DEFAULT_STEPS = 100 };

typedef struct {
    Condition given[7]; /* a seventh, to be refused by name */
    int count;
    const Line *steps, *duration, *compare;
    bool varies;
} Body;

static bool parse_stage_kind(Cursor *cursor, StageKind *kind) {
    const Cursor at = *cursor;
    const Word first = cursor_word(cursor), second = cursor_word(cursor);
    char name[2 * WORD_SIZE];
    stpcpy(stpcpy(stpcpy(name, first.text), *second.text ? " " : ""), second.text);
    NearName near = {.typed = name};
    for (int i = 0; i < STAGE_KINDS; i++) {
        *kind = (StageKind)i;
        if (same_word(stage_kind_name((StageKind)i), name))
            return cursor_end(cursor);
        near_consider(&near, stage_kind_name((StageKind)i));
    }
    (void)FAIL(at.error, "`stage %s` names no kind of stage", name);
    for (int i = 0; i < STAGE_KINDS; i++)
        error_append(at.error, "%s%s", i ? ", " : "; the kinds are ",
                     stage_kind_name((StageKind)i));
    if (!same_word(name, "triaxial"))
        near_append(&near, at.error);
    return REJECTED(&at);
}

static const char *left_text(Arena *arena, const Cursor *at) {
    const char *text = at->line->place.text + at->token->offset;
    size_t length = strcspn(text, "=");
    while (length > 0 && strchr(" \t+", text[length - 1]))
        length--;
    return arena_text(arena, text, length, at->error);
}

static bool read_condition(Scope *scope, Cursor *cursor, Body *body) {
    Condition *condition = &body->given[body->count++];
    static const char *const WORDS[] = {"steps", "duration", "until", "compare", NULL};
    const NearName near = near_among(cursor->token->text, WORDS);
    if (near.best && !find_name(scope, near.typed, cursor->line) &&
        (token_is(cursor->token, "step") || test_quantity(scope->test, near.typed) < 0))
        return REJECT(cursor, "a stage has no `%s`; did you mean `%s`?", near.typed, near.best);
    Term left, right;
    LinearForm form;
    double constant;
    TRY(parse_term(scope, cursor, WITH_QUANTITIES, &left));
    *condition =
        (Condition){.left = term_written(&left), .text = left_text(scope->arena, &left.at)};
    TRY(condition->text && condition_linearise(condition, &form, &constant, scope->error));
    if (token_is(cursor->token, "-="))
        return REJECT(cursor, "there is no `-=`; write `+=` with a negative value");
    condition->relative = cursor_accept(cursor, "+=");
    TRY(condition->relative || cursor_expect(cursor, "=", "eps_a += 5 %"));
    TRY(parse_term(scope, cursor, WITH_COLUMNS, &right) && cursor_end(cursor));
    condition->right = term_written(&right);
    condition->column = right.column ? right.column->name : NULL;
    condition->by_row = right.has_column;
    condition->moves = !term_is_zero(&right);
    body->varies |= left.varies || right.varies;
    return sides_agree(scope, &left, &right);
}

static bool read_time(Scope *scope, Cursor *cursor, Body *body, Stage *stage) {
    const bool by_row = token_is(cursor->token, "time");
    TRY(scope_claim(scope, cursor, &body->duration));
    cursor->token++;
    Term time;
    TRY(cursor_expect(cursor, "=", "duration = 10 min") &&
        parse_term(scope, cursor, by_row ? WITH_COLUMNS : CONSTANT_ONLY, &time));
    TRY(term_as(scope, &time, KIND_TIME) && cursor_end(cursor));
    if (!by_row)
        return term_bind(scope, &time, (Formula){.rule = RULE_DURATION, .real = &stage->duration});
    stage->time = term_written(&time);
    body->varies |= time.varies;
    return time.has_column ||
           REJECT(&time.at, "`time` takes a column of the data; otherwise give `duration`");
}

static bool read_line(Scope *scope, Cursor *cursor, Body *body, Stage *stage) {
    if (token_is(cursor->token, "until"))
        return read_until(scope, cursor, &stage->until);
    if (token_is(cursor->token, "compare")) {
        body->compare = cursor->line;
        return true;
    }
    if (token_is(cursor->token, "duration") || token_is(cursor->token, "time"))
        return read_time(scope, cursor, body, stage);
    if (token_is(cursor->token, "steps")) {
        TRY(scope_claim(scope, cursor, &body->steps));
        cursor->token++;
        return cursor_expect(cursor, "=", "steps = 100") &&
               parse_count(scope, cursor, 1, MAX_ROWS, &stage->steps) && cursor_end(cursor);
    }
    if (body->count == COUNT(body->given))
        return true;
    TRY(read_condition(scope, cursor, body));
    stage->replays |= body->given[body->count - 1].by_row;
    return true;
}

static bool check_replay(const Body *body, const Stage *stage, bool in_loop, Error *error) {
    const Line *by_row = stage->time.code.length > 0 ? body->duration : body->compare;
    if (by_row && !stage->replays)
        return FAIL_AT(error, &by_row->place,
                       "this needs the stage to follow the data row by row; drive it with a "
                       "column, as in `eps_a = column \"strain\"`");
    if (stage->replays && body->steps)
        return FAIL_AT(error, &body->steps->place,
                       "a replayed stage has one step for each row of data; remove `steps`");
    if (body->compare && (stage->until || in_loop))
        return FAIL_AT(error, &body->compare->place,
                       "a misfit needs each row once, so `compare` goes with neither `until` nor "
                       "`repeat`; choose the rows with `where`");
    return true;
}

bool read_stage(Scope *scope, const Statement *statement, bool in_loop, Stage *stage) {
    Cursor cursor = statement_cursor(statement, scope->error);
    *stage = (Stage){.steps = DEFAULT_STEPS, .duration = 1, .place = statement->line->place};
    TRY(parse_stage_kind(&cursor, &stage->kind));
    Body body = {.count = 0};
    for (int k = 0; k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, scope->error);
        TRY(read_line(scope, &cursor, &body, stage));
    }
    TRY(check_replay(&body, stage, in_loop, scope->error));
    for (int k = 0; body.compare && k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, scope->error);
        TRY(!cursor_accept(&cursor, "compare") ||
            read_compare(scope, &cursor, stage, &body.varies));
    }
    stage->given_count = body.count;
    stage->given =
        arena_copy(scope->arena, body.given, (size_t)body.count * sizeof *body.given, scope->error);
    return stage->given && scope_bind(scope, (Binding){.kind = BIND_STAGE, .stage = stage},
                                      body.varies || (stage->replays && scope->data_varies));
}
