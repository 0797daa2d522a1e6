/* Parses an expression into postfix code, folding constants and following units as it goes. */
#ifndef PATH_TERMS_TERM_H
#define PATH_TERMS_TERM_H

#include "path/terms/scope.h"

/* An expression with what is known of it. */
typedef struct {
    Expression code;
    Dimension dimension;
    bool has_quantity, has_column;
    bool varies;          /* with a slot of the plan */
    const Column *column; /* if it is one column, at most negated, in the file's own unit */
    int column_rows;
    Cursor at;
} Term;

/* What an expression may depend on; any sum of these. */
typedef enum {
    CONSTANT_ONLY = 0,
    WITH_QUANTITIES = 1,
    WITH_COLUMNS = 2,
    WITH_CYCLES = 4,
    WITH_CLOCK = 8, /* of the quantities, only time and elapsed */
    WITH_TEMPERATURE = 16,
    UP_TO_DEVIATION = 32, /* it ends before `+-` */
    WITH_PARAMETERS = 64, /* those that the material gives */
} Allowed;

/* The number of tokens in the `+-` that begins here, or 0. */
int plus_or_minus(const Token *token);

bool parse_term(Scope *scope, Cursor *cursor, Allowed allowed, Term *term);
bool parse_relation(Cursor *cursor, Relation *relation);

/* Along a run, that is. */
static inline bool term_is_constant(const Term *term) {
    return !term->has_quantity && !term->has_column;
}

/* Of a constant, with the slots as they are now. */
static inline double term_value(const Term *term) {
    return expression_value(&term->code, NULL);
}

static inline bool term_is_zero(const Term *term) {
    return term_is_constant(term) && !term->varies && term_value(term) == 0;
}

static inline Written term_written(const Term *term) {
    return (Written){term->code, cursor_place(&term->at)};
}

/* Gives a constant to the plan, under the formula's rule, now and whenever it changes. */
static inline bool term_bind(const Scope *scope, const Term *term, Formula formula) {
    formula.written = term_written(term);
    return scope_bind(scope, (Binding){.kind = BIND_FORMULA, .formula = formula}, term->varies);
}

#endif
