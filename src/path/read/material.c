/* The `material` blocks of a test. */
#include "foreign/mfront.h"
#include "path/builder.h"

typedef struct {
    const Statement *named; /* the block that names the law */
    const Law *law;
    const Line *line[MAX_PARAMETERS]; /* where each value comes from */
} Blocks;

static bool names_law(const Statement *statement) {
    return statement->line->token[1].kind != TOKEN_END;
}

static bool find_named(const Builder *builder, const Statement **named) {

    *named = NULL;
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_MATERIAL));) {
        const Place *place = &s->line->place;
        if (*named && follows_stage(builder, s))
            return FAIL_AT(builder->error, place,
                           "a material cannot change along the path; move this above the first "
                           "stage, or start another `test`");
        if (!names_law(s) && !*named)
            return FAIL_AT(
                builder->error, place,
                "name the law, as in `material mohr-coulomb`; `matpoint --laws` lists them");
        if (names_law(s) && *named && is_own(builder, s->line) == is_own(builder, (*named)->line))
            return FAIL_AT(builder->error, place,
                           "the material is already given at %s:%d; to change some parameters "
                           "write `material` alone, or start another `test`",
                           (*named)->line->place.file, (*named)->line->place.line);
        *named = names_law(s) ? s : *named;
    }
    return *named || FAIL_AT(builder->error, &builder->test->place,
                             "there is no material; add a block such as `material mohr-coulomb`");
}

static bool find_law(Builder *builder, Cursor *cursor, const Law **law) {
    const Cursor at = *cursor;
    if (!cursor_accept(cursor, "mfront")) {
        const Word word = cursor_word(cursor);
        return law_find(word.text, law, builder->error) ? cursor_end(cursor) : REJECTED(&at);
    }
    static const char *const EXAMPLE = "material mfront \"libBehaviour.so\" \"Chaboche\"";
    const char *file, *behaviour;
    void *module;
    TRY(cursor_string(cursor, EXAMPLE, &file) && cursor_string(cursor, EXAMPLE, &behaviour) &&
        cursor_end(cursor));
    return (source_module(builder->source, cursor->line, file, &module, builder->error) &&
            mfront_law(builder->arena, module, behaviour, law, builder->error)) ||
           REJECTED(&at);
}

static bool collect_lines(const Builder *builder, const Statement *block, Blocks *blocks) {
    for (int k = 0; k < block->body_count; k++) {
        Cursor cursor = body_cursor(block, k, builder->error);
        int index;
        if (!parameter_find(&blocks->law->parameters, blocks->law->name, cursor.token->text, &index,
                            builder->error))
            return REJECTED(&cursor);
        const Line *earlier = blocks->line[index];
        if (earlier && earlier > block->line)
            return REJECT(&cursor, "`%s` is given twice, first on line %d; keep one",
                          cursor.token->text, earlier->place.line);
        blocks->line[index] = cursor.line;
        cursor.token++;
        TRY(cursor_expect(&cursor, "=", "phi = 30"));
    }
    return true;
}

static bool mentions(const Line *line, const char *name) {
    for (const Token *token = line->token + 2; token->kind != TOKEN_END; token++)
        if (token_is(token, name))
            return true;
    return false;
}

/* A `let` of the same name takes the override, and the parameter follows if it is made of it. */
static bool choose_override(const Builder *builder, const char *name, const Line *line,
                            int *override) {
    *override = find_override(builder, name);
    for (const Name *let = builder->names; let && *override >= 0; let = let->next) {
        if (let->override != *override)
            continue;
        if (line && !mentions(line, name))
            return FAIL_AT(builder->error, &builder->request->overrides[*override].line.place,
                           "`%s` is both a parameter and the `let` of line %d; rename the latter",
                           name, let->line->place.line);
        *override = -1;
    }
    return true;
}

static bool is_word(Builder *builder, const Parameter *parameter, const Cursor *cursor) {
    if (!parameter->words || parameter->range.low > parameter->range.high)
        return parameter->words != NULL;
    const Token *token = cursor->token;
    return token->kind == TOKEN_NAME && !token_is(token, "fit") && !token_is(token + 1, "(") &&
           !find_name(builder, token->text, cursor->line);
}

static bool read_value(Builder *builder, const Parameter *parameter, const Line *line, int override,
                       double *value) {
    Cursor cursor = value_cursor(line, builder->error);
    if (is_word(builder, parameter, &cursor)) {
        int word;
        TRY(cursor_choice(&cursor, parameter->name, parameter->words, &word));
        *value = word_value(word);
        return cursor_end(&cursor);
    }
    Term term;
    Unknown *unknown = NULL;
    TRY(override >= 0 ? override_term(builder, override, &term)
                      : parse_fittable(builder, &cursor, parameter->name, &term, &unknown));
    TRY(term_as(builder, &term, parameter->kind));
    *value = term_value(&term);
    if (unknown)
        unknown->kind = parameter->kind;
    return value_word(parameter, *value) < 0 ||
           REJECT(&term.at, "%s = %g is out of range: it must be positive", parameter->name,
                  *value);
}

static bool read_values(Builder *builder, Blocks *blocks, Values *values) {
    for (int i = 0; i < blocks->law->parameters.count; i++) {
        const Parameter *parameter = &blocks->law->parameters.entry[i];
        int override;
        TRY(choose_override(builder, parameter->name, blocks->line[i], &override));
        if (override >= 0) {
            builder->override_used[override] = true;
            blocks->line[i] = &builder->request->overrides[override].line;
        }
        values->given[i] = blocks->line[i] != NULL;
        TRY(!values->given[i] ||
            read_value(builder, parameter, blocks->line[i], override, &values->value[i]));
    }
    const Unit *unit = builder->source->unit;
    values->pascal = unit ? unit->size : builder->suffixed_stress != NULL;
    return true;
}

static bool place_refusal(Builder *builder, const Blocks *blocks, const Place *place,
                          const Line *integrator_line) {
    const char *subject = builder->error->subject;
    const int index = subject ? parameter_index(&blocks->law->parameters, subject) : -1;
    const Line *line = index >= 0 ? blocks->line[index] : NULL;
    if (subject && strcmp(subject, "integrator") == 0)
        line = integrator_line;
    builder->plan->law_refused = index >= 0;
    return line ? REJECTED((&(Cursor){line, line->token + 2, builder->error}))
                : LOCATED(builder->error, place);
}

bool read_material(Builder *builder) {
    Test *test = builder->test;
    Blocks blocks = {.named = NULL};
    Integrator integrator;
    const Line *integrator_line;
    TRY(read_solver(builder, &integrator, &integrator_line) && find_named(builder, &blocks.named));
    Cursor cursor = statement_cursor(blocks.named, builder->error);
    if (cursor.token[1].kind == TOKEN_STRING) {
        test->law_file =
            source_resolve(builder->arena, cursor.line, cursor.token[1].text, builder->error);
        TRY(test->law_file);
    }
    if (cursor_accept(&cursor, "umat")) {
        if (integrator != INTEGRATOR_IMPLICIT)
            return FAIL_AT(builder->error, &integrator_line->place,
                           "a UMAT integrates in its own way; remove this line");
        return read_umat(builder, blocks.named, &cursor);
    }
    TRY(find_law(builder, &cursor, &blocks.law));
    for (const Statement *s = blocks.named; s; s = builder_next(builder, s, STATEMENT_MATERIAL))
        TRY(collect_lines(builder, s, &blocks));
    TRY(read_values(builder, &blocks, &test->values));
    return material_prepare(&test->material, blocks.law, &test->values, integrator,
                            builder->error) ||
           place_refusal(builder, &blocks, &cursor.line->place, integrator_line);
}
