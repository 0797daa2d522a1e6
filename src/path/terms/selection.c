#include "path/terms/selection.h"

#include "path/terms/kinds.h"

static bool add_filter(Scope *scope, Keep keep, const Term *left, Relation relation,
                       const Term *right) {
    if (!left->has_column && !right->has_column)
        return REJECT(&left->at, "this must test a column, as in `where column \"Stage\" = 5`");
    Filter *filter = NEW(scope->arena, Filter, 1, scope->error);
    TRY(filter);
    *filter = (Filter){keep,     scope->test->data,       left->code,     right->code,
                       relation, cursor_place(&left->at), {NULL, NULL, 0}};
    scope->data_varies |= left->varies || right->varies;
    scope->test->data = &filter->kept;
    return scope_bind(scope, (Binding){.kind = BIND_FILTER, .filter = filter}, scope->data_varies);
}

static bool keep_rows(Scope *scope, Cursor *cursor, Keep keep) {
    Term left, right;
    Relation relation;
    if (keep == KEEP_UNTIL && cursor_accept(cursor, "peak"))
        return cursor_expect(cursor, "of", "until peak of column \"Force\"") &&
               parse_term(scope, cursor, WITH_COLUMNS, &left) &&
               add_filter(scope, KEEP_TO_PEAK, &left, RELATION_EQUAL, &left);
    TRY(parse_term(scope, cursor, WITH_COLUMNS, &left) && parse_relation(cursor, &relation));
    TRY(parse_term(scope, cursor, WITH_COLUMNS, &right) && terms_agree(scope, &left, &right));
    if (left.column && (right.dimension.percent || dimension_kind(&right.dimension) != KIND_NUMBER))
        TRY(term_as(scope, &left,
                    right.dimension.percent ? KIND_STRAIN : dimension_kind(&right.dimension)));
    if (left.dimension.percent && term_is_constant(&right))
        TRY(check_plausible_strain(scope, &right));
    return add_filter(scope, keep, &left, relation, &right);
}

static bool begins_filter(const Token *token) {
    return token_is(token, "where") || token_is(token, "from") || token_is(token, "until");
}

/* Each acts on what the one before has left. */
static bool read_where(Scope *scope, Cursor *cursor) {
    while (begins_filter(cursor->token)) {
        const Keep keep = token_is(cursor->token, "where")  ? KEEP_WHERE
                          : token_is(cursor->token, "from") ? KEEP_FROM
                                                            : KEEP_UNTIL;
        cursor->token++;
        do
            TRY(keep_rows(scope, cursor, keep));
        while (keep == KEEP_WHERE && cursor_accept(cursor, "and"));
    }
    return cursor_end(cursor);
}

/* The test's own file comes before a shared one. */
static bool open_table(Scope *scope, const Line **named_on) {
    const TestSource *origin = scope->origin;
    *named_on = origin->data_file ? origin->line : NULL;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_DATA));) {
        const Cursor cursor = statement_cursor(s, scope->error);
        if (begins_filter(cursor.token))
            continue;
        if (cursor.token->kind != TOKEN_STRING)
            return REJECT(&cursor,
                          "expected a file name in double quotes, as in `data \"test1.csv\"`");
        if (*named_on && (origin->data_file || is_own(scope, *named_on) == is_own(scope, s->line)))
            return REJECT(&cursor,
                          "the data file is already named on line %d; use one `test` for each file",
                          (*named_on)->place.line);
        *named_on = s->line;
    }
    if (!*named_on)
        return true;
    const Cursor at = {*named_on, (*named_on)->token + 1, scope->error};
    const char *file = origin->data_file
                           ? origin->data_file
                           : source_resolve(scope->source, *named_on, at.token->text, scope->error);
    const Table *table = file ? plan_table(scope->plan, file, scope->error) : NULL;
    if (!table)
        return REJECTED(&at);
    scope->test->data = arena_copy(scope->arena, &(Selection){table, NULL, table->rows},
                                   sizeof(Selection), scope->error);
    return scope->test->data != NULL;
}

bool select_data(Scope *scope, const Cursor *needed_by) {
    if (scope->test->data)
        return true;
    const Line *named_on;
    TRY(open_table(scope, &named_on));
    if (!scope->test->data)
        return REJECT(
            needed_by,
            "there is no data file to take a column from; add `data \"file\"`, or use `test each`");
    scope->selecting = true;
    if (scope->origin->data_file)
        TRY(read_where(scope, &(Cursor){scope->origin->line, scope->origin->where, scope->error}));
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_DATA));) {
        Cursor cursor = statement_cursor(s, scope->error);
        const bool names_file = cursor.token->kind == TOKEN_STRING;
        cursor.token += names_file;
        TRY((names_file && s->line != named_on) || read_where(scope, &cursor));
    }
    scope->selecting = false;
    return true;
}

bool check_data(Scope *scope) {
    const Line *line = scope->origin->data_file ? scope->origin->line : NULL;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_DATA));)
        line = is_own(scope, s->line) || !scope->origin->line ? s->line : line;
    if (!line || scope->test->data)
        return true;
    const Cursor at = cursor_on(line, scope->error);
    TRY(select_data(scope, &at));
    return REJECT(&at, "no column of this data is used; drive a stage with one, as in `eps_a = "
                       "column \"strain\"`");
}
