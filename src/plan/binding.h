/* The steps that turn the expressions of a plan into its numbers, in the order of the file. */
#ifndef PLAN_BINDING_H
#define PLAN_BINDING_H

#include "plan/formula.h"
#include "plan/plan.h"
#include "plan/selection.h"

typedef enum {
    BIND_FORMULA,
    BIND_FILTER,
    BIND_FIRST_VALUE,
    BIND_MATERIAL,
    BIND_START,
    BIND_STAGE,
    BIND_TEST, /* what needs all the rest of it */
} BindKind;

typedef struct Binding {
    BindKind kind;
    Test *test;
    union {
        Formula formula;
        Filter *filter;
        FirstValue *first;
        Stage *stage;
    };
    struct Binding *next;
} Binding;

/* Takes a step now; and, if it `varies` with a slot, again whenever the plan is bound. */
bool plan_add(Plan *plan, const Binding *binding, bool varies, Error *error);

static inline bool plan_has_slots(const Plan *plan) {
    return plan->unknown_count + plan->swept_count > 0;
}

/* Appends the name of the test to a failure, if there are several. */
bool plan_blame_test(const Test *test, int test_count, Error *error);

#endif
