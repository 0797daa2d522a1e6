#include "report/formula_text.h"

#include "core/number.h"

static const char *const NAMES[] = {
    [OP_NEGATE] = "-",    [OP_SQRT] = "sqrt",    [OP_EXP] = "exp",      [OP_LOG] = "ln",
    [OP_SIN] = "sin",     [OP_COS] = "cos",      [OP_TAN] = "tan",      [OP_ABS] = "abs",
    [OP_LOG10] = "log10", [OP_ASIN] = "asin",    [OP_ACOS] = "acos",    [OP_ATAN] = "atan",
    [OP_ADD] = " + ",     [OP_SUBTRACT] = " - ", [OP_MULTIPLY] = " * ", [OP_DIVIDE] = " / ",
    [OP_POWER] = "^",     [OP_TABLE] = "table"};

/* The last operation of argument k of the operation at `top`. */
static const Operation *argument_of(const Operation *top, int k) {
    const Operation *at = top - 1;
    for (int missing = operation_arity(top) - 1 - k; missing > 0; at--)
        missing += operation_arity(at) - 1;
    return at;
}

static bool is_infix(const Operation *operation) {
    return operation->code >= OP_ADD && operation->code <= OP_POWER;
}

static void write_part(FILE *stream, const Operation *top, bool bracketed) {
    const double value = top->code <= OP_SLOT ? expression_value(&(Expression){top, 1}, NULL) : 0;
    const bool inverse = top->code >= OP_ASIN && top->code <= OP_ATAN,
               in_radians = top->code >= OP_SIN && top->code <= OP_TAN && top->value == 1;
    bracketed &= is_infix(top) || top->code == OP_NEGATE || inverse || value < 0;
    fputs(bracketed ? "(" : "", stream);
    if (operation_arity(top) == 0)
        fputs(top->code == OP_QUANTITY ? quantity_describe((Quantity)top->index)->name
                                       : number_exact(value).text,
              stream);
    else if (!is_infix(top))
        fprintf(stream, "%s(", NAMES[top->code]);
    for (int k = 0; k < operation_arity(top); k++) {
        fputs(k == 0 ? "" : is_infix(top) ? NAMES[top->code] : ", ", stream);
        write_part(stream, argument_of(top, k), is_infix(top) || in_radians);
    }
    if (operation_arity(top) > 0 && !is_infix(top))
        fprintf(stream, "%s)%s", in_radians ? " * 1 rad" : "", inverse ? " / 1 deg" : "");
    fputs(bracketed ? ")" : "", stream);
}

void write_formula(FILE *stream, const Expression *expression) {
    write_part(stream, &expression->operation[expression->length - 1], true);
}
