/* A function in an expression, with the rules on the units of its arguments. */
#include "path/terms/kinds.h"
#include "path/terms/parser.h"

static const char *const FUNCTIONS[] = {"sqrt", "exp",  "log",  "ln",   "log10", "sin",   "cos",
                                        "tan",  "asin", "acos", "atan", "abs",   "table", NULL};
static const OpCode CODES[] = {OP_SQRT, OP_EXP,  OP_LOG,  OP_LOG,  OP_LOG10, OP_SIN,  OP_COS,
                               OP_TAN,  OP_ASIN, OP_ACOS, OP_ATAN, OP_ABS,   OP_TABLE};

/* A number with no unit left in it is in degrees, unless it is a multiple of pi. */
static bool take_angle(Scope *scope, const Term *term, Operation *operation) {
    const Dimension *dimension = &term->dimension;
    const bool number = dimension->bare || (term->has_quantity && dimension->angle == 0 &&
                                            (dimension->loose || dimension_is_plain(dimension)));
    const bool in_radians = (number || dimension_is_plain(dimension)) && dimension->pi == 1;
    operation->value = in_radians ? 1 : radians(1);
    return in_radians || (number && !dimension->bare && dimension->pi < 1) ||
           term_as(scope, term, KIND_ANGLE);
}

static bool parse_function(Parser *parser, Operation operation, Term *term) {
    const OpCode code = operation.code;
    TRY(cursor_expect(parser->cursor, ")", "sqrt(2)"));
    if (code == OP_SIN || code == OP_COS || code == OP_TAN)
        TRY(take_angle(parser->scope, term, &operation));
    else if (code != OP_SQRT && code != OP_ABS)
        TRY(term->dimension.loose || term_as(parser->scope, term, KIND_NUMBER));
    if (code == OP_SQRT && !term->dimension.bare)
        term->dimension = dimension_product(&(Dimension){.bare = false}, &term->dimension, 0.5);
    else if (code != OP_ABS)
        term->dimension = code >= OP_ASIN ? dimension_of(KIND_ANGLE) : (Dimension){.bare = true};
    return parser_apply(parser, term, NULL, operation);
}

/* The value has the unit of the first y that has one. */
static bool parse_table(Parser *parser, Term *term) {
    static const char *const EXAMPLE = "table(time, 0, 0, 10 s, 1 %)";
    Term x = *term, y = *term, point;
    int count = 0;
    for (; count < 2 || token_is(parser->cursor->token, ","); count++)
        for (int k = 0; k < 2; k++) {
            TRY(cursor_expect(parser->cursor, ",", EXAMPLE) && parse_sum(parser, &point));
            if (!term_is_constant(&point))
                return REJECT(&point.at,
                              "the points of a table are fixed values; use numbers or `let` names");
            y = k == 1 && count == 0 ? point : y;
            TRY(terms_agree(parser->scope, k == 0 ? &x : &y, &point));
            y = k == 1 && y.dimension.bare && !term_is_zero(&point) ? point : y;
            term->varies |= point.varies;
        }
    term->dimension = y.dimension;
    return cursor_expect(parser->cursor, ")", EXAMPLE) &&
           parser_apply(parser, term, NULL, (Operation){.code = OP_TABLE, .index = count});
}

bool parse_call(Parser *parser, Term *term) {
    const Cursor at = term->at;
    const int function = word_index(FUNCTIONS, at.token->text);
    if (function < 0) {
        (void)FAIL(at.error, "`%s` is no function; it may be ", at.token->text);
        append_words(at.error, FUNCTIONS);
        return REJECTED(&at);
    }
    parser->cursor->token += 2;
    TRY(parse_sum(parser, term));
    term->at = CODES[function] == OP_TABLE ? at : term->at;
    TRY(CODES[function] == OP_TABLE
            ? parse_table(parser, term)
            : parse_function(parser, (Operation){.code = CODES[function], .value = 1}, term));
    term->at = at;
    return true;
}
