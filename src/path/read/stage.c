#include "path/read/stage.h"

#include "path/read/compare.h"
#include "path/read/condition.h"
#include "path/read/until.h"
#include "path/terms/kinds.h"

enum { DEFAULT_STEPS = 100 };

typedef struct {
    Loads loads;
    const Line *steps, *duration, *compare, *ignore;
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

static bool claim_time(const Scope *scope, const Cursor *at, Body *body) {
    if (body->duration && !token_is(body->duration->token, at->token->text))
        return REJECT(at, "`%s` on line %d already gives the time of this stage; keep one",
                      body->duration->token->text, body->duration->place.line);
    return scope_claim(scope, at, &body->duration);
}

/* A bare number or a percentage is per second. */
static bool read_rate(Scope *scope, Body *body, Stage *stage) {
    Cursor cursor = value_cursor(body->duration, scope->error);
    Term rate;
    TRY(parse_term(scope, &cursor, CONSTANT_ONLY, &rate) && cursor_end(&cursor) &&
        check_percent(&rate));
    if (stage->has_function || stage->holds)
        return REJECT(&rate.at, "`rate` is that of a ramp, and this stage has %s; give `duration`",
                      stage->holds ? "none" : "a function of time");
    if (column_is_raw(rate.column))
        return REJECT(&rate.at,
                      "this is in %s, which is not read as a rate; multiply it by its unit, as in "
                      "`* 1 %%/min`",
                      rate.column->unit_text);
    const Term field = {.dimension.bare = true, .at = rate.at},
               *lead = stage->driven < LOAD_TEMPERATURE ? &body->loads.left[stage->driven] : &field;
    Term amount = rate;
    amount.dimension.time +=
        !rate.dimension.bare && !(rate.dimension.percent && rate.dimension.time == 0);
    amount.dimension.bare |= dimension_is_plain(&amount.dimension) && rate.dimension.percents == 0;
    if (!amount.dimension.bare && !dimension_same(&amount.dimension, &lead->dimension))
        return REJECT(&rate.at, "this is no rate of what the stage drives; write it as in `1 %% / "
                                "1 h` or `10 kPa / 1 min`, and divide a speed by the height");
    body->loads.varies |= rate.varies;
    return terms_agree(scope, lead, &amount) &&
           term_bind(scope, &rate, (Formula){.rule = RULE_RATE, .real = &stage->rate});
}

static bool read_least_reversal(Scope *scope, Body *body, Stage *stage) {
    Cursor cursor = cursor_on(body->ignore, scope->error);
    const char *example = "ignore reversals below 0.01 %";
    cursor.token++;
    Term size;
    TRY(cursor_expect(&cursor, "reversals", example) && cursor_expect(&cursor, "below", example) &&
        parse_term(scope, &cursor, CONSTANT_ONLY, &size) && cursor_end(&cursor));
    if (!stage->replays || stage->driven < 0 || stage->driven >= LOAD_TEMPERATURE ||
        !stage->given[stage->driven].by_row)
        return REJECT(
            &size.at,
            "this needs a stress or a strain that a column of the data drives; remove the line");
    body->loads.varies |= size.varies;
    return terms_agree(scope, &body->loads.left[stage->driven], &size) &&
           term_bind(scope, &size,
                     (Formula){.rule = RULE_POSITIVE,
                               .name = "the size of a reversal",
                               .real = &stage->least_reversal});
}

static bool read_time(Scope *scope, Cursor *cursor, Body *body, Stage *stage) {
    const bool by_row = token_is(cursor->token, "time");
    TRY(claim_time(scope, cursor, body));
    cursor->token++;
    Term time;
    TRY(cursor_expect(cursor, "=", "duration = 10 min") &&
        parse_term(scope, cursor, by_row ? WITH_COLUMNS : CONSTANT_ONLY, &time));
    TRY(term_as(scope, &time, KIND_TIME) && cursor_end(cursor));
    if (!by_row)
        return term_bind(scope, &time, (Formula){.rule = RULE_DURATION, .real = &stage->duration});
    stage->time = term_written(&time);
    body->loads.varies |= time.varies;
    return time.has_column ||
           REJECT(&time.at, "`time` takes a column of the data; otherwise give `duration`");
}

static bool read_line(Scope *scope, Cursor *cursor, Body *body, Stage *stage) {
    if (token_is(cursor->token, "until"))
        return read_until(scope, cursor, stage, &stage->until);
    if (compares_single(cursor->token))
        return read_single(scope, *cursor);
    if (token_is(cursor->token, "compare")) {
        body->compare = cursor->line;
        return true;
    }
    if (token_is(cursor->token, "ignore") && token_is(cursor->token + 1, "reversals"))
        return scope_claim(scope, cursor, &body->ignore);
    if (token_is(cursor->token, "rate") && token_is(cursor->token + 1, "="))
        return claim_time(scope, cursor, body);
    if (token_is(cursor->token, "duration") || token_is(cursor->token, "time"))
        return read_time(scope, cursor, body, stage);
    if (token_is(cursor->token, "steps")) {
        TRY(scope_claim(scope, cursor, &body->steps));
        cursor->token++;
        return cursor_expect(cursor, "=", "steps = 100") &&
               parse_count(scope, cursor, 1, MAX_ROWS, &stage->steps) && cursor_end(cursor);
    }
    return read_load(scope, cursor, &body->loads, stage);
}

/* The first load that plainly moves. A ramp to zero can have a rate too. */
static int leading_load(const Stage *stage, bool has_rate) {
    int lead = stage->given_count > 0 ? 0 : -1;
    for (int i = MAX_LOADS - 1; i >= 0; i--)
        lead =
            stage_condition(stage, i) && !stage_condition(stage, i)->held && (has_rate || lead < 0)
                ? i
                : lead;
    for (int i = MAX_LOADS - 1; i >= 0; i--)
        lead = stage_condition(stage, i) && stage_condition(stage, i)->moves ? i : lead;
    return lead;
}

static void note_loads(Stage *stage, bool has_rate) {
    bool by_row = false;
    stage->holds = true;
    for (int i = 0; i < MAX_LOADS; i++) {
        const Condition *condition = stage_condition(stage, i);
        by_row |= condition && condition->by_row;
        stage->has_function |= condition && condition->by_time;
        stage->holds &= !condition || condition->held;
    }
    stage->driven = leading_load(stage, has_rate);
    stage->driven_text = stage->driven >= 0 ? stage_condition(stage, stage->driven)->text : NULL;
    stage->ramps_by_time = !by_row && stage->time.code.length > 0;
    stage->replays = by_row || stage->ramps_by_time;
}

static bool check_replay(const Body *body, const Stage *stage, bool in_loop, Error *error) {
    if (body->compare && !stage->replays)
        return FAIL_AT(error, &body->compare->place,
                       "this needs the stage to follow the data row by row; drive it with a "
                       "column, as in `eps_a = column \"strain\"` or `time = column \"t\"`");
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
    Body body = {.steps = NULL};
    for (int k = 0; k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, scope->error);
        TRY(read_line(scope, &cursor, &body, stage));
    }
    stage->given_count = body.loads.count;
    stage->given = arena_copy(scope->arena, body.loads.given,
                              (size_t)body.loads.count * sizeof *body.loads.given, scope->error);
    TRY(stage->given);
    const bool has_rate = body.duration && token_is(body.duration->token, "rate");
    stage->is_timed = body.duration != NULL;
    note_loads(stage, has_rate);
    TRY(check_replay(&body, stage, in_loop, scope->error));
    TRY(!has_rate || read_rate(scope, &body, stage));
    TRY(!body.ignore || read_least_reversal(scope, &body, stage));
    for (int k = 0; body.compare && k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, scope->error);
        TRY(compares_single(cursor.token) || !cursor_accept(&cursor, "compare") ||
            read_compare(scope, &cursor, stage, &body.loads.varies));
    }
    body.loads.varies |= is_undrained(stage->kind) && scope->water_varies;
    return scope_bind(scope, (Binding){.kind = BIND_STAGE, .stage = stage},
                      body.loads.varies || (stage->replays && scope->data_varies));
}
