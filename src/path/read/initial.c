/* The `initial` blocks of a test. */
#include "path/builder.h"

/* The six components come first. */
typedef enum { KEY_P = 6, KEY_Q, KEY_SIG_A, KEY_SIG_R, KEY_K0, KEY_E, KEYS } Key;
static const char *const KEY_NAMES[] = {"sig_xx", "sig_yy", "sig_zz", "sig_xy", "sig_xz",
                                        "sig_yz", "p",      "q",      "sig_a",  "sig_r",
                                        "K0",     "e",      NULL};

/* The ways to give the normal stresses, which exclude each other; shear goes with any. */
typedef enum { FORM_NONE, FORM_COMPONENTS, FORM_INVARIANTS, FORM_LABORATORY } Form;
static const Form FORMS[KEYS] = {FORM_COMPONENTS, FORM_COMPONENTS, FORM_COMPONENTS, FORM_NONE,
                                 FORM_NONE,       FORM_NONE,       FORM_INVARIANTS, FORM_INVARIANTS,
                                 FORM_LABORATORY, FORM_LABORATORY, FORM_LABORATORY, FORM_NONE};

/* The law's own entries follow the keys. */
typedef struct {
    const Line *line[KEYS + MAX_PARAMETERS];
    double value[KEYS + MAX_PARAMETERS];
    const Line *block;
} Given;

static const char *key_name(const ParameterTable *table, int key) {
    return key < KEYS ? KEY_NAMES[key] : table->entry[key - KEYS].name;
}

static bool find_key(const Builder *builder, const Cursor *at, int *key) {
    const Law *law = builder->test->material.law;
    const int own = parameter_index(&law->initial, at->token->text);
    *key = word_index(KEY_NAMES, at->token->text);
    *key = *key < 0 && own >= 0 ? KEYS + own : *key;
    if (*key >= 0)
        return true;
    NearName near = {.typed = at->token->text};
    for (int i = 0; i < KEYS + law->initial.count; i++)
        near_consider(&near, key_name(&law->initial, i));
    (void)FAIL(at->error, "`initial` cannot set `%s` for %s", near.typed, law->name);
    if (!near_append(&near, at->error))
        for (int i = 0; i < KEYS + law->initial.count; i++)
            if (i < KEYS || word_index(KEY_NAMES, key_name(&law->initial, i)) < 0)
                error_append(at->error, "%s%s", i ? ", " : "; it takes ",
                             key_name(&law->initial, i));
    return REJECTED(at);
}

static bool exclusive(const Law *law, int a, int b) {
    if (a >= KEYS || b >= KEYS)
        return a >= KEYS && b >= KEYS && are_alternatives(&law->initial, a - KEYS, b - KEYS);
    const bool radial = (a == KEY_SIG_R && b == KEY_K0) || (a == KEY_K0 && b == KEY_SIG_R);
    return radial || (FORMS[a] != FORM_NONE && FORMS[b] != FORM_NONE && FORMS[a] != FORMS[b]);
}

/* A test's line replaces shared ones that say the same in another way. */
static bool claim(const Builder *builder, const Cursor *at, int key, Given *given) {
    const Law *law = builder->test->material.law;
    TRY(builder_claim(builder, at, &given->line[key]));
    for (int other = 0; other < KEYS + law->initial.count; other++) {
        const Line *line = given->line[other];
        if (!line || other == key || !exclusive(law, key, other))
            continue;
        if (is_own(builder, line) == is_own(builder, at->line))
            return REJECT(at, "`%s` conflicts with `%s` on line %d; give %s", at->token->text,
                          line->token->text, line->place.line,
                          key < KEYS ? "the components, or p and q, or sig_a with sig_r or K0"
                                     : "one of them");
        given->line[other] = NULL;
    }
    return true;
}

static bool collect(const Builder *builder, const Statement *block, Given *given) {
    const Cursor head = statement_cursor(block, builder->error);
    TRY(cursor_end(&head));
    if (follows_stage(builder, block))
        return FAIL_AT(builder->error, &block->line->place,
                       "`initial` cannot reset the state along the path; move it above the "
                       "first stage, or start another `test`");
    given->block = block->line;
    for (int k = 0; k < block->body_count; k++) {
        const Cursor at = body_cursor(block, k, builder->error);
        int key;
        TRY(find_key(builder, &at, &key) && claim(builder, &at, key, given));
    }
    return true;
}

static bool evaluate(Builder *builder, int key, Given *given) {
    const ParameterTable *table = &builder->test->material.law->initial;
    const Kind own_kind = key >= KEYS ? table->entry[key - KEYS].kind : KIND_NUMBER;
    Cursor cursor = {given->line[key], given->line[key]->token + 1, builder->error};
    Term term;
    TRY(cursor_expect(&cursor, "=", "p = 100") &&
        parse_term(builder, &cursor, CONSTANT_ONLY, &term));
    TRY(term_as(builder, &term, key < KEY_K0 ? KIND_STRESS : own_kind) && cursor_end(&cursor));
    const double value = given->value[key] = term_value(&term);
    TRY(key != KEY_E || check_plausible_void_ratio(&term, value));
    return key != KEY_E || value > 0 ||
           REJECT(&term.at, "the void ratio must be positive, not %g", value);
}

static bool compose_stress(const Given *given, Tensor *stress, Error *error) {
    const double *value = given->value;
    const Line *const *line = given->line;
    *stress = stress_from_voigt(value);
    const Line *lateral = line[KEY_SIG_R] ? line[KEY_SIG_R] : line[KEY_K0];
    if (!line[KEY_SIG_A] != !lateral)
        return FAIL_AT(error, lateral ? &lateral->place : &line[KEY_SIG_A]->place,
                       "sig_a goes with sig_r or K0; add the one that is missing");
    const double axial = value[KEY_SIG_A] + value[KEY_P] + 2 * value[KEY_Q] / 3;
    const double radial =
        value[KEY_SIG_R] + value[KEY_K0] * value[KEY_SIG_A] + value[KEY_P] - value[KEY_Q] / 3;
    stress->v[XX] -= radial;
    stress->v[YY] -= radial;
    stress->v[ZZ] -= axial;
    return isfinite(dot(stress, stress)) ||
           FAIL_AT(error, &given->block->place,
                   "this stress is too large to compute with; change the units");
}

static bool check_start(Builder *builder, const Given *given) {
    const Test *test = builder->test;
    State state;
    if (test->material.traits.may_crash ||
        material_start(&test->material, &test->start, &state, builder->error))
        return true;
    const char *subject = builder->error->subject;
    const int index = subject ? parameter_index(&test->material.law->initial, subject) : -1;
    const Line *line =
        index >= 0 && given->line[KEYS + index] ? given->line[KEYS + index] : given->block;
    if (test->table && test->material.traits.needs_pressure && pressure(&test->start.stress) == 0)
        error_append(builder->error, "; to leave out rows at zero stress, add `where column "
                                     "\"NAME\" > 0` after the data file");
    builder->plan->law_refused = true;
    return LOCATED(builder->error, line ? &line->place : &test->place);
}

bool read_initial(Builder *builder) {
    Start *start = &builder->test->start;
    const ParameterTable *table = &builder->test->material.law->initial;
    Given given = {.block = NULL};
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_INITIAL));)
        TRY(collect(builder, s, &given));
    for (int key = 0; key < KEYS + table->count; key++)
        TRY(!given.line[key] || evaluate(builder, key, &given));
    for (int i = 0; i < table->count; i++) {
        start->values.given[i] = given.line[KEYS + i] != NULL;
        start->values.value[i] = given.value[KEYS + i];
    }
    start->void_ratio = given.value[KEY_E];
    return (!given.block || compose_stress(&given, &start->stress, builder->error)) &&
           check_start(builder, &given);
}
