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

bool collect_settings(const Scope *scope, StatementKind kind, const char *const *names,
                      const Line **line) {
    for (const Statement *s = NULL; (s = scope_next(scope, s, kind));) {
        Cursor cursor = statement_cursor(s, scope->error);
        TRY(cursor_end(&cursor));
        for (int k = 0; k < s->body_count; k++) {
            cursor = body_cursor(s, k, scope->error);
            TRY(collect_line(scope, &cursor, names, line));
        }
    }
    return true;
}
