#include "study/study.h"

#include "core/text.h"
#include "plan/singles.h"
#include "plan/unusual.h"

#include <stdio.h>

bool study_begin(Study *study, Error *error) {
    study->result = NEW(&study->plan.arena, TestResult, study->plan.test_count, error);
    return study->result != NULL;
}

static bool measure_start(Study *study, const Monitor *monitor, Error *error) {
    Plan *plan = &study->plan;
    TRY(study->misfits_before = NEW(&plan->arena, const Misfit *, plan->test_count, error));
    for (int i = 0; i < plan->test_count; i++) {
        const Test *test = &plan->test[i];
        const TestResult *result = &study->result[i];
        TRY(test_run(&plan->arena, test, &(Receivers){.context = NULL}, monitor, &study->result[i],
                     error));
        if (result->outcome.status == STATUS_OK && !plan->start_refused)
            study->misfits_before[i] = result->misfits;
    }
    return true;
}

bool study_calibrate(Study *study, int starts, const Monitor *monitor, Error *error) {
    if (study->plan.unknown_count == 0)
        return true;
    TRY(measure_start(study, monitor, error) &&
        fit_run(&study->plan, starts, monitor, &study->plan.arena, &study->fit, error));
    study->fitted = true;
    TRY(!study->validates || study->fit.cost >= INVALID_COST ||
        study_validate(study, monitor, error));
    TRY(plan_bind_unknowns(&study->plan, study->fit.value, error));
    for (int i = 0; i < study->plan.test_count; i++)
        if (!study->plan.test[i].held_out)
            doubt_unusual(&study->plan, &study->plan.test[i], true);
    return study->fit.cost < INVALID_COST || study->fit.interrupted ||
           FAIL_WITH(error, STATUS_STOPPED,
                     "%s: the fit could judge no values: the law refuses the start, or a compared "
                     "quantity has no value in some row (as q / p at p = 0); run it with `--set` "
                     "to see which",
                     study->plan.file);
}

bool study_run_next(Study *study, const Receivers *receivers, const Monitor *monitor,
                    Error *error) {
    TestResult *result = &study->result[study->finished];
    TRY(test_run(&study->plan.arena, &study->plan.test[study->finished], receivers, monitor, result,
                 error));
    if (study->finished == 0 && study->fit.given_up)
        warn(&study->plan.arena, &result->warnings, NULL,
             "the fit had to avoid some values, and may be far off: %s", study->fit.why.message);
    study->status = status_worse(study->status, result->status);
    study->finished++;
    return true;
}

double study_pooled_misfit(const Study *study, int test, int single) {
    const Test *owner = &study->plan.test[test];
    const Single *line = &owner->single[single];
    double squares = 0;
    for (int i = 0; i < study->finished; i++) {
        const TestResult *result = &study->result[i];
        const int k = single_peer(result->test, owner, line);
        if (k >= 0 && (i < test || result->outcome.status != STATUS_OK))
            return NAN;
        squares += k < 0 ? 0 : pow(result->single[k] - result->test->single[k].measured, 2);
    }
    return sqrt(squares / line->peers) / line->range;
}

const double *study_band(const Study *study, const Comparison *comparison) {
    const Plan *plan = &study->plan;
    return study->fitted && study->fit.prediction[comparison->test - plan->test].has_band
               ? study->fit.band + fit_first_row(plan, comparison->test) +
                     comparison->first_residual
               : NULL;
}

void study_close(Study *study) {
    plan_free(&study->plan);
}

void unknown_label(const Plan *plan, int index, char label[LABEL_SIZE]) {
    const Unknown *unknown = &plan->unknown[index];
    bool shared_name = false, same_test = false;
    for (int i = 0; i < plan->unknown_count; i++) {
        const bool twin = i != index && same_word(plan->unknown[i].name, unknown->name);
        shared_name |= twin;
        same_test |= twin && plan->unknown[i].test == unknown->test;
    }
    const bool qualified = shared_name && unknown->test;
    snprintf(label, LABEL_SIZE, "%s%s%s%s", qualified ? unknown->test : "", qualified ? "." : "",
             same_test && unknown->is_let ? "let." : "", unknown->name);
}
