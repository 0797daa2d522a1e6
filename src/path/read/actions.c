#include "path/read/actions.h"

#include "path/read/check.h"
#include "path/read/stage.h"
#include "path/read/until.h"
#include "path/terms/kinds.h"

/* A list of actions being filled: the test's, or an open loop's. */
typedef struct {
    Action **tail;
    Action *owner;
    const Statement *opened_by;
} Level;

typedef struct {
    Scope *scope;
    Level level[MAX_LOOP_DEPTH + 1];
    int depth;
    const Action *above; /* the last stage, or the last loop once it is closed */
    Check **check_tail;
    long replayed; /* rows of data */
} Sequence;

static Action *append(Sequence *sequence) {
    Level *level = &sequence->level[sequence->depth];
    Action *action = NEW(sequence->scope->arena, Action, 1, sequence->scope->error);
    if (action) {
        *level->tail = action;
        level->tail = &action->next;
    }
    return action;
}

static bool add_stage(Sequence *sequence, const Statement *statement) {
    Scope *scope = sequence->scope;
    Test *test = scope->test;

    Action *action = append(sequence);
    Stage *stage = NEW(scope->arena, Stage, 1, scope->error);
    TRY(action && stage && read_stage(scope, statement, sequence->depth > 0, stage));
    for (int i = 1; i <= sequence->depth; i++)
        if (!sequence->level[i].owner->loop->first)
            sequence->level[i].owner->loop->first = stage;
    if (!test->main_stage || stage->kind != STAGE_ISOTROPIC)
        test->main_stage = stage;
    action->stage = stage;
    sequence->above = action;
    /* The totals refuse so many rows, and had better do so before memory runs out. */
    sequence->replayed += stage->replays ? stage->steps : 0;
    return sequence->replayed <= MAX_ROWS || scope_bind(scope, (Binding){.kind = BIND_TEST}, false);
}

static bool open_loop(Sequence *sequence, const Statement *statement) {
    Scope *scope = sequence->scope;
    if (sequence->depth == MAX_LOOP_DEPTH)
        return FAIL_AT(scope->error, &statement->line->place,
                       "loops are nested more than %d deep; flatten them", MAX_LOOP_DEPTH);
    Action *action = append(sequence);
    Loop *loop = NEW(scope->arena, Loop, 1, scope->error);
    Cursor cursor = statement_cursor(statement, scope->error);
    TRY(action && loop && parse_count(scope, &cursor, 1, MAX_ROWS, &loop->count) &&
        cursor_end(&cursor));
    for (int k = 0; k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, scope->error);
        TRY(read_until(scope, &cursor, &loop->until));
    }
    loop->number = ++scope->test->loop_count;
    action->loop = loop;
    sequence->level[++sequence->depth] = (Level){&loop->body, action, statement};
    sequence->above = NULL;
    return true;
}

static bool close_loop(Sequence *sequence, const Statement *statement) {
    const Cursor cursor = statement_cursor(statement, sequence->scope->error);
    const Level *level = &sequence->level[sequence->depth];
    if (sequence->depth == 0)
        return FAIL_AT(cursor.error, &statement->line->place,
                       "this `end` closes no `repeat`; other blocks need none, so remove it");
    if (!level->owner->loop->first)
        return FAIL_AT(cursor.error, &level->opened_by->line->place,
                       "this loop holds no stage; add one, or remove the loop");
    sequence->above = level->owner;
    sequence->depth--;
    return cursor_end(&cursor);
}

static bool add_check(Sequence *sequence, const Statement *statement) {
    Scope *scope = sequence->scope;
    Action *action = append(sequence);
    Check *check = NEW(scope->arena, Check, 1, scope->error);
    TRY(action && check && read_check(scope, statement, sequence->above, check));
    action->check = *sequence->check_tail = check;
    sequence->check_tail = &check->next;
    return true;
}

static bool add(Sequence *sequence, const Statement *statement) {
    switch (statement->kind) {
    case STATEMENT_STAGE:
        return add_stage(sequence, statement);
    case STATEMENT_REPEAT:
        return open_loop(sequence, statement);
    case STATEMENT_END:
        return close_loop(sequence, statement);
    case STATEMENT_CHECK:
        return add_check(sequence, statement);
    default:
        return sequence->depth == 0 || statement->kind == STATEMENT_LET ||
               FAIL_AT(sequence->scope->error, &statement->line->place,
                       "this cannot be repeated; move it out of the loop, or close the loop with "
                       "`end` first");
    }
}

bool read_actions(Scope *scope) {
    Test *test = scope->test;
    Sequence sequence = {
        .scope = scope, .level = {{.tail = &test->actions}}, .check_tail = &test->checks};
    for (int part = 0; part < 2; part++) {
        for (const Statement *s = scope->span[part].begin; s < scope->span[part].end; s++)
            TRY(add(&sequence, s));
        if (sequence.depth > 0)
            return FAIL_AT(scope->error, &sequence.level[sequence.depth].opened_by->line->place,
                           "this `repeat` has no `end`; add one after its last stage");
    }
    return test->main_stage || FAIL_AT(scope->error, &test->place,
                                       "there is no stage, so nothing would be loaded; add one "
                                       "such as `stage triaxial drained`");
}
