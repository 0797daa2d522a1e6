#include "path/syntax/tables.h"

#include "core/text.h"

const Table *source_table(Source *source, const char *file, Cursor *cursor) {
    static const char *const PARTS[] = {"sheet", "group", "table", NULL};
    const Cursor at = {cursor->line, cursor->token - 1, cursor->error};
    const Token *value = cursor->token + 1;
    TablePart part = {.kind = (PartKind)(cursor->token->kind == TOKEN_NAME
                                             ? 1 + word_index(PARTS, cursor->token->text)
                                             : 0)};
    if (part.kind != PART_ANY && value->kind == TOKEN_STRING && part.kind != PART_TABLE)
        part.name = value->text;
    else if (part.kind != PART_ANY && value->kind == TOKEN_NUMBER && value->number >= 1 &&
             value->number < 1e6 && value->number == floor(value->number))
        part.number = (int)value->number;
    else if (part.kind != PART_ANY) {
        (void)REJECT(cursor, "write it as in `sheet \"Test 1\"`, `group \"CONS\"` or `table 2`");
        return NULL;
    }
    cursor->token += part.kind == PART_ANY ? 0 : 2;
    const Table *table = plan_table(source->plan, file, part, cursor->error);
    if (!table)
        (void)REJECTED(&at);
    return table;
}

bool parse_column_name(Cursor *cursor, const Table *table, int *index) {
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
