/* Cross-validation: each test is predicted by a fit that has not seen it. */
#include "plan/singles.h"
#include "study/study.h"

enum { MOST_FOLDS = 10 };

bool study_can_validate(const Study *study, Error *error) {
    const Plan *plan = &study->plan;
    if (plan->unknown_count == 0)
        return FAIL(error,
                    "%s: --validate repeats a fit, and this file has no `fit`; add one, or remove "
                    "the option",
                    plan->file);
    return plan_count_fitted(plan) > 1 ||
           FAIL(error,
                "%s: --validate leaves out each test in turn, and only "
                "one is fitted; add a test, or remove the option",
                plan->file);
}

static void keep_held_out(Study *study, const Fit *fit) {
    for (int i = 0; i < study->plan.test_count; i++)
        if (study->plan.test[i].held_out && study->plan.test[i].residual_count > 0 &&
            !study->validation[i].done) {
            study->validation[i] = fit->prediction[i];
            study->validation[i].done = true;
        }
}

/* Tests are dealt to the folds in turn, so each fold spans the file. */
static bool run_fold(Study *study, const int *fold_of, int fold, const Monitor *monitor,
                     Error *error) {
    Plan *plan = &study->plan;
    Arena arena = {0};
    Fit fit;
    for (int i = 0; i < plan->test_count; i++)
        plan->test[i].held_out |= fold_of[i] == fold;
    singles_count_peers(plan);
    const bool ran = fit_run(plan, study->fit.starts, monitor, &arena, &fit, error);
    if (ran && !fit.interrupted)
        keep_held_out(study, &fit);
    for (int i = 0; i < plan->test_count; i++)
        plan->test[i].held_out &= fold_of[i] != fold;
    singles_count_peers(plan);
    arena_free(&arena);
    return ran;
}

bool study_validate(Study *study, const Monitor *monitor, Error *error) {
    Plan *plan = &study->plan;
    const int folds = (int)smaller(plan_count_fitted(plan), MOST_FOLDS);
    int *fold_of = NEW(&plan->arena, int, plan->test_count, error);
    TRY(fold_of && (study->validation = NEW(&plan->arena, Validation, plan->test_count, error)));
    for (int i = 0, dealt = 0; i < plan->test_count; i++)
        fold_of[i] = test_is_fitted_to(&plan->test[i]) ? dealt++ % folds : -1;
    keep_held_out(study, &study->fit);
    for (int fold = 0; fold < folds && !monitor_interrupted(monitor); fold++)
        TRY(run_fold(study, fold_of, fold, monitor, error));
    /* A part of it would pass for the whole. */
    if (monitor_interrupted(monitor)) {
        study->validation = NULL;
        warn(&plan->arena, &plan->warnings, NULL,
             "--validate was interrupted, so there is no validation; run it again");
    }
    return true;
}

double study_share_inside(const Study *study, int *tests) {
    double inside = 0, points = 0;
    *tests = 0;
    for (int i = 0; study->validation && i < study->plan.test_count; i++) {
        const Validation *validation = &study->validation[i];
        *tests += validation->done;
        inside += isnan(validation->inside) ? 0 : validation->inside * (double)validation->points;
        points += isnan(validation->inside) ? 0 : (double)validation->points;
    }
    return inside / points;
}

static bool is_predicted(const Test *test, const Validation *validation) {
    bool whole = true;
    for (int k = 0; k < test->measured_count; k++)
        whole &= !isnan(validation->misfit[k]);
    for (int k = 0; k < test->single_count; k++)
        whole &= !isnan(validation->single[k]);
    return whole;
}

int study_count_unpredicted(const Study *study) {
    int count = 0;
    for (int i = 0; study->validation && i < study->plan.test_count; i++)
        count +=
            study->validation[i].done && !is_predicted(&study->plan.test[i], &study->validation[i]);
    return count;
}
