/* The lines of a `stage`. */
#include "path/builder.h"

enum { DEFAULT_STEPS = 100, MAX_UNTILS = 64 };

typedef struct {
    Condition given[7]; /* a seventh, to be refused by name */
    int count;
    const Line *steps, *duration, *compare;
    Term time;
} Body;

static bool agree(Builder *builder, const Term *left, const Term *right) {
    const Kind kind = term_kind(builder, left);
    if ((right->column || (!left->dimension.bare && !left->dimension.loose)) && kind != KIND_NUMBER)
        TRY(term_as(builder, right, kind));
    TRY(terms_agree(builder, left, right));
    const bool is_strain =
        kind == KIND_STRAIN && left->code.length <= 2 && !expression_uses(&left->code, Q_EPSP_EQ);
    return !is_strain || !term_is_constant(right) ||
           check_plausible_strain(right, term_value(right));
}

bool read_until(Builder *builder, Cursor *cursor, Until **list) {
    Until until = {.text = cursor_rest(cursor, builder->arena),
                   .index = builder->test->until_count++};
    Term left, right;
    cursor->token++;
    TRY(until.text && parse_term(builder, cursor, WITH_QUANTITIES, &left));
    const Cursor at = *cursor;
    TRY(parse_relation(cursor, &until.relation) &&
        parse_term(builder, cursor, WITH_QUANTITIES, &right));
    TRY(agree(builder, &left, &right) && cursor_end(cursor));
    if (until.relation == RELATION_EQUAL)
        return REJECT(&at,
                      "`until` must know from which side the value is reached; write >= or <=");
    if (!left.has_quantity && !right.has_quantity)
        return REJECT(&left.at, "`until` must test a quantity, as in `until q >= 80`");
    until.bends = expression_bends(&left.code) || expression_bends(&right.code);
    until.left = left.code;
    until.right = right.code;
    until.kind = term_kind(builder, left.has_quantity ? &left : &right);
    static const Quantity COUNTERS[] = {Q_STEP, Q_STAGE, Q_ITERATIONS};
    for (int i = 0; i < COUNT(COUNTERS); i++)
        until.counts |=
            expression_uses(&left.code, COUNTERS[i]) || expression_uses(&right.code, COUNTERS[i]);
    for (int n = 1; *list; list = &(*list)->next)
        if (++n > MAX_UNTILS)
            return REJECT(&left.at, "there are more than %d `until` lines here; remove some",
                          MAX_UNTILS);
    *list = arena_copy(builder->arena, &until, sizeof until, builder->error);
    return *list != NULL;
}

static bool read_condition(Builder *builder, Cursor *cursor, Condition *condition) {
    static const char *const WORDS[] = {"steps", "duration", "until", "compare", NULL};
    const NearName near = near_among(cursor->token->text, WORDS);
    if (near.best && !find_name(builder, near.typed, cursor->line) &&
        (token_is(cursor->token, "step") || test_quantity(builder->test, near.typed) < 0))
        return REJECT(cursor, "a stage has no `%s`; did you mean `%s`?", near.typed, near.best);
    TRY(parse_term(builder, cursor, WITH_QUANTITIES, &condition->left));
    if (!condition->left.has_quantity ||
        !expression_linear(&condition->left.code, &condition->form, &condition->constant))
        return REJECT(&condition->left.at,
                      "only what is linear in the stress and strain components can be driven; "
                      "drive one of those, and stop on this with `until`");
    if (!form_has_stress(&condition->form) && !form_has_strain(&condition->form))
        return REJECT(&condition->left.at, "the terms of this condition cancel; correct it");
    if (token_is(cursor->token, "-="))
        return REJECT(cursor, "there is no `-=`; write `+=` with a negative value");
    condition->relative = cursor_accept(cursor, "+=");
    TRY(condition->relative || cursor_expect(cursor, "=", "eps_a += 5 %"));
    TRY(parse_term(builder, cursor, WITH_COLUMNS, &condition->right) && cursor_end(cursor));
    return agree(builder, &condition->left, &condition->right);
}

static bool read_time(Builder *builder, Cursor *cursor, Body *body, Stage *stage) {
    const bool by_row = token_is(cursor->token, "time");
    TRY(builder_claim(builder, cursor, &body->duration));
    cursor->token++;
    TRY(cursor_expect(cursor, "=", "duration = 10 min") &&
        parse_term(builder, cursor, by_row ? WITH_COLUMNS : CONSTANT_ONLY, &body->time));
    TRY(term_as(builder, &body->time, KIND_TIME) && cursor_end(cursor));
    if (by_row)
        return body->time.has_column ||
               REJECT(&body->time.at,
                      "`time` takes a column of the data; otherwise give `duration`");
    stage->duration = term_value(&body->time);
    return (stage->duration > 0 && stage->duration < 1e100) ||
           REJECT(&body->time.at, "the duration must be positive, and below 1e100 s");
}

static bool read_line(Builder *builder, Cursor *cursor, Body *body, Stage *stage) {
    if (token_is(cursor->token, "until"))
        return read_until(builder, cursor, &stage->until);
    if (token_is(cursor->token, "compare")) {
        body->compare = cursor->line;
        return true;
    }
    if (token_is(cursor->token, "duration") || token_is(cursor->token, "time"))
        return read_time(builder, cursor, body, stage);
    if (token_is(cursor->token, "steps")) {
        TRY(builder_claim(builder, cursor, &body->steps));
        cursor->token++;
        return cursor_expect(cursor, "=", "steps = 100") &&
               parse_count(builder, cursor, 1, MAX_ROWS, &stage->steps) && cursor_end(cursor);
    }
    if (body->count == COUNT(body->given))
        return true;
    Condition *condition = &body->given[body->count++];
    TRY(read_condition(builder, cursor, condition));
    stage->replays |= condition->right.has_column;
    return true;
}

static bool check_replay(const Body *body, const Stage *stage, bool in_loop, Error *error) {
    const Line *by_row = body->time.has_column ? body->duration : body->compare;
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

static bool name_driven(Builder *builder, const Body *body, Stage *stage) {
    if (body->count == 0)
        return true;
    const Cursor *at = &body->given[stage->driven].left.at;
    const char *text = at->line->place.text + at->token->offset;
    size_t length = strcspn(text, "=");
    while (length > 0 && strchr(" \t+", text[length - 1]))
        length--;
    stage->driven_text = arena_text(builder->arena, text, length, builder->error);
    return stage->driven_text != NULL;
}

bool read_stage(Builder *builder, const Statement *statement, bool in_loop, Stage *stage) {
    Cursor cursor = statement_cursor(statement, builder->error);
    *stage = (Stage){.steps = DEFAULT_STEPS, .duration = 1, .place = statement->line->place};
    TRY(parse_stage_kind(&cursor, &stage->kind));
    Body body = {.count = 0};
    for (int k = 0; k < statement->body_count; k++) {
        cursor = body_cursor(statement, k, builder->error);
        TRY(read_line(builder, &cursor, &body, stage));
    }
    TRY(arrange_conditions(statement, body.given, body.count, stage, builder->error));
    TRY(check_replay(&body, stage, in_loop, builder->error) && name_driven(builder, &body, stage));
    for (int i = 0; i < 6; i++) {
        const Condition *condition = &body.given[i];
        stage->load[i] = (Load){.relative = i >= body.count || condition->relative};
        if (i < body.count && !condition->right.has_column)
            stage->load[i].value =
                term_value(&condition->right) - (condition->relative ? 0 : condition->constant);
    }
    return !stage->replays || read_replay(builder, statement, body.given, body.count,
                                          body.time.has_column ? &body.time : NULL, stage);
}
