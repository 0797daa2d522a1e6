#include "path/read/actions.h"

#include "path/read/check.h"
#include "path/read/compare.h"
#include "path/read/let.h"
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
    const char *values; /* of the open `for` lines, as text; or NULL */
    int nesting;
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
    if (!test->main_stage || !is_isotropic(stage->kind) || is_isotropic(test->main_stage->kind))
        test->main_stage = stage;
    action->stage = stage;
    test->has_history |= stage_has_history(test, stage);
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
        TRY(read_until(scope, &cursor, NULL, &loop->until));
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
        return FAIL_AT(
            cursor.error, &statement->line->place,
            "this `end` closes no `repeat` or `for`; other blocks need none, so remove it");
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
    if (sequence->values)
        TRY(check->text = arena_printf(scope->arena, scope->error, "%s, for %s", check->text,
                                       sequence->values));
    action->check = *sequence->check_tail = check;
    sequence->check_tail = &check->next;
    return true;
}

static bool add_zero(Sequence *sequence, const Statement *statement) {
    Cursor cursor = statement_cursor(statement, sequence->scope->error);
    Action *action = append(sequence);
    TRY(action && cursor_expect(&cursor, "strain", "zero strain") && cursor_end(&cursor));
    sequence->scope->test->zero_count++;
    return action->zeroes = true;
}

static bool add_other(Sequence *sequence, const Statement *statement) {
    Scope *scope = sequence->scope;
    if (statement->kind == STATEMENT_LET)
        return !statement->in_for || read_let(scope, statement);
    scope->test->held_out |= statement->kind == STATEMENT_HELD_OUT;
    if (statement->kind == STATEMENT_SINGLE)
        return read_single(scope, cursor_on(statement->line, scope->error));
    if (statement->kind == STATEMENT_ZERO && sequence->depth == 0)
        return add_zero(sequence, statement);
    return (sequence->depth == 0 && !statement->in_for) ||
           FAIL_AT(scope->error, &statement->line->place,
                   "this cannot be repeated; move it out of the loop, or close the loop with `end` "
                   "first");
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
        return add_other(sequence, statement);
    }
}

static bool add_span(Sequence *sequence, Span span);

/* The body of a `for`, with the name at `variable` set to the value at the cursor. */
static bool add_body(Sequence *sequence, const Cursor *variable, Cursor *cursor, Span body) {
    Scope *scope = sequence->scope;
    Name *names = scope->names;
    const int name_count = scope->name_count;
    const char *outer = sequence->values;
    Term term;
    TRY(parse_term(scope, cursor, CONSTANT_ONLY, &term) &&
        define_name(scope, variable, &term, NULL));
    sequence->values = arena_printf(scope->arena, scope->error, "%s%s%s = %.*s", outer ? outer : "",
                                    outer ? ", " : "", variable->token->text,
                                    cursor->token[-1].end - term.at.token->offset,
                                    cursor->line->place.text + term.at.token->offset);
    TRY(sequence->values && add_span(sequence, body) && check_formulas(scope, names));
    sequence->values = outer;
    scope->names = names;
    scope->name_count = name_count;
    return true;
}

static bool unroll(Sequence *sequence, const Statement *opener, const Statement *end) {
    Source *source = sequence->scope->source;
    Cursor cursor = statement_cursor(opener, sequence->scope->error);
    const Cursor variable = cursor, after_end = statement_cursor(end, cursor.error);
    cursor.token += cursor.token->kind != TOKEN_END;
    TRY(cursor_expect(&cursor, "in", "for load in 100, 200, 400") && cursor_end(&after_end));
    if (++sequence->nesting > MAX_LOOP_DEPTH)
        return REJECT(&variable, "loops are nested more than %d deep; flatten them",
                      MAX_LOOP_DEPTH);
    do {
        source->unrolled += end->line - opener->line;
        if (source->unrolled > MAX_LINES)
            return REJECT(
                &variable,
                "the `for` loops come to more than %d lines; use `repeat`, or replay a table",
                MAX_LINES);
        TRY(add_body(sequence, &variable, &cursor, (Span){opener + 1, end}));
    } while (cursor_accept(&cursor, ","));
    sequence->nesting--;
    return cursor_end(&cursor);
}

static bool add_span(Sequence *sequence, Span span) {
    for (const Statement *s = span.begin; s < span.end; s++) {
        const Statement *end = s->kind == STATEMENT_FOR ? matching_end(s, span.end) : NULL;
        TRY(end ? unroll(sequence, s, end) : add(sequence, s));
        s = end ? end : s;
    }
    return true;
}

bool read_actions(Scope *scope) {
    Test *test = scope->test;
    Sequence sequence = {
        .scope = scope, .level = {{.tail = &test->actions}}, .check_tail = &test->checks};
    for (int part = 0; part < 2; part++) {
        TRY(add_span(&sequence, scope->span[part]));
        if (sequence.depth > 0)
            return FAIL_AT(scope->error, &sequence.level[sequence.depth].opened_by->line->place,
                           "this `repeat` has no `end`; add one after its last stage");
    }
    return test->main_stage || FAIL_AT(scope->error, &test->place,
                                       "there is no stage, so nothing would be loaded; add one "
                                       "such as `stage triaxial drained`");
}
