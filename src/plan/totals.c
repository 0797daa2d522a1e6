#include "plan/totals.h"
#include "plan/components.h"

typedef struct {
    Test *test;
    Arena *arena;
    Error *error;
    const NamedValue *parameters;
    unsigned moved; /* the components */
} Survey;

static bool name_parameters(Survey *survey) {
    const Test *test = survey->test;
    const ParameterTable *table = &test->material.law->parameters;
    NamedValue *named = NEW(survey->arena, NamedValue, table->count, survey->error);
    TRY(named);
    for (int i = 0; i < table->count; i++) {
        const int word = value_word(&table->entry[i], test->values.value[i]);
        named[i] = (NamedValue){table->entry[i].name, test->values.value[i], test->values.given[i],
                                word >= 0 ? table->entry[i].words[word] : NULL};
    }
    survey->parameters = named;
    return true;
}

static bool pose_reference(Survey *survey, const Stage *stage, ReferenceUse *use) {
    const Law *law = survey->test->material.law;
    const Reference *reference = use->check->reference;
    Error why;
    const bool has_water =
        is_undrained(stage->kind) && survey->test->start_value[START_K_WATER] > 0;
    if (stage->field[0] || survey->test->variations || has_water)
        return FAIL_AT(survey->error, &use->place,
                       "reference %s does not apply: it knows nothing of %s", reference->name,
                       has_water ? "K_water" : "temperature");
    TRY(survey->parameters || name_parameters(survey));
    use->problem = (ReferenceCase){law->name, survey->parameters, law->parameters.count,
                                   stage->kind, stage->drive};
    return reference->accept(&use->problem, &why) ||
           FAIL_AT(survey->error, &use->place, "reference %s does not apply: %s", reference->name,
                   why.message);
}

static bool survey_stage(Survey *survey, const Stage *stage, double repeats) {
    Test *test = survey->test;
    const double rows = repeats * (double)stage->steps,
                 total = (double)(test->rows_before + test->rows) + rows;
    if (total > MAX_ROWS)
        return FAIL_AT(survey->error, &stage->place,
                       "with this stage the file has %.3g steps, above the limit of %d; lower "
                       "`steps` or the `repeat` counts",
                       total, MAX_ROWS);
    test->rows += (long)rows;
    TRY(check_components(test, stage, &survey->moved, survey->error));
    if (stage->at_zero && test->material.traits.needs_pressure)
        return FAIL_AT(survey->error, &stage->at_zero->right.place,
                       "the stress is exactly 0 at %s:%d, where %s has no stiffness; leave such "
                       "rows out by adding `where column \"%s\" > 0` after the data file",
                       test->data->table->file, stage->zero_line, test->material.law->name,
                       stage->at_zero->column ? stage->at_zero->column : "NAME");
    for (ReferenceUse *use = stage->references; use; use = use->next)
        TRY(pose_reference(survey, stage, use));
    return true;
}

static bool survey_actions(Survey *survey, const Action *action, double repeats) {
    for (; action; action = action->next) {
        TRY(!action->stage || survey_stage(survey, action->stage, repeats));
        TRY(!action->loop ||
            survey_actions(survey, action->loop->body, repeats * (double)action->loop->count));
    }
    return true;
}

bool totals_bind(Test *test, const Test *before, Arena *arena, Error *error) {
    test->rows_before = before ? before->rows_before + before->rows : 0;
    test->rows = 0;
    test->residual_count = test->single_count;
    for (Comparison *comparison = test->comparisons; comparison; comparison = comparison->next) {
        comparison->first_residual = test->residual_count;
        test->residual_count += comparison->stage->steps;
    }
    return survey_actions(&(Survey){test, arena, error, NULL, 0}, test->actions, 1);
}
