#include "plan/expression.h"

static bool is_in_order(const double *point, int count) {
    for (int i = 2; i < 2 * count; i += 2)
        TRY(point[i] > point[i - 2]);
    return true;
}

/* The ends allow for rounding. */
static double interpolate(double x, const double *point, int count) {
    const double first = point[0], last = point[2 * count - 2],
                 slack = 1e-12 * (fabs(first) + fabs(last));
    if (!(x >= first - slack && x <= last + slack) || !is_in_order(point, count))
        return NAN;
    x = clamp(x, first, last);
    while (x > point[2])
        point += 2;
    const double share = (x - point[0]) / (point[2] - point[0]);
    return share == 1 ? point[3] : point[1] + share * (point[3] - point[1]);
}

double operation_apply(const Operation *operation, const double *argument) {
    const double a = argument[0];
    switch (operation->code) {
    case OP_NEGATE:
        return -a;
    case OP_SQRT:
        return sqrt(a);
    case OP_EXP:
        return exp(a);
    case OP_LOG:
        return log(a);
    case OP_SIN:
        return sin(a * operation->value);
    case OP_COS:
        return cos(a * operation->value);
    case OP_TAN:
        return tan(a * operation->value);
    case OP_ABS:
        return fabs(a);
    case OP_LOG10:
        return log10(a);
    case OP_ASIN:
        return degrees(asin(a));
    case OP_ACOS:
        return degrees(acos(a));
    case OP_ATAN:
        return degrees(atan(a));
    case OP_ADD:
        return a + argument[1];
    case OP_SUBTRACT:
        return a - argument[1];
    case OP_MULTIPLY:
        return a * argument[1];
    case OP_DIVIDE:
        return a / argument[1];
    case OP_POWER:
        return pow(a, argument[1]);
    case OP_TABLE:
        return interpolate(a, argument + 1, operation->index);
    default:
        return operation->value;
    }
}

/* Where the leaves get their values: a sample, or a row of a table. */
typedef struct {
    const Sample *sample;
    const Table *table;
    int row;
} Leaves;

static double leaf_value(const Operation *operation) {
    return operation->code == OP_SLOT ? *operation->slot : operation->value;
}

static double leaf_at(const Operation *operation, const Leaves *leaves) {
    if (operation->code == OP_QUANTITY && leaves->sample)
        return quantity_value((Quantity)operation->index, leaves->sample);
    if (operation->code == OP_COLUMN && leaves->table)
        return operation->value * leaves->table->column[operation->index].value[leaves->row];
    return leaf_value(operation);
}

static void explain_table(const double *argument, int count, Error *error) {
    if (is_in_order(argument + 1, count))
        error_append(
            error,
            "`table` is asked for %.10g, outside its points from %.10g to %.10g; add a point",
            argument[0], argument[1], argument[2 * count - 1]);
    else
        error_append(error, "the points of `table` must rise in x; put them in order");
}

/* With `why`, it ends at a table that has no value, says why, and returns infinity. */
static double evaluate(const Expression *expression, const Leaves *leaves, Error *why) {
    double stack[MAX_OPERATIONS + 1];
    int top = 0;
    memset(stack, 0, ((size_t)expression->length + 1) * sizeof *stack);
    for (int i = 0; i < expression->length; i++) {
        const Operation *operation = &expression->operation[i];
        const int arity = operation_arity(operation);
        top -= arity;

        const double value =
            arity > 0 ? operation_apply(operation, &stack[top]) : leaf_at(operation, leaves);
        if (why && operation->code == OP_TABLE && isnan(value) && !isnan(stack[top])) {
            explain_table(&stack[top], operation->index, why);
            return INFINITY;
        }
        stack[top++] = value;
    }
    return why ? 0 : stack[0];
}

double expression_value(const Expression *expression, const Sample *sample) {
    return evaluate(expression, &(Leaves){.sample = sample}, NULL);
}

static bool explain(const Expression *expression, const Leaves *leaves, Error *error) {
    if (isinf(evaluate(expression, leaves, error)))
        return true;
    error_append(error,
                 "a division by zero, a function outside its domain, or an overflow; correct it");
    return false;
}

bool expression_explain(const Expression *expression, const Sample *sample, Error *error) {
    return explain(expression, &(Leaves){.sample = sample}, error);
}

bool expression_refuse(const Expression *expression, const Place *place, Error *error) {
    (void)FAIL(error, "this has no finite value: ");
    expression_explain(expression, NULL, error);
    return LOCATED(error, place);
}

bool expression_in_row(const Expression *expression, const Table *table, int row, double *value,
                       Error *error) {
    bool missing = false;
    for (int i = 0; i < expression->length; i++)
        if (expression->operation[i].code == OP_COLUMN) {
            TRY(table_cell(table, row, expression->operation[i].index, value, error));
            missing |= isnan(*value);
        }
    const Leaves leaves = {.table = table, .row = row};
    *value = missing ? NAN : evaluate(expression, &leaves, NULL);
    if (missing || isfinite(*value))
        return true;
    (void)FAIL(error, "%s:%d: the expression has no finite value in this row: ", table->file,
               table->line[row]);
    explain(expression, &leaves, error);
    error_append(error, ", or leave the row out with `where`");
    return false;
}

typedef struct {
    LinearForm form;
    double constant;
} Affine;

static Affine affine_sum(double a_factor, const Affine *a, double b_factor, const Affine *b) {
    const Tensor stress = scaled(a_factor, &a->form.stress),
                 strain = scaled(a_factor, &a->form.strain);
    return (Affine){
        {plus(&stress, b_factor, &b->form.stress), plus(&strain, b_factor, &b->form.strain)},
        a_factor * a->constant + b_factor * b->constant};
}

static bool is_constant(const Affine *a) {
    return !form_has_stress(&a->form) && !form_has_strain(&a->form);
}

static bool linearise(const Operation **end, Affine *result);

static bool linearise_table(const Operation *operation, const Operation **end, Affine *result) {
    double argument[MAX_OPERATIONS] = {0};
    for (int i = operation_arity(operation) - 1; i >= 0; i--) {
        TRY(linearise(end, result) && is_constant(result));
        argument[i] = result->constant;
    }
    result->constant = operation_apply(operation, argument);
    return true;
}

/* Takes the subexpression that ends just before *end, and moves *end to its start. */
static bool linearise(const Operation **end, Affine *result) {
    const Operation *operation = --*end;
    *result = (Affine){.constant = operation->code <= OP_SLOT ? leaf_value(operation) : 0};
    if (operation->code < OP_NEGATE)
        return operation->code <= OP_SLOT ||
               (operation->code == OP_QUANTITY &&
                quantity_form((Quantity)operation->index, &result->form));
    if (operation->code == OP_TABLE)
        return linearise_table(operation, end, result);
    Affine a = *result, b;
    TRY(linearise(end, &b) && (operation->code < OP_ADD || linearise(end, &a)));
    if (operation->code == OP_ADD || operation->code == OP_SUBTRACT || operation->code == OP_NEGATE)
        *result = affine_sum(1, &a, operation->code == OP_ADD ? 1 : -1, &b);
    else if (operation->code == OP_MULTIPLY && is_constant(&a))
        *result = affine_sum(0, &a, a.constant, &b);
    else if ((operation->code == OP_MULTIPLY || operation->code == OP_DIVIDE) && is_constant(&b))
        *result = affine_sum(operation_apply(operation, (double[]){1, b.constant}), &a, 0, &b);
    else if (is_constant(&a) && is_constant(&b))
        result->constant = operation_apply(
            operation, (double[]){operation->code < OP_ADD ? b.constant : a.constant, b.constant});
    else
        return false;
    return true;
}

bool expression_linear(const Expression *expression, LinearForm *form, double *constant) {
    const Operation *end = expression->operation + expression->length;
    Affine affine;
    TRY(linearise(&end, &affine));
    *form = affine.form;
    *constant = affine.constant;
    return isfinite(norm(&form->stress) + norm(&form->strain) + *constant);
}

bool expression_bends(const Expression *expression) {
    int quantities = 0;
    bool multiplies = false;
    for (int i = 0; i < expression->length; i++) {
        const OpCode code = expression->operation[i].code;
        const int index = expression->operation[i].index;
        if ((code > OP_NEGATE && code < OP_ADD) || code >= OP_POWER ||
            (code == OP_QUANTITY &&
             ((index >= Q_MISES && index <= Q_SIG_3) || (index >= Q_LODE && index <= Q_WORK))))
            return true;
        quantities += code == OP_QUANTITY;
        multiplies |= code == OP_MULTIPLY || code == OP_DIVIDE;
    }
    return multiplies && quantities > 1;
}

int expression_compare(const Expression *a, const Expression *b) {
    if (a->length != b->length)
        return a->length - b->length;
    for (int i = 0; i < a->length; i++) {
        const Operation *x = &a->operation[i], *y = &b->operation[i];
        if (x->code != y->code)
            return (int)x->code - (int)y->code;
        if (x->index != y->index)
            return x->index - y->index;
        if (leaf_value(x) != leaf_value(y))
            return leaf_value(x) < leaf_value(y) ? -1 : 1;
    }
    return 0;
}

bool expression_has(const Expression *expression, OpCode code) {
    for (int i = 0; i < expression->length; i++)
        if (expression->operation[i].code == code)
            return true;
    return false;
}

bool expression_uses(const Expression *expression, Quantity quantity) {
    for (int i = 0; i < expression->length; i++)
        if (expression->operation[i].code == OP_QUANTITY &&
            expression->operation[i].index == (int)quantity)
            return true;
    return false;
}

bool relation_holds(Relation relation, double left, double right) {
    const bool equal = fabs(left - right) <= 1e-14 * fabs(right);
    switch (relation) {
    case RELATION_BELOW:
        return left < right && !equal;
    case RELATION_AT_MOST:
        return left < right || equal;
    case RELATION_ABOVE:
        return left > right && !equal;
    case RELATION_AT_LEAST:
        return left > right || equal;
    default:
        return equal;
    }
}
