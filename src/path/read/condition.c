#include "path/read/condition.h"

#include "path/terms/kinds.h"
#include "path/terms/names.h"
#include "path/terms/observable.h"
#include "plan/conditions.h"

static const char *left_text(Arena *arena, const Cursor *at) {
    const char *text = at->line->place.text + at->token->offset;
    size_t length = strcspn(text, "=");
    while (length > 0 && strchr(" \t+", text[length - 1]))
        length--;
    return arena_text(arena, text, length, at->error);
}

static bool read_right(Scope *scope, Cursor *cursor, const Term *left, Loads *loads,
                       Condition *condition) {
    Term right;
    if (token_is(cursor->token, "-="))
        return REJECT(cursor, "there is no `-=`; write `+=` with a negative value");
    condition->relative = cursor_accept(cursor, "+=");
    TRY(condition->relative || cursor_expect(cursor, "=", "eps_a += 5 %"));
    TRY(parse_term(scope, cursor, WITH_COLUMNS | WITH_CLOCK, &right) && cursor_end(cursor));
    if (right.has_column && right.has_quantity)
        return REJECT(&right.at,
                      "a load follows columns or the time, not both; use the column of time");
    condition->right = term_written(&right);
    condition->column = right.column ? right.column->name : NULL;
    condition->by_row = right.has_column;
    condition->by_time = right.has_quantity;
    condition->moves = !term_is_zero(&right);
    condition->held = condition->relative && !condition->moves;
    loads->varies |= left->varies || right.varies;
    return load_agrees(scope, left, &right);
}

/* The temperature, or an external variable of the law. */
static int field_at(Scope *scope, const Cursor *cursor) {
    const Material *material = &scope->test->material;
    const Token *token = cursor->token;
    if (!token_is(token + 1, "=") && !token_is(token + 1, "+=") && !token_is(token + 1, "-="))
        return -1;
    if (token_is(token, "temperature"))
        return 0;
    const int index = parameter_index(&material->law->initial, token->text);
    return index >= 0 && index < material->external_count && quantity_find(token->text) < 0
               ? 1 + index
               : -1;
}

static bool place_external(Scope *scope, const Cursor *at, int index, Stage *stage, int *field) {
    const Material *material = &scope->test->material;
    Externals *externals = &stage->control.externals;
    const int slot = material->first_external + index;
    for (*field = 1; *field <= externals->count; ++*field)
        if (externals->slot[*field - 1] == slot)
            return true;
    if (externals->count == MAX_EXTERNALS)
        return REJECT(at, "a stage drives at most %d external variables besides the temperature",
                      MAX_EXTERNALS);
    externals->slot[externals->count++] = slot;
    const Operation *value =
        arena_copy(scope->arena, &(Operation){.code = OP_QUANTITY, .index = Q_VARIABLE + slot},
                   sizeof *value, scope->error);
    Quantity column;
    return value && derive(scope,
                           &(Derived){{material->law->initial.entry[index].name, KIND_NUMBER},
                                      {{value, 1}, at->line->place}},
                           &column);
}

static bool read_field(Scope *scope, Cursor *cursor, int field, Loads *loads, Stage *stage) {
    const Term left = {.dimension.bare = true, .at = *cursor};
    Condition *condition = NEW(scope->arena, Condition, 1, scope->error);
    TRY(condition && (field == 0 || place_external(scope, cursor, field - 1, stage, &field)) &&
        scope_claim(scope, cursor, &loads->field[field]));
    scope->test->uses[Q_TEMPERATURE] |= field == 0;
    condition->text = cursor->token++->text;
    condition->left.place = cursor_place(&left.at);
    stage->field[field] = condition;
    return read_right(scope, cursor, &left, loads, condition);
}

/* `stage mixed undrained` holds the volume by itself, but the user may say so too. */
static bool is_implied(const Condition *condition, StageKind kind) {
    return kind == STAGE_MIXED_UNDRAINED && condition->held && condition->left.code.length == 1 &&
           expression_uses(&condition->left.code, Q_EPS_V);
}

static bool read_condition(Scope *scope, Cursor *cursor, StageKind kind, Loads *loads) {
    Condition *condition = &loads->given[loads->count];
    static const char *const WORDS[] = {"steps", "duration",    "until", "compare",
                                        "rate",  "temperature", NULL};
    const NearName near = near_among(cursor->token->text, WORDS);
    if (near.best && !find_name(scope, near.typed, cursor->line) &&
        (token_is(cursor->token, "step") || test_quantity(scope->test, near.typed) < 0))
        return REJECT(cursor, "a stage has no `%s`; did you mean `%s`?", near.typed, near.best);
    Term left;
    LinearForm form;
    double constant;
    TRY(parse_term(scope, cursor, WITH_QUANTITIES, &left));
    *condition =
        (Condition){.left = term_written(&left), .text = left_text(scope->arena, &left.at)};
    if (condition_is_total(condition) && kind != STAGE_ISOTROPIC_UNDRAINED)
        return REJECT(
            &left.at,
            "p_total drives `stage isotropic undrained`; elsewhere drive an effective stress");
    TRY(condition->text &&
        (condition_is_total(condition) ||
         condition_linearise(condition, &form, &constant, scope->error)) &&
        read_right(scope, cursor, &left, loads, condition));
    loads->left[loads->count] = left;
    loads->count += !is_implied(condition, kind);
    return true;
}

bool read_load(Scope *scope, Cursor *cursor, Loads *loads, Stage *stage) {
    const int field = field_at(scope, cursor);
    if (field >= 0)
        return read_field(scope, cursor, field, loads, stage);
    return loads->count == COUNT(loads->given) || read_condition(scope, cursor, stage->kind, loads);
}
