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
        return REJECT(at, "a name is needed here, as in `let cell = 100`");
    if (word_index(RESERVED, text) >= 0)
        return REJECT(at, "`%s` is a word of the language; choose another name", text);
    if (scope->name_count == MAX_NAMES)
        return REJECT(at, "there are more than %d `let` names; use fewer", MAX_NAMES);
    for (const Name *name = scope->names; name; name = name->next)
        if (same_word(name->name, text) && name->line->index <= at->line->index &&
            is_own(scope, name->line) == is_own(scope, at->line))
            return REJECT(at, "`%s` is already set at %s:%d; choose another name", text,
                          name->line->place.file, name->line->place.line);
    return true;
}

static bool add_name(Scope *scope, Name name) {
    name.first_use = INT_MAX;
    name.next = scope->names;
    scope->names = arena_copy(scope->arena, &name, sizeof name, scope->error);
    scope->name_count++;
    return scope->names != NULL;
}

bool define_name(Scope *scope, const Cursor *at, const Term *term, Override *override) {
    double *slot = NEW(scope->arena, double, 1, scope->error);
    TRY(slot && check_new_name(scope, at) && term_bind(scope, term, (Formula){.real = slot}));
    return add_name(scope, (Name){.name = at->token->text,
                                  .line = at->line,
                                  .value = {term->varies ? OP_SLOT : OP_CONSTANT, 0, *slot, slot},
                                  .dimension = term->dimension,
                                  .raw = names_raw_unit(scope, &term->at),
                                  .override = override});
}

bool read_let(Scope *scope, const Statement *statement) {
    Cursor cursor = statement_cursor(statement, scope->error);
    const Cursor at = cursor;
    TRY(check_new_name(scope, &at));
    const char *text = cursor.token++->text;
    TRY(cursor_expect(&cursor, "=", "let cell = 100"));
    const bool fitted = token_is(cursor.token, "fit");
    Override *override = find_override(scope, text);
    Term term;
    Unknown *unknown;
    scope->not_constant = false;
    if (!parse_settable(scope, &cursor, CONSTANT_ONLY, text, override, &term, &unknown))
        return scope->not_constant && !fitted && !override &&
               add_name(scope, (Name){.name = text,
                                      .line = at.line,
                                      .is_formula = true,
                                      .raw = names_raw_unit(scope, &at)});
    return define_name(scope, &at, &term, override);
}

static bool read_test_value(Scope *scope) {
    const Line *line = scope->origin->line;
    Cursor cursor = {line, scope->origin->value, scope->error};
    Term term;
    return parse_term(scope, &cursor, CONSTANT_ONLY, &term) &&
           (token_is(cursor.token, ",") || cursor_end(&cursor)) &&
           define_name(scope, &(Cursor){line, line->token + 2, scope->error}, &term, NULL);
}

bool read_lets(Scope *scope) {
    for (int part = 0; part < 2; part++) {
        TRY(part == 0 || !scope->origin->value || read_test_value(scope));
        for (const Statement *s = scope->span[part].begin; s < scope->span[part].end; s++)
            TRY(s->kind != STATEMENT_LET || s->in_for || read_let(scope, s));
    }
    return true;
}

static bool mentions_column(const Line *line) {
    for (const Token *token = line->token; token->kind != TOKEN_END; token++)
        if (token_is(token, "column"))
            return true;
    return false;
}

/* A shared formula of columns may be meant for other tests than this. */
bool check_formulas(Scope *scope, const Name *until) {
    Test *test = scope->test;
    bool uses[Q_VARIABLE];
    memcpy(uses, test->uses, sizeof uses);
    for (const Name *name = scope->names; name != until; name = name->next) {
        Cursor cursor = {name->line, name->line->token + 3, scope->error};
        Term term;
        if (!name->is_formula || name->first_use < INT_MAX ||
            (scope->origin->line && !is_own(scope, name->line) && mentions_column(name->line)))
            continue;
        TRY(parse_term(scope, &cursor, WITH_QUANTITIES | WITH_COLUMNS | WITH_CYCLES, &term) &&
            cursor_end(&cursor));
    }
    memcpy(test->uses, uses, sizeof uses);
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
