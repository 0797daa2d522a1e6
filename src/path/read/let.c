#include "path/read/let.h"

#include "path/terms/names.h"
#include "path/terms/settable.h"

#include <limits.h>

enum { MAX_NAMES = 2000 };

static const char *const RESERVED[] = {"pi",     "column",   "first", "fit", "in",
                                       "within", "absolute", "max",   "min", "and",
                                       "where",  "weight",   NULL};

static bool check_new_name(const Scope *scope, const Cursor *at) {
    const char *text = at->token->text;
    if (at->token->kind != TOKEN_NAME)
        return REJECT(at, "`let` needs a name, as in `let cell = 100`");
    if (word_index(RESERVED, text) >= 0)
        return REJECT(at, "`%s` is a word of the language; choose another name", text);
    if (scope->name_count == MAX_NAMES)
        return REJECT(at, "there are more than %d `let` names; use fewer", MAX_NAMES);
    for (const Name *name = scope->names; name; name = name->next)
        if (same_word(name->name, text) && is_own(scope, name->line) == is_own(scope, at->line))
            return REJECT(at, "`%s` is already set at %s:%d; choose another name", text,
                          name->line->place.file, name->line->place.line);
    return true;
}

static bool read_let(Scope *scope, const Statement *statement) {
    Cursor cursor = statement_cursor(statement, scope->error);
    TRY(check_new_name(scope, &cursor));
    const char *text = cursor.token++->text;
    TRY(cursor_expect(&cursor, "=", "let cell = 100"));
    Override *override = find_override(scope, text);
    Term term;
    Unknown *unknown;
    TRY(parse_settable(scope, &cursor, text, override, &term, &unknown));
    if (unknown)
        unknown->is_let = true;
    double *slot = NEW(scope->arena, double, 1, scope->error);
    TRY(slot && term_bind(scope, &term, (Formula){.real = slot}));
    const Name name = {text,
                       statement->line,
                       {term.varies ? OP_SLOT : OP_CONSTANT, 0, *slot, slot},
                       term.dimension,
                       names_raw_unit(scope, &term.at),
                       override,
                       INT_MAX,
                       scope->names};
    scope->names = arena_copy(scope->arena, &name, sizeof name, scope->error);
    scope->name_count++;
    return scope->names != NULL;
}

bool read_lets(Scope *scope) {
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_LET));)
        TRY(read_let(scope, s));
    return true;
}
/* A test's `let` cannot reach back into the shared lines, though it may look as if it did. */
bool check_shadows(const Scope *scope) {
    for (const Name *own = scope->names; own && is_own(scope, own->line); own = own->next)
        for (const Name *shared = own->next; shared; shared = shared->next)
            if (shared->first_use < scope->origin->line->index &&
                same_word(shared->name, own->name))
                return FAIL_AT(scope->error, &own->line->place,
                               "the shared line %d has already used `%s`, and would not follow "
                               "this value; move that line into the tests, or choose another name",
                               scope->source->lines[shared->first_use].place.line, own->name);
    return true;
}
