#include "path/read/default_panels.h"

/* What the stages of a test do, besides the main one. */
typedef struct {
    bool loads, heats, has_function;
    const Stage *creep, *relaxation; /* the last of each */
} Habits;

static void survey(const Test *test, const Action *action, Habits *habits) {
    const Traits *traits = &test->material.traits;
    for (; action; action = action->next) {
        const Stage *stage = action->stage;
        if (action->loop)
            survey(test, action->loop->body, habits);
        if (!stage)
            continue;
        for (int i = 0; i < stage->given_count; i++)
            habits->loads |= !stage->given[i].held;
        habits->heats |= stage->field[0] != NULL;
        habits->has_function |= stage->has_function;
        if (traits->uses_time && stage->is_timed && stage->driven_is_stress &&
            (stage->holds || !traits->opaque_state))
            habits->creep = stage->holds || !habits->creep ? stage : habits->creep;
        else if (traits->uses_time && stage->is_timed && stage->holds)
            habits->relaxation = stage;
    }
}

static void add_panel(Test *test, Quantity y, Quantity x, bool logarithmic) {
    for (int i = 0; i < test->panel_count; i++)
        if (test->panel[i].y.quantity == y && test->panel[i].x.quantity == x)
            return;
    if (test->panel_count < MAX_PANELS)
        test->panel[test->panel_count++] = (Panel){{x, logarithmic}, {y, false}, false, false};
}

static Quantity settlement(const Test *test, const Stage *stage) {
    return test_has(test, Q_E) && test_measured_slot(test, stage->gauge.strain) < 0
               ? Q_E
               : stage->gauge.strain;
}

/* The second panel of a shear test shows what the drainage leaves free. */
static void add_loading(Test *test) {
    const Stage *stage = test->main_stage;
    const StageKind kind = stage->kind;
    const bool triaxial = kind >= STAGE_TRIAXIAL_DRAINED && kind <= STAGE_TRIAXIAL_CONSTANT_P;
    if (kind == STAGE_ISOTROPIC_UNDRAINED)
        add_panel(test, Q_U, Q_P_TOTAL, false);
    else if (is_compression(stage->kind))
        add_panel(test, settlement(test, stage), stage->gauge.stress, true);
    else
        add_panel(test, stage->gauge.stress, stage->gauge.strain, false);
    if (triaxial || is_simple_shear(kind) || kind == STAGE_MIXED_UNDRAINED)
        add_panel(test, is_undrained(kind) ? Q_U : Q_EPS_V, stage->gauge.strain, false);
    if (triaxial || kind == STAGE_OEDOMETER || (is_mixed(kind) && test->material.law->strength))
        add_panel(test, Q_Q, Q_P, false);
    if (kind == STAGE_SIMPLE_SHEAR_UNDRAINED)
        add_panel(test, stage->gauge.stress, Q_SIG_A, false);
    if (triaxial && !is_undrained(kind) && test->material.law->family == FAMILY_SAND)
        add_panel(test, Q_E, Q_P, true);
}

static void add_histories(Test *test, const Habits *habits) {
    const Gauge gauge = test->main_stage->gauge;
    const Stage *creep = habits->creep;
    if (habits->heats) {
        add_panel(test, gauge.stress, Q_TEMPERATURE, false);
        add_panel(test,
                  test_has(test, Q_EPSP_EQ) && !test->main_stage->driven_is_stress &&
                          test->material.law->excess
                      ? Q_EPSP_EQ
                      : gauge.strain,
                  Q_TEMPERATURE, false);
    }
    if (creep && creep->holds && (is_compression(creep->kind) || is_mixed(creep->kind)) &&
        test_has(test, Q_E))
        add_panel(test, settlement(test, creep), Q_ELAPSED, true);
    else if (creep || habits->has_function)
        add_panel(test, creep ? creep->gauge.strain : gauge.strain, Q_TIME, false);
    if (habits->relaxation || habits->has_function)
        add_panel(test, habits->relaxation ? habits->relaxation->gauge.stress : gauge.stress,
                  Q_TIME, false);
}

static void add_compared(Test *test, const Comparison *comparison) {
    const Stage *stage = comparison->stage;
    const Quantity driven = stage->driven_is_stress ? stage->gauge.stress : stage->gauge.strain;
    for (int i = 0; i < test->panel_count; i++)
        if (test->panel[i].y.quantity == comparison->quantity ||
            test->panel[i].x.quantity == comparison->quantity)
            return;
    add_panel(test, comparison->quantity, stage->holds ? Q_TIME : driven, false);
}

void choose_panels(Test *test) {
    Habits habits = {.loads = false};
    survey(test, test->actions, &habits);
    if (habits.loads || !(habits.heats || habits.creep || habits.relaxation))
        add_loading(test);
    add_histories(test, &habits);
    if (test->loop_count > 0 && is_undrained(test->main_stage->kind) &&
        test->material.law->family == FAMILY_SAND && test->panel_count < MAX_PANELS)
        test->panel[test->panel_count++] =
            (Panel){.x.quantity = (Quantity)(Q_OF_CYCLE + CYCLE_NUMBER),
                    .y.quantity = (Quantity)(Q_OF_CYCLE + CYCLE_U_RATIO_MAX),
                    .of_cycles = true};
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        add_compared(test, comparison);
    test->default_panels = true;
}
