/* A column of the data, in an expression. */
#include "path/terms/kinds.h"
#include "path/terms/names.h"
#include "path/terms/parser.h"
#include "path/terms/selection.h"

static bool find_column(Parser *parser, int *index) {
    Cursor *cursor = parser->cursor;
    const Table *table = parser->scope->test->data->table;
    const Token *token = cursor->token;
    if (token->kind == TOKEN_STRING && !table_find(table, token->text, index, cursor->error))
        return REJECTED(cursor);
    if (token->kind != TOKEN_STRING) {
        if (token->kind != TOKEN_NUMBER || token->number < 1 || token->number > table->width ||
            token->number != floor(token->number))
            return REJECT(cursor, "`column` takes a name in quotes, or a number from 1 to %d",
                          table->width);
        *index = (int)token->number - 1;
    }
    cursor->token++;
    return true;
}

/* `in` may also begin the bounds of a fit. */
static bool parse_column_unit(Scope *scope, Cursor *cursor, const Unit **unit, bool *stated) {
    const Token *next = cursor->token + 1;
    *stated = token_is(cursor->token, "in") && !token_is(cursor->line->token + 2, "fit");
    if (token_is(cursor->token, "in") && next->kind != TOKEN_END)
        *stated |= (unit_find(next->text) &&
                    !(unit_find_raw(next->text) && find_name(scope, next->text, cursor->line))) ||
                   (token_is(next, "1") && !token_is(next + 1, ".."));
    if (!*stated)
        return true;
    cursor->token++;
    *unit = unit_find_in_table(cursor->token->text);
    *unit = *unit ? *unit : unit_find_raw(cursor->token->text);
    if (!*unit)
        return REJECT(cursor, "`in` takes a unit such as kPa or %%, or 1 for a plain number");
    *unit = token_is(cursor->token++, "1") ? NULL : *unit;
    return true;
}

static bool first_value(Parser *parser, Term *term, Operation *operation) {
    Scope *scope = parser->scope;
    if (scope->selecting)
        return REJECT(&term->at,
                      "`first` is not known until `where` has chosen the rows; use a number");
    FirstValue *first = NEW(scope->arena, FirstValue, 1, scope->error);
    TRY(first);
    *first = (FirstValue){scope->test->data, operation->index, operation->value,
                          cursor_place(&term->at), 0};
    TRY(scope_bind(scope, (Binding){.kind = BIND_FIRST_VALUE, .first = first}, scope->data_varies));
    *operation =
        (Operation){scope->data_varies ? OP_SLOT : OP_CONSTANT, 0, first->value, &first->value};
    return true;
}

bool parse_column(Parser *parser, bool first, Term *term) {
    parser->scope->not_constant = !first;
    if (!first && !(parser->allowed & WITH_COLUMNS))
        return REJECT(
            &term->at,
            "a whole column can drive a stage, or be compared; for one value write `first column`");
    Operation operation = {.code = OP_COLUMN, .value = 1};
    TRY(select_data(parser->scope, &term->at) && find_column(parser, &operation.index));
    const Column *column = &parser->scope->test->data->table->column[operation.index];
    const Unit *unit =
        column->unit || !parser->raw ? column->unit : unit_find_raw(column->unit_text);
    bool stated;
    TRY(parse_column_unit(parser->scope, parser->cursor, &unit, &stated));
    term->column = stated || unit != column->unit ? NULL : column;
    term->dimension = unit ? dimension_of(unit->kind) : (Dimension){.bare = true};
    term->has_column = !first;
    if (unit) {
        TRY(term->dimension.stress == 0 || note_stress(parser->scope, &term->at, false));
        term->dimension.percent = unit->kind == KIND_STRAIN && unit->size != 1;
        operation.value = unit_factor(parser->scope, unit);
    }
    return (!first || first_value(parser, term, &operation)) &&
           parser_push(parser, term, operation);
}
