/* What a run contributes to its picture. */
#include "report/picture.h"

enum { MOST_ROWS_DRAWN = 50000, REFERENCE_MARKERS = 48 };

static void add_marker(Markers *markers, int room, double x, double y) {
    if (!isfinite(x) || !isfinite(y))
        return;
    markers->stride += markers->stride == 0;
    if (markers->count == room) {
        for (int i = 0; i < room / 2; i++)
            memcpy(markers->point[i], markers->point[2 * i + 1], sizeof markers->point[i]);
        markers->count = room / 2;
        markers->stride *= 2;
    }
    if (++markers->seen % markers->stride != 0)
        return;
    markers->point[markers->count][0] = x;
    markers->point[markers->count++][1] = y;
}

void curve_add_solution(Curve *curve, const Test *test, const Solution *solution) {
    for (int i = 0; i < test->panel_count; i++) {
        const Panel *panel = &test->panel[i];
        if (!panel->of_cycles && (int)panel->x.quantity < REFERENCE_ROW &&
            (int)panel->y.quantity < REFERENCE_ROW)
            add_marker(&curve->markers[i], test->loop_count ? MAX_MARKERS : REFERENCE_MARKERS,
                       solution->overlay[panel->x.quantity], solution->overlay[panel->y.quantity]);
    }
}

void curve_add_cycle(Curve *curve, const Test *test, const double values[CYCLE_COLUMNS]) {
    const Sample sample = {.beside = values};
    for (int i = 0; i < test->panel_count; i++) {
        if (test->panel[i].final)
            curve->markers[i].count = 0;
        if (test->panel[i].final || (test->panel[i].of_cycles && values[CYCLE_COMPLETE] != 0))
            add_marker(&curve->markers[i], MAX_MARKERS,
                       test_value(test, test->panel[i].x.quantity, &sample),
                       test_value(test, test->panel[i].y.quantity, &sample));
    }
}

static bool has_column(const Output *output, Quantity quantity) {
    for (int i = 0; i < output->column_count; i++)
        if (output->columns[i] == quantity)
            return true;
    return false;
}

Output picture_columns(const Test *test, Quantity *columns) {
    Output output = {.columns = columns, .every = 1, .digits = 9};
    for (int i = 0; i < 2 * test->panel_count; i++) {
        const Panel *panel = &test->panel[i / 2];
        const Quantity quantity = i % 2 ? panel->y.quantity : panel->x.quantity;
        if (!panel->of_cycles && !has_column(&output, quantity))
            columns[output.column_count++] = quantity;
    }
    if (test->zero_count > 0 && !has_column(&output, Q_STAGE))
        columns[output.column_count++] = Q_STAGE;
    return output;
}

bool picture_can_use_table(const Test *test) {
    Quantity columns[PICTURE_COLUMNS];
    const Output needed = picture_columns(test, columns);
    for (int i = 0; i < needed.column_count; i++)
        TRY(has_column(&test->output, columns[i]));
    const long written = test->rows / test->output.every;
    return test->zero_count == 0 && !test->has_history && written <= MOST_ROWS_DRAWN &&
           (test->output.every == 1 || written >= 200) && test->output.digits >= 4;
}

long picture_stride(const Test *test) {
    return 1 + test->rows / (MOST_ROWS_DRAWN + 1);
}
