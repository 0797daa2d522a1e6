#include "path/terms/names.h"

static Name *visible_name(const Scope *scope, const char *name, const Line *from) {
    Name *entry = scope->names;
    while (entry && !(same_word(entry->name, name) && entry->line->index < from->index))
        entry = entry->next;
    return entry;
}

Name *find_name(Scope *scope, const char *name, const Line *from) {
    Name *entry = visible_name(scope, name, from);
    if (entry && from->index < entry->first_use)
        entry->first_use = from->index;
    if (entry && entry->override)
        entry->override->used = true;
    return entry;
}

static bool ends_clause(const Token *token) {
    return token->kind == TOKEN_END || token_is(token, "and") || token_is(token, "where") ||
           token_is(token, "from") || token_is(token, "until");
}

bool names_raw_unit(const Scope *scope, const Cursor *at) {
    const Token *first = at->line->token, *token = at->token;
    while (token > first && !ends_clause(token - 1))
        token--;
    for (; !ends_clause(token); token++) {
        if (token->kind != TOKEN_NAME || token == first)
            continue;
        const Name *name = visible_name(scope, token->text, at->line);
        const bool is_unit = token[-1].kind == TOKEN_NUMBER || (!name && token_is(token - 1, "in"));
        if (token_is(token, "header") || token_is(token, "entry") ? token[1].kind == TOKEN_STRING
            : is_unit ? unit_find(token->text) && unit_find_raw(token->text)
                      : name && name->raw)
            return true;
    }
    return false;
}

static bool explain_known_name(const Scope *scope, const Cursor *at, bool quantities) {
    const char *text = at->token->text;
    for (const Statement *s = NULL;
         at->line->place.line > 0 && (s = scope_next(scope, s, STATEMENT_LET));)
        if (s->line > at->line && token_is(s->line->token + 1, text))
            return REJECT(at, "`%s` is set only later, on line %d; move its `let` above this line",
                          text, s->line->place.line);
    if (same_word(text, "fit"))
        return REJECT(at, "`fit` frees a material parameter or a `let`; write `let name = fit ...` "
                          "and use that name here");
    const int quantity = quantity_find(text);
    if (quantities && strncasecmp(text, "tangent_", 8) == 0 && !scope->test->output.tangent)
        return REJECT(at, "the tangent is not kept; add `tangent = on` to `output`");
    if (quantities && at->token == at->line->token && scope->test->law &&
        parameter_index(&scope->test->law->parameters, text) >= 0 && quantity < 0)
        return REJECT(at, "`%s` is a parameter of the law; move this line into `material`", text);
    const char *stem = same_word(text, "strain") ? "eps" : same_word(text, "stress") ? "sig" : NULL;
    if (quantities && stem)
        return REJECT(at, "say which %s, as in `%s_a` for a specimen or `%s_zz` for a bar", text,
                      stem, stem);
    if (quantity < 0)
        return true;
    if (!quantities)
        return REJECT(at,
                      "`%s` is a quantity, and a fixed value is needed here; use a number or a "
                      "`let` name, and in a condition keep all quantities on the left",
                      text);
    return REJECT(at, "%s",
                  quantity == Q_E
                      ? "the void ratio is not known; give `e` in `initial`"
                      : "this law does not report plastic strain; use its state variables");
}

bool reject_name(Scope *scope, const Cursor *at, bool quantities) {
    scope->not_constant = !token_is(at->token, "fit");
    TRY(explain_known_name(scope, at, quantities));
    NearName near = {.typed = at->token->text};
    for (const Name *name = scope->names; name; name = name->next)
        near_consider(&near, name->name);
    for (int i = -1; quantities && (i = test_next_quantity(scope->test, i)) >= 0;)
        near_consider(&near, test_variable(scope->test, (Quantity)i)->name);
    (void)FAIL(at->error, "`%s` is %s", near.typed,
               quantities ? "no quantity or `let` name" : "not defined");
    if (!near_append(&near, at->error))
        error_append(at->error, "; to name a value, write `let %s = ...` above", near.typed);
    return REJECTED(at);
}
