#include "study/verdict.h"
#include "driver/newton.h"

#include <stdio.h>

/* A NaN is the worst of all. */
static void keep_worse(Difference *worst, Difference found) {
    found.error = isnan(found.error) ? INFINITY : found.error;
    if (!worst->name || found.error > worst->error)
        *worst = found;
}

void verdict_add_solution(Verdict *verdict, const Solution *solution, long step) {
    for (int i = 0; i < solution->count; i++) {
        const Finding *finding = &solution->finding[i];
        keep_worse(&verdict->largest[finding->kind == KIND_STRESS ? SCALE_STRESS : SCALE_STRAIN],
                   (Difference){finding->name, step, finding->actual, finding->expected,
                                fabs(finding->actual - finding->expected)});
    }
}

static double ratio(double difference, double scale) {
    return difference == 0 ? 0 : difference / scale;
}

void verdict_add_row(Verdict *verdict, const Test *test, const Check *check, const Sample *sample) {
    const long row = verdict->rows++;
    for (int i = 0; row < check->golden->rows && i < check->shared_count; i++) {
        const SharedColumn *shared = &check->shared[i];
        const double actual = test_value(test, shared->quantity, sample),
                     expected = shared->column->value[row];
        if (isfinite(actual) || isfinite(expected))
            keep_worse(&verdict->worst,
                       (Difference){shared->column->name, sample->step, actual, expected,
                                    ratio(fabs(actual - expected), shared->scale)});
    }
}

static void record(Verdict *verdict, Difference found, bool holds) {
    if (!holds && verdict->failed++ == 0)
        verdict->worst.name = NULL;
    if (!holds || verdict->failed == 0)
        keep_worse(&verdict->worst, found);
    verdict->judged++;
}

/* Nothing is close to zero in a relative sense, so zero is judged against the run's own scale. */
static void judge_value(Verdict *verdict, const Check *check, const Sample *sample, Scale reached,
                        double actual, long step) {
    const double expected = expression_value(&check->right, sample);
    const double scale_of_kind = check->value_kind == KIND_STRESS ? reached.stress : reached.strain;
    const double scale_of_zero =
        check->value_kind == KIND_STRESS || check->value_kind == KIND_STRAIN ? scale_of_kind : 1;
    const double scale = expected != 0 ? fabs(expected) : scale_of_zero;
    const bool finite = isfinite(actual) && isfinite(expected);
    const bool exact = finite && check->relation != RELATION_EQUAL &&
                       relation_holds(check->relation, actual, expected);
    const double error = exact ? 0 : ratio(fabs(actual - expected), check->absolute ? 1 : scale);
    const bool tolerated =
        error <= check->tolerance && (check->relation == RELATION_EQUAL || check->tolerance > 0);
    record(verdict, (Difference){"", step, actual, expected, error},
           exact || (finite && tolerated));
}

static void judge_reference(Verdict *verdict, const Check *check, Scale reached) {
    Difference worst = {.name = NULL};
    for (int i = 0; i < SCALES; i++) {
        Difference found = verdict->largest[i];
        found.error = ratio(found.error, i == SCALE_STRESS ? reached.stress
                                                           : larger(reached.strain, LEAST_STRAIN));
        if (found.name)
            keep_worse(&worst, found);
    }
    if (worst.name)
        record(verdict, worst, worst.error <= check->tolerance);
}

void verdict_judge(Verdict *verdict, const Check *check, const Sample *sample, Scale reached,
                   double misfit, const Extreme *extreme) {
    switch (check->kind) {
    case CHECK_VALUE:
        judge_value(verdict, check, sample, reached, expression_value(&check->left, sample),
                    sample->step);
        break;
    case CHECK_MISFIT:
        judge_value(verdict, check, sample, reached, misfit, sample->step);
        break;
    case CHECK_REFERENCE:
        judge_reference(verdict, check, reached);
        break;
    case CHECK_FILE:
        break;
    default:
        judge_value(verdict, check, sample, reached, extreme->value,
                    isnan(extreme->value) ? sample->step : extreme->step);
    }
}

/* Other sub-steps, as in another release, change a table by up to the uncertainty of step control.
 */
void verdict_close(Verdict *verdict, const Check *check, bool path_followed, double uncertainty) {
    if (check->kind != CHECK_FILE || !path_followed)
        return;
    verdict->judged = 1;
    verdict->widened = check->has_tolerance ? 0 : uncertainty;
    verdict->failed = verdict->rows != check->golden->rows ||
                      !(verdict->worst.error <= verdict_tolerance(verdict, check));
}

VerdictText verdict_describe(const Verdict *verdict, const Check *check) {
    VerdictText said;
    char *text = said.text;
    const size_t size = sizeof said.text;
    static const char *const SIGNS[] = {"=", "<", "<=", ">", ">="};
    const Difference *worst = &verdict->worst;
    const char *sense = check->absolute ? "absolute" : "relative";
    if (verdict->judged == 0)
        snprintf(text, size, "never reached");
    else if (check->kind == CHECK_FILE && verdict->rows != check->golden->rows)
        snprintf(text, size, "the run writes %ld rows, and the file has %d", verdict->rows,
                 check->golden->rows);
    else if (!isfinite(worst->actual) || !isfinite(worst->expected))
        snprintf(text, size, "the expression has no finite value at step %ld", worst->step);
    else if (verdict->failed > 0 && check->kind == CHECK_MISFIT && check->tolerance == 0)
        snprintf(text, size, "got %.6g %%, which is not %s %.6g %%", 100 * worst->actual,
                 SIGNS[check->relation], 100 * worst->expected);
    else if (verdict->failed > 0 && check->relation != RELATION_EQUAL && check->tolerance == 0)
        snprintf(text, size, "got %.12g at step %ld, which is not %s %.12g", worst->actual + 0.0,
                 worst->step, SIGNS[check->relation], worst->expected + 0.0);
    else if (verdict->failed > 0)
        snprintf(text, size, "%s%s%.12g against %.12g at step %ld: %s error %.2g, allowed %g",
                 worst->name, *worst->name ? " = " : "got ", worst->actual + 0.0,
                 worst->expected + 0.0, worst->step, sense, worst->error,
                 verdict_tolerance(verdict, check));
    else if (check->relation != RELATION_EQUAL)
        snprintf(text, size, check->kind == CHECK_MISFIT ? "got %.3g %%" : "got %.6g",
                 worst->actual * (check->kind == CHECK_MISFIT ? 100 : 1) + 0.0);
    else
        snprintf(text, size, "error %.2g", worst->error);
    return said;
}
