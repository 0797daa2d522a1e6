/* Names and where their values come from: `let`, `fit`, the command line, and the quantities. */
#include "path/builder.h"

#include <limits.h>

enum { MAX_NAMES = 2000 };

static const char *const RESERVED[] = {"pi",     "column",   "first", "fit", "in",
                                       "within", "absolute", "max",   "min", "and",
                                       "where",  "weight",   NULL};

const Variable *test_variable(const Test *test, Quantity quantity) {
    return quantity >= Q_VARIABLE ? &test->material.variables[quantity - Q_VARIABLE]
                                  : quantity_describe(quantity);
}

bool test_has(const Test *test, Quantity quantity) {
    return quantity == Q_E
               ? test->start.void_ratio > 0
               : !(quantity_is_plastic(quantity) && test->material.traits.no_plastic_strain);
}

int test_quantity(const Test *test, const char *name) {
    for (int i = 0; i < Q_VARIABLE + test->material.variable_count; i++)
        if (same_word(test_variable(test, (Quantity)i)->name, name) && test_has(test, (Quantity)i))
            return i;
    return -1;
}

int test_measured_slot(const Test *test, Quantity quantity) {
    for (int i = 0; i < test->measured_count; i++)
        if (test->measured[i] == quantity)
            return i;
    return -1;
}

Name *find_name(Builder *builder, const char *name, const Line *from) {
    for (Name *entry = builder->names; entry; entry = entry->next)
        if (same_word(entry->name, name) && entry->line->index < from->index) {
            entry->first_use = from->index < entry->first_use ? from->index : entry->first_use;
            if (entry->override >= 0)
                builder->override_used[entry->override] = true;
            return entry;
        }
    return NULL;
}

static bool explain_known_name(const Builder *builder, const Cursor *at, bool quantities) {
    const char *text = at->token->text;
    for (const Statement *s = NULL;
         at->line->place.line > 0 && (s = builder_next(builder, s, STATEMENT_LET));)
        if (s->line > at->line && token_is(s->line->token + 1, text))
            return REJECT(at, "`%s` is set only later, on line %d; move its `let` above this line",
                          text, s->line->place.line);
    if (same_word(text, "fit"))
        return REJECT(at, "`fit` frees a material parameter or a `let`; write `let name = fit ...` "
                          "and use that name here");
    const int quantity = quantity_find(text);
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
                      : "a user's own law does not report plastic strain; use its state variables");
}

bool reject_name(Builder *builder, const Cursor *at, bool quantities) {
    TRY(explain_known_name(builder, at, quantities));
    NearName near = {.typed = at->token->text};
    for (const Name *name = builder->names; name; name = name->next)
        near_consider(&near, name->name);
    for (int i = 0; quantities && i < Q_VARIABLE + builder->test->material.variable_count; i++)
        near_consider(&near, test_variable(builder->test, (Quantity)i)->name);
    (void)FAIL(at->error, "`%s` is %s", near.typed,
               quantities ? "no quantity or `let` name" : "not defined");
    if (!near_append(&near, at->error))
        error_append(at->error, "; to name a value, write `let %s = ...` above", near.typed);
    return REJECTED(at);
}

bool parse_quantity(Builder *builder, Cursor *cursor, Quantity *quantity) {
    if (cursor->token->kind != TOKEN_NAME)
        return REJECT(cursor, "expected the name of a quantity, such as q or eps_a");
    const int found = test_quantity(builder->test, cursor->token->text);
    if (found < 0 && find_name(builder, cursor->token->text, cursor->line))
        return REJECT(cursor, "`%s` is a `let` name; a quantity such as q or eps_a is needed here",
                      cursor->token->text);
    if (found < 0)
        return reject_name(builder, cursor, true);
    *quantity = (Quantity)found;
    cursor->token++;
    return true;
}

int find_override(const Builder *builder, const char *name) {
    for (int i = 0; i < builder->request->override_count; i++)
        if (same_word(builder->request->overrides[i].name, name))
            return i;
    return -1;
}

static bool set_constant(Builder *builder, Term *term, double value) {
    const Operation constant = {OP_CONSTANT, 0, value};
    term->code =
        (Expression){arena_copy(builder->arena, &constant, sizeof constant, builder->error), 1};
    return term->code.operation != NULL;
}

bool override_term(Builder *builder, int index, Term *term) {
    const Override *override = &builder->request->overrides[index];
    Cursor cursor = value_cursor(&override->line, builder->error);
    if (!override->evaluated)
        return parse_term(builder, &cursor, CONSTANT_ONLY, term) && cursor_end(&cursor);
    *term = (Term){.dimension = override->dimension, .at = cursor};
    TRY(override->dimension.stress == 0 || note_stress(builder, &cursor, false));
    return set_constant(builder, term, override->value);
}

bool override_parse(Arena *arena, const char *option, const char *text, Override *override,
                    Error *error) {
    *override = (Override){.line.place = {option, text, 0, 0}};
    TRY(line_tokenise(arena, &override->line, error));
    Cursor cursor = cursor_on(&override->line, error);
    if (cursor.token->kind != TOKEN_NAME)
        return REJECT(&cursor, "expected the name of a parameter or a `let`, as in `%s phi=30`",
                      option);
    override->name = cursor.token++->text;
    return cursor_expect(&cursor, "=", "phi=30");
}

bool override_constant(Source *source, Cursor *cursor, double *value, Dimension *dimension) {
    static const TestSource nothing = {.name = NULL};
    Builder builder = {
        .source = source, .arena = &source->arena, .error = cursor->error, .origin = &nothing};
    Term term;
    TRY(parse_term(&builder, cursor, CONSTANT_ONLY, &term));
    *value = term_value(&term);
    *dimension = term.dimension;
    return true;
}

static bool parse_bounds(Builder *builder, Cursor *cursor, const Term *start, Term bound[2]) {
    static const char *const EXAMPLE = "phi = fit 30 in 20 .. 45";
    TRY(cursor_expect(cursor, "in", EXAMPLE) &&
        parse_term(builder, cursor, CONSTANT_ONLY, &bound[0]));
    TRY(cursor_expect(cursor, "..", EXAMPLE) &&
        parse_term(builder, cursor, CONSTANT_ONLY, &bound[1]));
    for (int i = 0; i < 2; i++) {
        if (bound[i].dimension.bare != start->dimension.bare && term_value(&bound[i]) != 0 &&
            term_value(start) != 0 && !start->column)
            return REJECT(&bound[i].at, "give a unit to the start and both bounds, or to none");
        TRY(terms_agree(builder, start, &bound[i]));
    }
    const double low = term_value(&bound[0]), high = term_value(&bound[1]);
    if (!(low < high) || !isfinite(high - low))
        return REJECT(&bound[0].at, "the lower bound must be below the upper one; swap them");
    if (term_value(start) < low || term_value(start) > high)
        return REJECT(&start->at,
                      "the start %g is outside the bounds %g .. %g; move it or widen them",
                      term_value(start), low, high);
    return true;
}

/* Multiples of irrational numbers fill the bounds evenly, however many unknowns follow. */
static double requested_value(const Request *request, int index, const Unknown *unknown) {
    if (request->unknowns || request->scatter == 0)
        return request->unknowns ? request->unknowns[index] : unknown->start;
    const double position = fmod(request->scatter * sqrt(M_PI * (index + 1) + 1), 1);
    return unknown->low + position * (unknown->high - unknown->low);
}

/* A shared line is one unknown for all tests; a test's own line is one for that test. */
static Unknown *register_unknown(Builder *builder, const Unknown *new) {
    Plan *plan = builder->plan;
    for (int i = 0; i < plan->unknown_count; i++)
        if (plan->unknown[i].line == new->line && plan->unknown[i].test == new->test)
            return &plan->unknown[i];
    if (plan->unknown_count == MAX_UNKNOWNS)
        return NULL;
    Unknown *unknown = &plan->unknown[plan->unknown_count];
    *unknown = *new;
    unknown->value = requested_value(builder->request, plan->unknown_count, new);
    plan->unknown_count++;
    return unknown;
}

bool parse_fittable(Builder *builder, Cursor *cursor, const char *name, Term *term,
                    Unknown **unknown) {
    const bool fitted = cursor_accept(cursor, "fit");
    *unknown = NULL;
    TRY(parse_term(builder, cursor, CONSTANT_ONLY, term));
    if (!fitted)
        return cursor_end(cursor);
    Term bound[2];
    TRY(parse_bounds(builder, cursor, term, bound) && cursor_end(cursor));
    if (term->dimension.bare)
        term->dimension = bound[term_value(&bound[1]) != 0].dimension;
    *unknown = register_unknown(
        builder, &(Unknown){.name = name,
                            .test = is_own(builder, cursor->line) ? builder->origin->name : NULL,
                            .line = cursor->line,
                            .kind = dimension_kind(&term->dimension),
                            .start = term_value(term),
                            .low = term_value(&bound[0]),
                            .high = term_value(&bound[1])});
    if (!*unknown)
        return REJECT(&term->at, "there are more than %d unknowns; fix some", MAX_UNKNOWNS);
    return set_constant(builder, term, (*unknown)->value);
}

static bool check_new_name(const Builder *builder, const Cursor *at) {
    const char *text = at->token->text;
    if (at->token->kind != TOKEN_NAME)
        return REJECT(at, "`let` needs a name, as in `let cell = 100`");
    if (word_index(RESERVED, text) >= 0)
        return REJECT(at, "`%s` is a word of the language; choose another name", text);
    if (builder->name_count == MAX_NAMES)
        return REJECT(at, "there are more than %d `let` names; use fewer", MAX_NAMES);
    for (const Name *name = builder->names; name; name = name->next)
        if (same_word(name->name, text) && is_own(builder, name->line) == is_own(builder, at->line))
            return REJECT(at, "`%s` is already set at %s:%d; choose another name", text,
                          name->line->place.file, name->line->place.line);
    return true;
}

static bool read_let(Builder *builder, const Statement *statement) {
    Cursor cursor = statement_cursor(statement, builder->error);
    TRY(check_new_name(builder, &cursor));
    const char *text = cursor.token++->text;
    TRY(cursor_expect(&cursor, "=", "let cell = 100"));
    const int override = find_override(builder, text);
    Term term;
    Unknown *unknown = NULL;
    TRY(override >= 0 ? override_term(builder, override, &term)
                      : parse_fittable(builder, &cursor, text, &term, &unknown));
    if (unknown)
        unknown->is_let = true;
    const Name name = {text,     statement->line, term_value(&term), term.dimension,
                       override, INT_MAX,         builder->names};
    builder->names = arena_copy(builder->arena, &name, sizeof name, builder->error);
    builder->name_count++;
    return builder->names != NULL;
}

bool read_lets(Builder *builder) {
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_LET));)
        TRY(read_let(builder, s));
    return true;
}
