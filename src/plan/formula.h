/* A number of the plan that the file gives as an expression, and what is asked of it. */
#ifndef PLAN_FORMULA_H
#define PLAN_FORMULA_H

#include "plan/test.h"

typedef enum {
    RULE_ANY,
    RULE_STRAIN,       /* below 1: more is a forgotten % */
    RULE_COUNT,        /* whole, from `low` to `high` */
    RULE_RANGE,        /* from `low` to `high` */
    RULE_NOT_NEGATIVE, /* for a parameter whose negative values stand for words */
    RULE_DURATION,
    RULE_POSITIVE,
    RULE_RATE,       /* its size counts */
    RULE_VOID_RATIO, /* at least `low`, for a column that is marked % */
    RULE_WEIGHT,
    RULE_TOLERANCE, /* below `high` */
    RULE_MISFIT,
} Rule;

#define LEAST_MARKED_VOID_RATIO 0.1

typedef struct {
    Written written;
    Rule rule;
    const char *name;
    double low, high;
    double *real; /* where the value goes; either may be NULL */
    long *count;
} Formula;

bool formula_bind(const Formula *formula, Error *error);

/* The rule alone. */
bool formula_check(const Formula *formula, double value, Error *error);

#endif
