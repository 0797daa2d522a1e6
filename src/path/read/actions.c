/* The sequence of stages, loops and checks. */
#include "path/builder.h"

/* A list of actions being filled: the test's, or an open loop's. */
typedef struct {
    Action **tail;
    Action *owner;
    const Statement *opened_by;
    double repeats; /* how often an action here runs */
    bool has_stage;
} Level;

typedef struct {
    Builder *builder;
    Level level[MAX_LOOP_DEPTH + 1];
    int depth;
    const Action *above; /* the last stage, or the last loop once it is closed */
} Sequence;

static Action *append(Sequence *sequence) {
    Level *level = &sequence->level[sequence->depth];
    Action *action = NEW(sequence->builder->arena, Action, 1, sequence->builder->error);
    if (action) {
        *level->tail = action;
        level->tail = &action->next;
    }
    return action;
}

static bool add_stage(Sequence *sequence, const Statement *statement) {
    Builder *builder = sequence->builder;
    Test *test = builder->test;

    Action *action = append(sequence);
    Stage *stage = NEW(builder->arena, Stage, 1, builder->error);
    TRY(action && stage && read_stage(builder, statement, sequence->depth > 0, stage));
    const double rows = sequence->level[sequence->depth].repeats * (double)stage->steps;
    if ((double)builder->rows + rows > MAX_ROWS)
        return FAIL_AT(builder->error, &stage->place,
                       "with this stage the file has %.3g steps, above the limit of %d; lower "
                       "`steps` or the `repeat` counts",
                       (double)builder->rows + rows, MAX_ROWS);
    builder->rows += (long)rows;
    test->rows += (long)rows;
    for (int i = 1; i <= sequence->depth; i++) {
        if (!sequence->level[i].has_stage)
            sequence->level[i].owner->loop->gauge = stage->gauge;
        sequence->level[i].has_stage = true;
    }
    if (!test->main_stage || stage->kind != STAGE_ISOTROPIC)
        test->main_stage = stage;
    action->stage = stage;
    sequence->above = action;
    return true;
}

static bool open_loop(Sequence *sequence, const Statement *statement) {
    Builder *builder = sequence->builder;
    if (sequence->depth == MAX_LOOP_DEPTH)
        return FAIL_AT(builder->error, &statement->line->place,
                       "loops are nested more than %d deep; flatten them", MAX_LOOP_DEPTH);
    Action *action = append(sequence);
    Loop *loop = NEW(builder->arena, Loop, 1, builder->error);
    Cursor cursor = statement_cursor(statement, builder->error);
    TRY(action && loop && parse_count(builder, &cursor, 1, MAX_ROWS, &loop->count) &&
        cursor_end(&cursor));
    for (int k = 0; k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, builder->error);
        TRY(read_until(builder, &cursor, &loop->until));
    }
    loop->number = ++builder->test->loop_count;
    action->loop = loop;
    const double repeats = sequence->level[sequence->depth].repeats * (double)loop->count;
    sequence->level[++sequence->depth] = (Level){&loop->body, action, statement, repeats, false};
    sequence->above = NULL;
    return true;
}

static bool close_loop(Sequence *sequence, const Statement *statement) {
    const Cursor cursor = statement_cursor(statement, sequence->builder->error);
    const Level *level = &sequence->level[sequence->depth];
    if (sequence->depth == 0)
        return FAIL_AT(cursor.error, &statement->line->place,
                       "this `end` closes no `repeat`; other blocks need none, so remove it");
    if (!level->has_stage)
        return FAIL_AT(cursor.error, &level->opened_by->line->place,
                       "this loop holds no stage; add one, or remove the loop");
    sequence->above = level->owner;
    sequence->depth--;
    return cursor_end(&cursor);
}

static bool add(Sequence *sequence, const Statement *statement) {
    Action *action = NULL;
    switch (statement->kind) {
    case STATEMENT_STAGE:
        return add_stage(sequence, statement);
    case STATEMENT_REPEAT:
        return open_loop(sequence, statement);
    case STATEMENT_END:
        return close_loop(sequence, statement);
    case STATEMENT_CHECK:
        action = append(sequence);
        return action && read_check(sequence->builder, statement, sequence->above, &action->check);
    default:
        return sequence->depth == 0 || statement->kind == STATEMENT_LET ||
               FAIL_AT(sequence->builder->error, &statement->line->place,
                       "this cannot be repeated; move it out of the loop, or close the loop with "
                       "`end` first");
    }
}

bool read_actions(Builder *builder) {
    Test *test = builder->test;
    Sequence sequence = {.builder = builder, .level = {{.tail = &test->actions, .repeats = 1}}};
    builder->check_tail = &test->checks;
    builder->comparison_tail = &test->comparisons;
    for (int part = 0; part < 2; part++) {
        for (const Statement *s = builder->span[part].begin; s < builder->span[part].end; s++)
            TRY(add(&sequence, s));
        if (sequence.depth > 0)
            return FAIL_AT(builder->error, &sequence.level[sequence.depth].opened_by->line->place,
                           "this `repeat` has no `end`; add one after its last stage");
    }
    return test->main_stage || FAIL_AT(builder->error, &test->place,
                                       "there is no stage, so nothing would be loaded; add one "
                                       "such as `stage triaxial drained`");
}
