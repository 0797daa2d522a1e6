#include "path/read/initial.h"

#include "path/terms/kinds.h"

static const char *const KEY_NAMES[] = {"sig_xx", "sig_yy", "sig_zz",      "sig_xy",  "sig_xz",
                                        "sig_yz", "p",      "q",           "sig_a",   "sig_r",
                                        "K0",     "e",      "temperature", "K_water", NULL};

/* The ways to give the normal stresses, which exclude each other; shear goes with any. */
typedef enum { FORM_NONE, FORM_COMPONENTS, FORM_INVARIANTS, FORM_LABORATORY } Form;
static const Form FORMS[START_KEYS] = {
    FORM_COMPONENTS, FORM_COMPONENTS, FORM_COMPONENTS, FORM_NONE,       FORM_NONE,
    FORM_NONE,       FORM_INVARIANTS, FORM_INVARIANTS, FORM_LABORATORY, FORM_LABORATORY,
    FORM_LABORATORY, FORM_NONE,       FORM_NONE,       FORM_NONE};

/* The law's own entries follow the keys. */
typedef struct {
    const Line *line[START_KEYS + MAX_PARAMETERS];
    const Line *block;
} Lines;

static const char *key_name(const ParameterTable *table, int key) {
    return key < START_KEYS ? KEY_NAMES[key] : table->entry[key - START_KEYS].name;
}

static bool find_key(const Scope *scope, const Cursor *at, int *key) {
    const Law *law = scope->test->material.law;
    const int own = parameter_index(&law->initial, at->token->text);
    *key = word_index(KEY_NAMES, at->token->text);
    *key = own >= 0 && (*key < 0 || *key == START_K_WATER) ? START_KEYS + own : *key;
    if (*key >= 0)
        return true;
    NearName near = {
        .typed = token_is(at->token, "e0") || token_is(at->token, "e_0") ? "e" : at->token->text};
    for (int i = 0; i < START_KEYS + law->initial.count; i++)
        near_consider(&near, key_name(&law->initial, i));
    (void)FAIL(at->error, "`initial` cannot set `%s` for %s", at->token->text, law->name);
    if (!near_append(&near, at->error))
        for (int i = 0; i < START_KEYS + law->initial.count; i++)
            if (i < START_KEYS || word_index(KEY_NAMES, key_name(&law->initial, i)) < 0)
                error_append(at->error, "%s%s", i ? ", " : "; it takes ",
                             key_name(&law->initial, i));
    return REJECTED(at);
}

static bool exclusive(const Law *law, int a, int b) {
    if (a >= START_KEYS || b >= START_KEYS)
        return a >= START_KEYS && b >= START_KEYS &&
               are_alternatives(&law->initial, a - START_KEYS, b - START_KEYS);
    const bool radial = (a == START_SIG_R && b == START_K0) || (a == START_K0 && b == START_SIG_R);
    return radial || (FORMS[a] != FORM_NONE && FORMS[b] != FORM_NONE && FORMS[a] != FORMS[b]);
}

/* A test's line replaces shared ones that say the same in another way. */
static bool claim(const Scope *scope, const Cursor *at, int key, Lines *given) {
    const Law *law = scope->test->material.law;
    TRY(scope_claim(scope, at, &given->line[key]));
    for (int other = 0; other < START_KEYS + law->initial.count; other++) {
        const Line *line = given->line[other];
        if (!line || other == key || !exclusive(law, key, other))
            continue;
        if (is_own(scope, line) == is_own(scope, at->line))
            return REJECT(at, "`%s` conflicts with `%s` on line %d; give %s", at->token->text,
                          line->token->text, line->place.line,
                          key < START_KEYS ? "the components, or p and q, or sig_a with sig_r or K0"
                                           : "one of them");
        given->line[other] = NULL;
    }
    return true;
}

static bool collect(const Scope *scope, const Statement *block, Lines *given) {
    const Cursor head = statement_cursor(block, scope->error);
    TRY(cursor_end(&head));
    if (follows_stage(scope, block))
        return FAIL_AT(scope->error, &block->line->place,
                       "`initial` cannot reset the state along the path; move it above the "
                       "first stage, or start another `test`");
    given->block = block->line;
    for (int k = 0; k < block->body_count; k++) {
        const Cursor at = body_cursor(block, k, scope->error);
        int key;
        TRY(find_key(scope, &at, &key) && claim(scope, &at, key, given));
    }
    return true;
}

static bool read_word(Test *test, int own, Cursor *cursor) {
    const Parameter *entry = &test->material.law->initial.entry[own];
    int word;
    TRY(cursor_choice(cursor, entry->name, entry->words, &word));
    test->initial.values.given[own] = true;
    test->initial.values.value[own] = word_value(word);
    test->initial.place[own] = cursor->line->place;
    return cursor_end(cursor);
}

static bool read_value(Scope *scope, int key, const Line *line) {
    Test *test = scope->test;
    const int own = key - START_KEYS;
    const Kind other_kind = own >= 0 ? test->material.law->initial.entry[own].kind : KIND_NUMBER;
    Cursor cursor = {line, line->token + 1, scope->error};
    Term term;
    TRY(cursor_expect(&cursor, "=", "p = 100"));
    if (own >= 0 && test->material.law->initial.entry[own].words)
        return read_word(test, own, &cursor);
    TRY(parse_term(scope, &cursor, key == START_TEMPERATURE ? CONSTANT_ONLY : WITH_PARAMETERS,
                   &term));
    TRY(term_as(scope, &term, key < START_K0 || key == START_K_WATER ? KIND_STRESS : other_kind) &&
        cursor_end(&cursor));
    if (own >= 0) {
        test->initial.values.given[own] = true;
        test->initial.place[own] = line->place;
    }
    *(own >= 0 ? &test->initial.varies[own] : &test->start_varies[key]) = term.varies;
    if (key == START_E && law_takes_void_ratio(test->material.law))
        test->initial.place[INITIAL_E] = line->place;
    scope->water_varies |= key == START_K_WATER && term.varies;
    test->uses[Q_TEMPERATURE] |= key == START_TEMPERATURE && test->material.external_count == 0;
    test->has_temperature |= key == START_TEMPERATURE;
    return term_bind(
        scope, &term,
        (Formula){.rule = key == START_E         ? RULE_VOID_RATIO
                          : key == START_K_WATER ? RULE_POSITIVE
                                                 : RULE_ANY,
                  .name = "K_water",
                  .low = term.column && term.dimension.percent ? LEAST_MARKED_VOID_RATIO : 0,
                  .real = own >= 0 ? &test->initial.values.value[own] : &test->start_value[key]});
}

bool read_initial_temperature(Scope *scope) {
    const Line *line = NULL;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_INITIAL));)
        for (int k = 1; k <= s->body_count; k++)
            line = token_is(s->line[k].token, KEY_NAMES[START_TEMPERATURE]) ? &s->line[k] : line;
    return !line || read_value(scope, START_TEMPERATURE, line);
}

bool read_initial(Scope *scope) {
    Test *test = scope->test;
    const int count = test->material.law->initial.count;
    Lines given = {.block = NULL};
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_INITIAL));)
        TRY(collect(scope, s, &given));
    test->initial.block = given.block ? given.block->place : test->place;
    test->initial.place = NEW(scope->arena, Place, count, scope->error);
    TRY(test->initial.place);
    for (int key = 0; key < START_KEYS + count; key++)
        TRY(!given.line[key] || read_value(scope, key, given.line[key]));
    const Line *axial = given.line[START_SIG_A],
               *lateral = given.line[START_SIG_R] ? given.line[START_SIG_R] : given.line[START_K0];
    if (!axial != !lateral)
        return FAIL_AT(scope->error, lateral ? &lateral->place : &axial->place,
                       "sig_a goes with sig_r or K0; add the one that is missing");
    return scope_bind(scope, (Binding){.kind = BIND_START}, plan_has_slots(scope->plan));
}
