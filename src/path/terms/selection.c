/* `data "file" where ...`: the table of a test, and which of its rows count. */
#include "path/builder.h"

static bool keep_where(Builder *builder, Cursor *cursor, int *row) {
    Selection *selection = &builder->selection;
    Term left, right;
    Relation relation;
    TRY(parse_term(builder, cursor, WITH_COLUMNS, &left) && parse_relation(cursor, &relation));
    TRY(parse_term(builder, cursor, WITH_COLUMNS, &right) && terms_agree(builder, &left, &right));
    if (!left.has_column && !right.has_column)
        return REJECT(&left.at, "`where` must test a column, as in `where column \"Stage\" = 5`");
    if (left.column && (right.dimension.percent || dimension_kind(&right.dimension) != KIND_NUMBER))
        TRY(term_as(builder, &left,
                    right.dimension.percent ? KIND_STRAIN : dimension_kind(&right.dimension)));
    if (left.dimension.percent && term_is_constant(&right))
        TRY(check_plausible_strain(&right, term_value(&right)));
    int kept = 0;
    for (int i = 0; i < selection->count; i++) {
        double a, b;
        if (!expression_in_row(&left.code, selection->table, row[i], &a, cursor->error) ||
            !expression_in_row(&right.code, selection->table, row[i], &b, cursor->error))
            return REJECTED(&left.at);
        if (relation_holds(relation, a, b))
            row[kept++] = row[i];
    }
    selection->count = kept;
    return kept > 0 ||
           REJECT(&left.at, "no row of %s meets this condition; loosen it", selection->table->file);
}

static bool read_where(Builder *builder, Cursor *cursor, int *row) {
    if (cursor_accept(cursor, "where")) {
        do
            TRY(keep_where(builder, cursor, row));
        while (cursor_accept(cursor, "and"));
    }
    return cursor_end(cursor);
}

/* The test's own file comes before a shared one. */
static bool open_table(Builder *builder, const Line **named_on) {
    const TestSource *origin = builder->origin;
    *named_on = origin->data_file ? origin->line : NULL;
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_DATA));) {
        const Cursor cursor = statement_cursor(s, builder->error);
        if (token_is(cursor.token, "where"))
            continue;
        if (cursor.token->kind != TOKEN_STRING)
            return REJECT(&cursor,
                          "expected a file name in double quotes, as in `data \"test1.csv\"`");
        if (*named_on &&
            (origin->data_file || is_own(builder, *named_on) == is_own(builder, s->line)))
            return REJECT(&cursor,
                          "the data file is already named on line %d; use one `test` for each file",
                          (*named_on)->place.line);
        *named_on = s->line;
    }
    if (!*named_on)
        return true;
    const Cursor at = {*named_on, (*named_on)->token + 1, builder->error};
    const Table **table = &builder->selection.table;
    return (origin->data_file
                ? source_table(builder->source, NULL, origin->data_file, table, builder->error)
                : source_table(builder->source, *named_on, at.token->text, table,
                               builder->error)) ||
           REJECTED(&at);
}

bool select_data(Builder *builder, const Cursor *needed_by) {
    Selection *selection = &builder->selection;
    if (selection->table)
        return true;
    const Line *named_on;
    TRY(open_table(builder, &named_on));
    if (!selection->table)
        return REJECT(
            needed_by,
            "there is no data file to take a column from; add `data \"file\"`, or use `test each`");
    int *row = NEW(builder->arena, int, selection->table->rows, builder->error);
    TRY(row);
    for (int i = 0; i < selection->table->rows; i++)
        row[i] = i;
    *selection = (Selection){selection->table, row, selection->table->rows, true};
    if (builder->origin->data_file)
        TRY(read_where(builder,
                       &(Cursor){builder->origin->line, builder->origin->where, builder->error},
                       row));
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_DATA));) {
        Cursor cursor = statement_cursor(s, builder->error);
        const bool names_file = cursor.token->kind == TOKEN_STRING;
        cursor.token += names_file;
        TRY((names_file && s->line != named_on) || read_where(builder, &cursor, row));
    }
    selection->selecting = false;
    builder->test->table = selection->table;
    builder->test->selected_rows = selection->count;
    return true;
}

bool check_data(Builder *builder) {
    const Line *line = builder->origin->data_file ? builder->origin->line : NULL;
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_DATA));)
        line = is_own(builder, s->line) || !builder->origin->line ? s->line : line;
    if (!line || builder->selection.table)
        return true;
    const Cursor at = cursor_on(line, builder->error);
    TRY(select_data(builder, &at));
    return REJECT(&at, "no column of this data is used; drive a stage with one, as in `eps_a = "
                       "column \"strain\"`");
}
