#include "path/terms/parser.h"

#include "path/terms/kinds.h"
#include "path/terms/names.h"

enum { MAX_NESTING = 64 };

static bool parse_signed(Parser *parser, Term *term);

bool parser_push(Parser *parser, Term *term, Operation operation) {
    if (parser->length == MAX_OPERATIONS)
        return REJECT(parser->cursor, "the expression has more than %d parts; split it with `let`",
                      MAX_OPERATIONS);
    if (operation.code == OP_CONSTANT && !isfinite(operation.value))
        return REJECT(&term->at, NOT_FINITE);
    term->varies = operation.code == OP_SLOT || (term->varies && operation.code >= OP_NEGATE);
    parser->code[parser->length] = operation;
    term->code = (Expression){&parser->code[parser->length++], 1};
    return true;
}

bool parser_apply(Parser *parser, Term *term, const Term *other, Operation operation) {
    const int start = (int)(term->code.operation - parser->code);
    term->has_quantity |= other && other->has_quantity;
    term->has_column |= other && other->has_column;
    term->varies |= other && other->varies;
    /* The difference of two columns in kN is still in kN. */
    const bool sum = other && other->column && operation.code <= OP_SUBTRACT;
    const bool foreign_unit = term->column && !term->column->unit && *term->column->unit_text;
    term->column = operation.code == OP_NEGATE || (sum && foreign_unit) ? term->column : NULL;
    if (term_is_constant(term) && !term->varies) {
        const double value =
            operation_apply(&operation, term_value(term), other ? term_value(other) : 0);
        parser->length = start;
        return parser_push(parser, term, (Operation){.code = OP_CONSTANT, .value = value});
    }
    TRY(parser_push(parser, term, operation));
    term->code = (Expression){&parser->code[start], parser->length - start};
    return true;
}

static bool parse_number(Parser *parser, Term *term) {
    Cursor *cursor = parser->cursor;
    double value = cursor->token++->number;
    const Unit *unit = cursor->token->kind == TOKEN_STRING ? NULL : unit_find(cursor->token->text);
    term->dimension = (Dimension){.bare = true};
    if (unit) {
        TRY(unit->kind != KIND_STRESS || note_stress(parser->scope, cursor, false));
        term->dimension = dimension_of(unit->kind);
        term->dimension.percent = unit->kind == KIND_STRAIN;
        term->dimension.pi = unit == unit_find("rad") ? -1 : 0;
        value = term->dimension.percent ? value / 100 : value * unit_factor(parser->scope, unit);
        cursor->token++;
    }
    return parser_push(parser, term, (Operation){.code = OP_CONSTANT, .value = value});
}

static bool parse_name(Parser *parser, Term *term) {
    Scope *scope = parser->scope;
    const char *text = parser->cursor->token++->text;
    const Name *name = find_name(scope, text, parser->cursor->line);
    const int quantity = parser->allowed == WITH_QUANTITIES ? test_quantity(scope->test, text) : -1;
    if (name && quantity >= 0)
        return REJECT(&term->at,
                      "`%s` is both a quantity and the `let` of line %d; rename the latter", text,
                      name->line->place.line);
    if (quantity >= 0) {
        term->has_quantity = true;
        term->dimension = dimension_of(test_variable(scope->test, (Quantity)quantity)->kind);
        term->dimension.loose =
            quantity >= Q_VARIABLE && scope->test->material.traits.unknown_units;
        return parser_push(parser, term, (Operation){.code = OP_QUANTITY, .index = quantity});
    }
    if (!name && !same_word(text, "pi"))
        return reject_name(scope, &term->at, parser->allowed == WITH_QUANTITIES);
    term->dimension = name ? name->dimension : (Dimension){.bare = true, .pi = 1};
    return parser_push(parser, term,
                       name ? name->value : (Operation){.code = OP_CONSTANT, .value = M_PI});
}

static bool parse_atom(Parser *parser, Term *term) {
    Cursor *cursor = parser->cursor;
    const Token *token = cursor->token;
    *term = (Term){.at = *cursor};
    if (token->kind == TOKEN_NUMBER)
        return parse_number(parser, term);
    if (cursor_accept(cursor, "("))
        return parse_sum(parser, term) &&
               (token_is(cursor->token, ",") ? cursor_end(cursor)
                                             : cursor_expect(cursor, ")", "2 * (a + b)"));
    if (token->kind == TOKEN_END)
        return REJECT(cursor, "a value is missing here; add it");
    if (token->kind != TOKEN_NAME)
        return REJECT(cursor, "expected a number, a name or `(`, not `%s`", token->text);
    const bool first = token_is(token, "first") && token_is(token + 1, "column");
    cursor->token += first;
    if (cursor_accept(cursor, "column"))
        return parse_column(parser, first, term);
    return token_is(token + 1, "(") ? parse_call(parser, term) : parse_name(parser, term);
}

static bool parse_power(Parser *parser, Term *term) {
    TRY(parse_atom(parser, term));
    const Token *next = parser->cursor->token;
    if (next->kind != TOKEN_STRING && unit_find(next->text))
        return REJECT(parser->cursor, "a unit counts only right after a number; write `* 1 %s`",
                      next->text);
    if (!cursor_accept(parser->cursor, "^"))
        return true;
    Term exponent;
    TRY(parse_signed(parser, &exponent) && term_as(parser->scope, &exponent, KIND_NUMBER));
    if (!term_is_constant(&exponent))
        TRY(term_as(parser->scope, term, KIND_NUMBER));
    term->dimension = dimension_product(&(Dimension){.bare = false}, &term->dimension,
                                        term_is_constant(&exponent) ? term_value(&exponent) : 0);
    return parser_apply(parser, term, &exponent, (Operation){.code = OP_POWER});
}

static bool parse_signed(Parser *parser, Term *term) {
    const Cursor at = *parser->cursor;
    if (++parser->depth > MAX_NESTING)
        return REJECT(&at, "the expression is nested more than %d deep; split it with `let`",
                      MAX_NESTING);
    if (cursor_accept(parser->cursor, "-"))
        TRY(parse_signed(parser, term) &&
            parser_apply(parser, term, NULL, (Operation){.code = OP_NEGATE}));
    else
        TRY(cursor_accept(parser->cursor, "+") ? parse_signed(parser, term)
                                               : parse_power(parser, term));
    term->at = at;
    parser->depth--;
    return true;
}

static bool parse_product(Parser *parser, Term *term) {
    TRY(parse_signed(parser, term));
    for (;;) {
        const bool multiply = cursor_accept(parser->cursor, "*");
        if (!multiply && !cursor_accept(parser->cursor, "/"))
            return true;
        Term other;
        TRY(parse_signed(parser, &other));
        const bool loose = (!term_is_constant(term) && other.dimension.bare) ||
                           (!term_is_constant(&other) && term->dimension.bare);
        term->dimension = dimension_product(&term->dimension, &other.dimension, multiply ? 1 : -1);
        term->dimension.loose |= loose;
        TRY(parser_apply(parser, term, &other,
                         (Operation){.code = multiply ? OP_MULTIPLY : OP_DIVIDE}));
    }
}

bool parse_sum(Parser *parser, Term *term) {
    TRY(parse_product(parser, term));
    for (;;) {
        const bool add = cursor_accept(parser->cursor, "+");
        if (!add && !cursor_accept(parser->cursor, "-"))
            return true;
        Term other;
        TRY(parse_product(parser, &other) && terms_agree(parser->scope, term, &other));
        const Dimension a = term->dimension, b = other.dimension;
        term->dimension = a.bare ? b : a;
        term->dimension.loose = a.loose || b.loose;
        term->dimension.percent = a.percent && b.percent;
        term->dimension.pi = a.pi == b.pi ? a.pi : PI_MIXED * (a.pi > 0 || b.pi > 0);
        TRY(parser_apply(parser, term, &other, (Operation){.code = add ? OP_ADD : OP_SUBTRACT}));
    }
}

bool parse_term(Scope *scope, Cursor *cursor, Allowed allowed, Term *term) {
    Parser parser;
    parser.scope = scope;
    parser.cursor = cursor;
    parser.allowed = allowed;
    parser.depth = parser.length = 0;
    const bool parsed = parse_sum(&parser, term);
    term->code.operation =
        parsed ? arena_copy(scope->arena, parser.code, (size_t)parser.length * sizeof(Operation),
                            cursor->error)
               : NULL;
    return term->code.operation != NULL;
}

bool parse_relation(Cursor *cursor, Relation *relation) {
    static const char *const SIGNS[] = {"=", "<", "<=", ">", ">=", NULL};
    const int index =
        cursor->token->kind == TOKEN_SYMBOL ? word_index(SIGNS, cursor->token->text) : -1;
    if (index < 0)
        return REJECT(cursor, "expected one of = < <= > >= here");
    cursor->token++;
    *relation = (Relation)index;
    return true;
}
