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

static bool bind(Plan *plan, Error *error) {
    arena_free(&plan->bound);
    for (const Binding *binding = plan->bindings; binding; binding = binding->next)
        if (!take(plan, binding, &plan->bound, error))
            return plan_blame_test(binding->test, plan->test_count, error);
    return true;
}

bool plan_bind_unknowns(Plan *plan, const double *values, Error *error) {
    for (int i = 0; i < plan->unknown_count; i++)
        plan->unknown[i].value = values[i];
    return bind(plan, error);
}

bool plan_bind_run(Plan *plan, long run, Error *error) {
    for (int i = 0; i < plan->swept_count; i++)
        plan->swept[i].value = plan_swept_value(plan, i, run);
    return bind(plan, error);
}
