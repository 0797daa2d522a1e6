#include "plan/binding.h"

#include "plan/conditions.h"
#include "plan/replay.h"
#include "plan/start.h"
#include "plan/totals.h"

static bool take(Plan *plan, const Binding *binding, Arena *arena, Error *error) {
    Test *test = binding->test;
    switch (binding->kind) {
    case BIND_FORMULA:
        return formula_bind(&binding->formula, error);
    case BIND_FILTER:
        return filter_bind(binding->filter, arena, error);
    case BIND_FIRST_VALUE:
        return first_value_bind(binding->first, error);
    case BIND_MATERIAL:
        return material_bind(test, &plan->law_refused, error);
    case BIND_START:
        return start_bind(test, &plan->law_refused, error);
    case BIND_STAGE:
        return conditions_bind(binding->stage, test->start_value[START_K_WATER], error) &&
               (!binding->stage->replays || replay_bind(binding->stage, test->data, arena, error));
    default:
        return totals_bind(test, test > plan->test ? test - 1 : NULL, arena, error);
    }
}

bool plan_add(Plan *plan, const Binding *binding, bool varies, Error *error) {
    TRY(take(plan, binding, varies ? &plan->bound : &plan->arena, error));
    if (!varies)
        return true;
    Binding *kept = arena_copy(&plan->arena, binding, sizeof *binding, error);
    TRY(kept);
    *plan->last_binding = kept;
    plan->last_binding = &kept->next;
    return true;
}

bool plan_blame_test(const Test *test, int test_count, Error *error) {
    if (test_count > 1)
        error_append(error, "\n    (in test %s)", test->name);
    return false;
}

typedef enum { ALL_TESTS, ONE_TEST, NOT_HELD_OUT } Choice;

static bool bind(Plan *plan, Choice choice, const Test *one, Error *error) {
    for (const Binding *binding = plan->bindings; binding; binding = binding->next) {
        const bool chosen = choice == ONE_TEST ? binding->test == one
                                               : choice == ALL_TESTS || !binding->test->held_out;
        if (chosen && !take(plan, binding, &plan->bound, error))
            return choice != ONE_TEST && plan_blame_test(binding->test, plan->test_count, error);
    }
    return true;
}

/* With NULL, to those that were accepted when the file was read. */
static void set_unknowns(Plan *plan, const double *values) {
    for (int i = 0; i < plan->unknown_count; i++)
        plan->unknown[i].value = values ? values[i] : plan->unknown[i].accepted;
}

bool plan_bind_tests(Plan *plan, const double *values, const Test *only, Error *error) {
    arena_free(&plan->bound);
    set_unknowns(plan, values);
    return bind(plan, only ? ONE_TEST : NOT_HELD_OUT, only, error);
}

/* A refused test is bound to other values, so that it is whole, though it is not run. */
static bool bind_held_out(Plan *plan, Test *test, const double *values, Error *error) {
    Error refusal;
    test->refusal = NULL;
    if (bind(plan, ONE_TEST, test, &refusal))
        return true;
    refusal.status = STATUS_STOPPED;
    error_append(&refusal, "\n    This held-out test cannot begin with the fitted values.");
    set_unknowns(plan, NULL);
    TRY(bind(plan, ONE_TEST, test, error));
    set_unknowns(plan, values);
    test->refusal = arena_copy(&plan->bound, &refusal, sizeof refusal, error);
    return test->refusal != NULL;
}

bool plan_bind_unknowns(Plan *plan, const double *values, Error *error) {
    TRY(plan_bind_tests(plan, values, NULL, error));
    for (Test *test = plan->test; test < plan->test + plan->test_count; test++)
        TRY(!test->held_out || bind_held_out(plan, test, values, error));
    return true;
}

bool plan_bind_run(Plan *plan, long run, Error *error) {
    arena_free(&plan->bound);
    for (int i = 0; i < plan->swept_count; i++)
        plan->swept[i].value = plan_swept_value(plan, i, run);
    return bind(plan, ALL_TESTS, NULL, error);
}
