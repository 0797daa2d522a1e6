#include "path/read/material.h"

#include "foreign/mfront/mfront.h"
#include "path/read/initial.h"
#include "path/read/umat.h"
#include "path/terms/kinds.h"
#include "path/terms/names.h"
#include "path/terms/settable.h"
#include "plan/start.h"

typedef struct {
    const Statement *named; /* the block that names the law */
    const Law *law;
    const Line *line[MAX_PARAMETERS]; /* where each value comes from */
    const Line *orientation;
} Blocks;

static bool names_law(const Statement *statement) {
    return statement->line->token[1].kind != TOKEN_END;
}

static bool find_named(const Scope *scope, const Statement **named) {

    *named = NULL;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_MATERIAL));) {
        const Place *place = &s->line->place;
        if (*named && follows_stage(scope, s))
            return FAIL_AT(scope->error, place,
                           "a material cannot change along the path; move this above the first "
                           "stage, or start another `test`");
        if (!names_law(s) && !*named)
            return FAIL_AT(
                scope->error, place,
                "name the law, as in `material mohr-coulomb`; `matpoint --laws` lists them");
        if (names_law(s) && *named && is_own(scope, s->line) == is_own(scope, (*named)->line))
            return FAIL_AT(scope->error, place,
                           "the material is already given at %s:%d; to change some parameters "
                           "write `material` alone, or start another `test`",
                           (*named)->line->place.file, (*named)->line->place.line);
        *named = names_law(s) ? s : *named;
    }
    return *named || FAIL_AT(scope->error, &scope->test->place,
                             "there is no material; add a block such as `material mohr-coulomb`");
}

static bool find_law(Scope *scope, Cursor *cursor, const Law **law) {
    const Cursor at = *cursor;
    if (!cursor_accept(cursor, "mfront")) {
        const Word word = cursor_word(cursor);
        return law_find(word.text, law, scope->error) ? cursor_end(cursor) : REJECTED(&at);
    }
    static const char *const EXAMPLE = "material mfront \"libBehaviour.so\" \"Chaboche\"";
    const char *file, *behaviour;
    TRY(cursor_string(cursor, EXAMPLE, &file) && cursor_string(cursor, EXAMPLE, &behaviour) &&
        cursor_end(cursor));
    void *module =
        plan_module(scope->plan, &(Recipe){.source = {scope->test->law_file}}, scope->error);
    return (module &&
            mfront_law(scope->arena, module, behaviour, scope->test->finite, law, scope->error)) ||
           REJECTED(&at);
}

static bool collect_lines(Scope *scope, const Statement *block, Blocks *blocks) {
    for (int k = 0; k < block->body_count; k++) {
        Cursor cursor = body_cursor(block, k, scope->error);
        int index;
        if (scope->test->law_file && token_is(cursor.token, "orientation")) {
            if (blocks->orientation && blocks->orientation > block->line)
                return REJECT(&cursor, "`orientation` is given twice; keep one");
            blocks->orientation = cursor.line;
            continue;
        }
        if (!parameter_find(&blocks->law->parameters, blocks->law->name, cursor.token->text, &index,
                            scope->error))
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
static bool choose_override(const Scope *scope, const char *name, const Line *line,
                            Override **override) {
    *override = find_override(scope, name);
    for (const Name *let = scope->names; let && *override; let = let->next) {
        if (let->override != *override)
            continue;
        if (line && !mentions(line, name))
            return FAIL_AT(scope->error, &(*override)->line.place,
                           "`%s` is both a parameter and the `let` of line %d; rename the latter",
                           name, let->line->place.line);
        *override = NULL;
    }
    return true;
}

static bool is_word(Scope *scope, const Parameter *parameter, const Cursor *cursor) {
    if (!parameter->words || parameter->range.low > parameter->range.high)
        return parameter->words != NULL;
    const Token *token = cursor->token;
    return token->kind == TOKEN_NAME && !token_is(token, "fit") && !token_is(token + 1, "(") &&
           !find_name(scope, token->text, cursor->line);
}

static bool add_variation(Scope *scope, const Parameter *parameter, int item, const Term *term) {
    Test *test = scope->test;
    const int index = (int)(parameter - test->law->parameters.entry),
              expansion = law_expansion_index(test->law);
    if (expansion < 0 || index > expansion || (index < expansion && !test->law->retune))
        return REJECT(&term->at,
                      "`%s` of %s cannot depend on temperature: only `expansion` can, and the "
                      "other parameters of elastic and von-mises; give it one value",
                      parameter->name, test->law->name);
    if (!test->variations) {
        TRY(read_initial_temperature(scope) &&
            (test->variations = NEW(scope->arena, Variations, 1, scope->error)));
        test->variations->values = &test->values;
        test->variations->stress_factor = 1;
        test->variations->evaluate = formula_at_temperature;
    }
    if (test->variations->count == MAX_VARIATIONS)
        return REJECT(&term->at, "more than %d values depend on temperature; fix some",
                      MAX_VARIATIONS);
    const Written written = term_written(term),
                  *formula = arena_copy(scope->arena, &written, sizeof written, scope->error);
    test->variations->entry[test->variations->count++] = (Variation){index, item, formula};
    test->uses[Q_TEMPERATURE] = true;
    return formula != NULL;
}

static bool read_value(Scope *scope, const Parameter *parameter, const Line *line,
                       Override *override, Given *given) {
    const int index = (int)(parameter - scope->test->law->parameters.entry);
    double *value = &given->values.value[index];
    Cursor cursor = value_cursor(line, scope->error);
    if (is_word(scope, parameter, &cursor)) {
        int word;
        TRY(cursor_choice(&cursor, parameter->name, parameter->words, &word));
        *value = word_value(word);
        return cursor_end(&cursor);
    }
    Term term;
    Unknown *unknown;
    TRY(parse_settable(scope, &cursor, WITH_TEMPERATURE, parameter->name, override, &term,
                       &unknown) &&
        term_as(scope, &term, parameter->kind));
    given->varies[index] = term.varies;
    given->unknown[index] = (unsigned char)(unknown ? 1 + (unknown - scope->plan->unknown) : 0);
    if (term.has_quantity)
        return add_variation(scope, parameter, -1, &term);
    const Place place = cursor_place(&term.at);
    if (starts_with(parameter->name, "phi") && parameter->kind == KIND_ANGLE &&
        term.dimension.bare && !term.varies && term_value(&term) > 0 && term_value(&term) < M_PI_2)
        DOUBT(scope, &place,
              "this is %g degrees; if radians are meant write `%g rad`, and if not, `%g deg`",
              term_value(&term), term_value(&term), term_value(&term));
    if (unknown)
        unknown->kind = parameter->kind;
    return term_bind(scope, &term,
                     (Formula){.rule = parameter->words ? RULE_NOT_NEGATIVE : RULE_ANY,
                               .name = parameter->name,
                               .real = value});
}

static bool read_curve(Scope *scope, const Parameter *parameter, const Line *line, Given *given) {
    Values *values = &given->values;
    Cursor cursor = value_cursor(line, scope->error);
    double *list = NEW(scope->arena, double, MAX_LIST, scope->error);
    TRY(list);
    values->list = scope->test->list = list;
    do {
        const bool is_strain = values->list_count % 2 == 0;
        Term term;
        if (values->list_count == MAX_LIST)
            return REJECT(&cursor, "the curve has more than %d points; leave some out",
                          MAX_LIST / 2);
        TRY(parse_term(scope, &cursor, WITH_TEMPERATURE, &term) &&
            term_as(scope, &term, is_strain ? KIND_STRAIN : parameter->kind) &&
            (!is_strain || check_percent(&term)));
        TRY(term.has_quantity
                ? add_variation(scope, parameter, values->list_count, &term)
                : term_bind(scope, &term, (Formula){.real = &list[values->list_count]}));
        given->varies[parameter - scope->test->law->parameters.entry] |= term.varies;
        values->list_count++;
    } while (cursor_accept(&cursor, ","));
    return cursor_end(&cursor);
}

static bool check_bases(const Scope *scope, const Law *law, const Given *given) {
    for (int i = 0; i < law->parameters.count; i++) {
        const int base = given->unknown[i] ? scope->plan->unknown[given->unknown[i] - 1].base : -1;
        if (base >= 0 && (!given->values.given[base] ||
                          (given->values.value[base] == 0 && !scope->test->variations)))
            return FAIL_AT(scope->error, &given->place[i],
                           "the usual %s is a ratio to %s; give that a value above 0, or say what "
                           "you expect, as in `fit 2e4 +- 50 %%`",
                           law->parameters.entry[i].name, law->parameters.entry[base].name);
    }
    return true;
}

static bool read_values(Scope *scope, const Blocks *blocks, Given *given) {
    Values *values = &given->values;
    given->place = NEW(scope->arena, Place, blocks->law->parameters.count, scope->error);
    TRY(given->place);
    for (int i = 0; i < blocks->law->parameters.count; i++) {
        const Parameter *parameter = &blocks->law->parameters.entry[i];
        Override *override;
        TRY(choose_override(scope, parameter->name, blocks->line[i], &override));
        const Line *line = override ? &override->line : blocks->line[i];
        values->given[i] = line != NULL;
        if (!line)
            continue;
        if (override && override->swept && parameter->need == OPTIONAL_CURVE)
            return FAIL_AT(scope->error, &line->place,
                           "a list cannot be swept; sweep a `let` that it uses");
        if (override)
            override->used = true;
        const Cursor at = value_cursor(line, scope->error);
        given->place[i] = cursor_place(&at);
        TRY(parameter->need == OPTIONAL_CURVE
                ? read_curve(scope, parameter, line, given)
                : read_value(scope, parameter, line, override, given));
    }
    const Unit *unit = scope->source->unit;
    values->pascal = unit ? unit->size : scope->suffixed_stress != NULL;
    return check_bases(scope, blocks->law, given);
}

static bool read_parameters(Scope *scope, Cursor *cursor, Blocks *blocks) {
    TRY(find_law(scope, cursor, &blocks->law));
    scope->test->law = blocks->law;
    for (const Statement *s = blocks->named; s; s = scope_next(scope, s, STATEMENT_MATERIAL))
        TRY(collect_lines(scope, s, blocks));
    TRY(!blocks->orientation ||
        read_orientation(scope, cursor_on(blocks->orientation, scope->error)));
    return read_values(scope, blocks, &scope->test->parameters);
}

bool read_material(Scope *scope) {
    Test *test = scope->test;
    Blocks blocks = {.named = NULL};
    TRY(find_named(scope, &blocks.named));
    Cursor cursor = statement_cursor(blocks.named, scope->error);
    test->parameters.block = cursor.line->place;
    if (cursor.token->kind != TOKEN_END && cursor.token[1].kind == TOKEN_STRING) {
        test->law_file =
            source_resolve(scope->source, cursor.line, cursor.token[1].text, scope->error);
        TRY(test->law_file);
    }
    TRY(cursor_accept(&cursor, "umat") ? read_umat(scope, blocks.named, &cursor)
                                       : read_parameters(scope, &cursor, &blocks));
    return scope_bind(scope, (Binding){.kind = BIND_MATERIAL}, plan_has_slots(scope->plan));
}
