#include "plan/expression.h"

double operation_apply(const Operation *operation, double a, double b) {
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
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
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

/* Evaluates the subexpression that ends just before *end, and moves *end to its start. */
static double evaluate(const Operation **end, const Leaves *leaves) {
    const Operation *operation = --*end;
    if (operation->code == OP_QUANTITY && leaves->sample)
        return quantity_value((Quantity)operation->index, leaves->sample);
    if (operation->code == OP_COLUMN && leaves->table)
        return operation->value * leaves->table->column[operation->index].value[leaves->row];
    if (operation->code < OP_NEGATE)
        return leaf_value(operation);
    const double last = evaluate(end, leaves);
    return operation_apply(operation, operation->code >= OP_ADD ? evaluate(end, leaves) : last,
                           last);
}

double expression_value(const Expression *expression, const Sample *sample) {
    const Operation *end = expression->operation + expression->length;
    return evaluate(&end, &(Leaves){.sample = sample});
}

bool expression_in_row(const Expression *expression, const Table *table, int row, double *value,
                       Error *error) {
    bool missing = false;
    for (int i = 0; i < expression->length; i++)
        if (expression->operation[i].code == OP_COLUMN) {
            TRY(table_cell(table, row, expression->operation[i].index, value, error));
            missing |= isnan(*value);
        }
    const Operation *end = expression->operation + expression->length;
    *value = missing ? NAN : evaluate(&end, &(Leaves){.table = table, .row = row});
    if (missing || isfinite(*value))
        return true;
    return FAIL(
        error,
        "%s:%d: the expression has no finite value in this row; leave the row out with `where`",
        table->file, table->line[row]);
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

static bool linearise(const Operation **end, Affine *result) {
    const Operation *operation = --*end;
    *result = (Affine){.constant = operation->code <= OP_SLOT ? leaf_value(operation) : 0};
    if (operation->code < OP_NEGATE)
        return operation->code <= OP_SLOT ||
               (operation->code == OP_QUANTITY &&
                quantity_form((Quantity)operation->index, &result->form));
    Affine a = *result, b;
    TRY(linearise(end, &b) && (operation->code < OP_ADD || linearise(end, &a)));
    if (operation->code == OP_ADD || operation->code == OP_SUBTRACT || operation->code == OP_NEGATE)
        *result = affine_sum(1, &a, operation->code == OP_ADD ? 1 : -1, &b);
    else if (operation->code == OP_MULTIPLY && is_constant(&a))
        *result = affine_sum(0, &a, a.constant, &b);
    else if ((operation->code == OP_MULTIPLY || operation->code == OP_DIVIDE) && is_constant(&b))
        *result = affine_sum(operation_apply(operation, 1, b.constant), &a, 0, &b);
    else if (is_constant(&a) && is_constant(&b))
        result->constant = operation_apply(
            operation, operation->code < OP_ADD ? b.constant : a.constant, b.constant);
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
        if ((code > OP_NEGATE && code < OP_ADD) || code == OP_POWER ||
            (code == OP_QUANTITY && index >= Q_MISES && index <= Q_SIG_3))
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
