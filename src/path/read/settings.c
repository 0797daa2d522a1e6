#include "path/read/settings.h"

static bool collect_line(const Scope *scope, Cursor *cursor, const char *const *names,
                         const Line **line) {
    const int setting = word_index(names, cursor->token->text);
    if (setting < 0) {
        const NearName near = near_among(cursor->token->text, names);
        (void)FAIL(cursor->error, "`%s` is no setting of this block, which takes ", near.typed);
        append_words(cursor->error, names);
        near_append(&near, cursor->error);
        return REJECTED(cursor);
    }
    TRY(scope_claim(scope, cursor, &line[setting]));
    cursor->token++;
    return cursor_expect(cursor, "=", "name = value");
}

bool collect_block(const Scope *scope, const Statement *block, const char *const *names,
                   const Line **line) {
    for (int k = 0; k < block->body_count; k++) {
        Cursor cursor = body_cursor(block, k, scope->error);
        TRY(collect_line(scope, &cursor, names, line));
    }
    return true;
}

bool collect_settings(const Scope *scope, StatementKind kind, const char *const *names,
                      const Line **line) {
    for (const Statement *s = NULL; (s = scope_next(scope, s, kind));) {
        Cursor cursor = statement_cursor(s, scope->error);
        TRY(cursor_end(&cursor));
        TRY(collect_block(scope, s, names, line));
    }
    return true;
}
