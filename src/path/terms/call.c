/* A function in an expression, with the rules on the units of its arguments. */
#include "path/terms/kinds.h"
#include "path/terms/parser.h"

static const char *const FUNCTIONS[] = {"sqrt", "exp", "log", "sin", "cos", "tan", "abs", NULL};

bool parse_call(Parser *parser, Term *term) {
    const Cursor at = term->at;
    const int function = word_index(FUNCTIONS, at.token->text);
    if (function < 0)
        return REJECT(&at, "`%s` is no function; there are sqrt, exp, log, sin, cos, tan and abs",
                      at.token->text);
    const OpCode code = (OpCode)(OP_SQRT + function);
    parser->cursor->token += 2;
    TRY(parse_sum(parser, term) && cursor_expect(parser->cursor, ")", "sqrt(2)"));
    Operation operation = {.code = code, .value = 1};
    const Dimension bare = {.bare = true};
    if (code == OP_SIN || code == OP_COS || code == OP_TAN) {
        const bool in_radians = term->dimension.bare && term->dimension.pi == 1;
        TRY(in_radians || term_as(parser->scope, term, KIND_ANGLE));
        operation.value = in_radians ? 1 : radians(1);
    } else if (code == OP_EXP || code == OP_LOG) {
        TRY(term->dimension.loose || term_as(parser->scope, term, KIND_NUMBER));
    }
    if (code == OP_SQRT && !term->dimension.bare)
        term->dimension = dimension_product(&(Dimension){.bare = false}, &term->dimension, 0.5);
    else if (code != OP_ABS)
        term->dimension = bare;
    term->at = at;
    return parser_apply(parser, term, NULL, operation);
}
