#include "path/read/panels.h"

#include "path/terms/names.h"

static bool parse_axis(Scope *scope, Cursor *cursor, Axis *axis, bool *of_cycles) {
    axis->logarithmic = cursor_accept(cursor, "log");
    for (int i = 0; i < CYCLE_COLUMNS; i++)
        if (token_is(cursor->token, CYCLE_VARIABLES[i].name)) {
            if (scope->test->loop_count == 0)
                return REJECT(cursor,
                              "`%s` describes a cycle, and there is no `repeat`; plot a quantity",
                              cursor->token->text);
            cursor->token++;
            axis->index = i;
            *of_cycles = true;
            return true;
        }
    Quantity quantity;
    TRY(parse_quantity(scope, cursor, &quantity));
    axis->index = (int)quantity;
    *of_cycles = false;
    return true;
}

static bool read_plot(Scope *scope, const Statement *statement) {
    Test *test = scope->test;
    Cursor cursor = statement_cursor(statement, scope->error);
    if (test->panel_count == MAX_PANELS)
        return REJECT(&cursor, "a picture holds at most %d panels; remove some", MAX_PANELS);
    Panel *panel = &test->panel[test->panel_count++];
    TRY(parse_axis(scope, &cursor, &panel->y, &panel->of_cycles) &&
        cursor_expect(&cursor, "against", "plot q against eps_a"));
    const Cursor at = cursor;
    bool of_cycles;
    TRY(parse_axis(scope, &cursor, &panel->x, &of_cycles));
    return of_cycles == panel->of_cycles
               ? cursor_end(&cursor)
               : REJECT(&at, "one axis is of cycles and the other of rows; use two of a kind");
}

static void add_panel(Test *test, Quantity y, Quantity x, bool logarithmic) {
    if (test->panel_count < MAX_PANELS)
        test->panel[test->panel_count++] = (Panel){{(int)x, logarithmic}, {(int)y, false}, false};
}

/* The second panel of a shear test shows what the drainage leaves free. */
static void add_defaults(Test *test) {
    const StageKind kind = test->main_stage->kind;
    const Gauge gauge = test->main_stage->gauge;
    const bool triaxial = kind >= STAGE_TRIAXIAL_DRAINED && kind <= STAGE_TRIAXIAL_CONSTANT_P;
    const bool simple_shear =
        kind == STAGE_SIMPLE_SHEAR_DRAINED || kind == STAGE_SIMPLE_SHEAR_UNDRAINED;

    if (kind == STAGE_OEDOMETER || kind == STAGE_ISOTROPIC)
        add_panel(test,
                  test_has(test, Q_E) && test_measured_slot(test, gauge.strain) < 0 ? Q_E
                                                                                    : gauge.strain,
                  gauge.stress, true);
    else
        add_panel(test, gauge.stress, gauge.strain, false);
    if (triaxial || simple_shear)
        add_panel(test, is_undrained(kind) ? Q_U : Q_EPS_V, gauge.strain, false);
    if (triaxial || kind == STAGE_OEDOMETER ||
        (kind == STAGE_MIXED && test->material.law->strength))
        add_panel(test, Q_Q, Q_P, false);
    if (kind == STAGE_SIMPLE_SHEAR_UNDRAINED)
        add_panel(test, Q_SIG_XZ, Q_SIG_A, false);
}

static void add_compared(Test *test, const Comparison *comparison) {
    const Gauge gauge = comparison->stage->gauge;
    const Quantity quantity = comparison->quantity;
    for (int i = 0; i < test->panel_count; i++)
        if (test->panel[i].y.index == (int)quantity || test->panel[i].x.index == (int)quantity)
            return;
    add_panel(test, quantity, comparison->stage->driven_is_stress ? gauge.stress : gauge.strain,
              false);
}

bool read_panels(Scope *scope) {
    Test *test = scope->test;
    for (const Statement *s = NULL; (s = scope_next(scope, s, STATEMENT_PLOT));)
        TRY(read_plot(scope, s));
    if (test->panel_count > 0)
        return true;
    add_defaults(test);
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        add_compared(test, comparison);
    return true;
}
