#include "plan/plan.h"

double plan_swept_value(const Plan *plan, int swept, long run) {
    for (int later = swept + 1; later < plan->swept_count; later++)
        run /= plan->swept[later].count;
    const Swept *s = &plan->swept[swept];
    const long k = run % s->count;
    if (s->listed)
        return s->listed[k];
    return k + 1 == s->count ? s->to
                             : s->from + (s->to - s->from) * (double)k / (double)(s->count - 1);
}

const Test *plan_fitted_test(const Plan *plan) {
    const Test *best = plan->test;
    int most = -1;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++) {
        int count = 0;
        for (int i = 0; i < MAX_PARAMETERS; i++)
            count += test->parameters.varies[i];
        if (count > most && test_is_fitted_to(test)) {
            best = test;
            most = count;
        }
    }
    return best;
}

void plan_clear(Plan *plan) {
    arena_free(&plan->arena);
    arena_free(&plan->bound);
    plan->test_count = plan->unknown_count = 0;
    plan->bindings = NULL;
    plan->warnings = NULL;
    plan->last_binding = &plan->bindings;
    plan->law_refused = false;
}

void plan_free(Plan *plan) {
    plan_clear(plan);
    plan_close_inputs(plan);
}
