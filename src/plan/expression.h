/* A compiled expression, and its value at a point or in a row of data. */
#ifndef PLAN_EXPRESSION_H
#define PLAN_EXPRESSION_H

#include "core/quantity.h"
#include "data/table.h"

enum { MAX_OPERATIONS = 400 };

typedef enum {
    OP_CONSTANT,
    OP_SLOT, /* a value that is set when the plan is bound */
    OP_QUANTITY,
    OP_COLUMN,
    OP_NEGATE,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ABS,
    OP_LOG10,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_TABLE, /* of x, then the points */
} OpCode;

typedef struct {
    OpCode code;
    int index;    /* of the quantity or column; or the number of points in a table */
    double value; /* the constant, or the factor on a column, or on the angle to give radians */
    const double *slot;
} Operation;

/* In postfix order. */
typedef struct {
    const Operation *operation;
    int length;
} Expression;

typedef enum {
    RELATION_EQUAL,
    RELATION_BELOW,
    RELATION_AT_MOST,
    RELATION_ABOVE,
    RELATION_AT_LEAST
} Relation;

static inline int operation_arity(const Operation *operation) {
    if (operation->code == OP_TABLE)
        return 1 + 2 * operation->index;
    return (operation->code >= OP_NEGATE) + (operation->code >= OP_ADD);
}

/* A table is NaN outside its points, or if they are out of order. */
double operation_apply(const Operation *operation, const double *argument);

/* Without a sample, for one that has no quantity. */
double expression_value(const Expression *expression, const Sample *sample);

/* For a value that is not finite: appends why. Returns whether a table is the cause. */
bool expression_explain(const Expression *expression, const Sample *sample, Error *error);

/* Fails, for a constant that is not finite. */
bool expression_refuse(const Expression *expression, const Place *place, Error *error);

/* NaN if a cell has no value; fails if one is damaged, or if the result is not finite. */
bool expression_in_row(const Expression *expression, const Table *table, int row, double *value,
                       Error *error);

/* expression = form + constant; false if it is not linear in stress and strain. */
bool expression_linear(const Expression *expression, LinearForm *form, double *constant);

/* Whether it can turn round while the state moves in a straight line, as abs(q) can. */
bool expression_bends(const Expression *expression);

/* Orders expressions; 0 if they are the same. */
int expression_compare(const Expression *a, const Expression *b);

bool expression_has(const Expression *expression, OpCode code);
bool expression_uses(const Expression *expression, Quantity quantity);

/* Equality allows for the rounding of a change of unit. */
bool relation_holds(Relation relation, double left, double right);

#endif
