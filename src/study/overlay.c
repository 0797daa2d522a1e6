#include "study/overlay.h"

#include "core/reading.h"

/* A small loop turns the stress, but hardly the strain. */
enum { MOST_STRAIN_TURNS = 4, MOST_STRESS_TURNS = 12 };

_Static_assert(OVERLAY_COLUMNS <= 32, "a row has a bit for each column");

const OverlayColumn *overlay_column(const Overlay *overlay, Quantity quantity) {
    for (int i = 0; overlay && i < overlay->column_count; i++)
        if (overlay->column[i].quantity == quantity)
            return &overlay->column[i];
    return NULL;
}

static bool add_column(Overlay *overlay, Quantity quantity, Arena *arena, Error *error) {
    if (overlay_column(overlay, quantity) || !test_has(overlay->test, quantity))
        return true;
    OverlayColumn *column = &overlay->column[overlay->column_count++];
    column->quantity = quantity;
    return (column->computed = NEW(arena, double, overlay->room, error)) &&
           (column->measured = NEW(arena, double, overlay->room, error)) &&
           (!overlay->bands || (column->band = NEW(arena, double, overlay->room, error)));
}

static int outline_rows(const Test *test) {
    int count = 0;
    for (const Comparison *c = test->comparisons; c; c = c->next)
        for (long i = 0; c == c->stage->comparisons && c->stage->outline && i < c->stage->steps;
             i++)
            count += c->stage->outline[i];
    return count;
}

Overlay *overlay_new(Arena *arena, const Test *test, long stride, const double *const *bands,
                     Error *error) {
    Overlay *overlay = NEW(arena, Overlay, 1, error);
    if (!overlay)
        return NULL;
    overlay->test = test;
    overlay->bands = bands;
    overlay->stride = stride;
    overlay->spare = stride > 1 ? outline_rows(test) : 0;
    overlay->room = (int)(test->rows / stride) + 1 + overlay->spare;
    overlay->row = NEW(arena, OverlayRow, overlay->room, error);
    const Gauge gauge = test->main_stage->gauge;
    const Quantity always[] = {gauge.stress, gauge.strain, Q_EPS_V, Q_SIG_R, Q_E};
    bool made = overlay->row != NULL;
    for (int i = 0; made && i < COUNT(always); i++)
        made = add_column(overlay, always[i], arena, error);
    for (const Panel *panel = test->panel; made && panel < test->panel + test->panel_count; panel++)
        made = panel->of_cycles || (add_column(overlay, panel->x.quantity, arena, error) &&
                                    add_column(overlay, panel->y.quantity, arena, error));
    return made ? overlay : NULL;
}

static bool is_kept(Overlay *overlay, const Stage *stage, long index) {
    if (--overlay->countdown <= 0) {
        overlay->countdown = overlay->stride;
        return true;
    }
    return stage->outline && stage->outline[index] && overlay->spare-- > 0;
}

static void enter_stage(Overlay *overlay, const Stage *stage, const Sample *sample) {
    implied_begin(&overlay->implied, overlay->test, stage, &sample->water);
    for (int i = 0; i < overlay->column_count; i++) {
        OverlayColumn *column = &overlay->column[i];
        column->sources = 0;
        column->is_known = implied_sources(&overlay->implied, column->quantity, &column->sources);
    }
}

/* The image of the band of the one column that it rests on. Those of two cannot be joined here. */
static double band_of(const Overlay *overlay, const OverlayColumn *column, const Stage *stage,
                      long index, const Sample *sample) {
    const Test *test = overlay->test;
    const Comparison *c = stage->comparisons;
    for (int i = 0; column->is_known && i < stage->comparison_count; i++, c = c->next) {
        if (column->sources != 1U << (unsigned)c->slot || !overlay->bands[c->index])
            continue;
        double edge[MAX_COMPARED];
        edge[c->slot] = test_value(test, c->quantity, sample) + overlay->bands[c->index][index];
        return fabs(
            implied_value(&overlay->implied, column->quantity, column->sources, sample, edge) -
            test_value(test, column->quantity, sample));
    }
    return NAN;
}

void overlay_add(Overlay *overlay, const Stage *stage, long index, const Sample *sample,
                 const double *measured) {
    overlay->offered++;
    if (!is_kept(overlay, stage, index) || overlay->count == overlay->room)
        return;
    const int at = overlay->count++;
    OverlayRow *row = &overlay->row[at];
    if (at == 0 || row[-1].stage_number != sample->stage)
        enter_stage(overlay, stage, sample);
    *row = (OverlayRow){stage, sample->stage, index, 0};
    for (int i = 0; i < overlay->column_count; i++) {
        const OverlayColumn *column = &overlay->column[i];
        column->computed[at] = test_value(overlay->test, column->quantity, sample);
        column->measured[at] = column->is_known ? implied_value(&overlay->implied, column->quantity,
                                                                column->sources, sample, measured)
                                                : NAN;
        if (column->band)
            column->band[at] = band_of(overlay, column, stage, index, sample);
        if (column->is_known && column->sources)
            row->responses |= 1U << (unsigned)i;
    }
}

/* The values by row that drive a quantity, but for a constant; or NULL. */
static const double *series_of(const Stage *stage, Quantity quantity) {
    LinearForm form;
    for (int i = 0; quantity_form(quantity, &form) && i < stage->given_count; i++) {
        const LinearForm *given = &stage->control.form[i];
        const Tensor stress = plus(&form.stress, -1, &given->stress),
                     strain = plus(&form.strain, -1, &given->strain);
        if (largest_component(&stress) + largest_component(&strain) < 1e-12)
            return stage->load[i].series;
    }
    return NULL;
}

static double unreached_value(const Overlay *overlay, const OverlayColumn *column,
                              const Misfit *misfits, int reached, long index) {
    const OverlayRow *row = &overlay->row[reached];
    const Comparison *c = row->stage->comparisons;
    for (int i = 0; i < row->stage->comparison_count; i++, c = c->next)
        if (c->quantity == column->quantity)
            return c->measured[index] + misfits[c->index].offset;
    const double *series = series_of(row->stage, column->quantity);
    return series ? column->measured[reached] + series[index] - series[row->index] : NAN;
}

void overlay_add_unreached(Overlay *overlay, const Misfit *misfits) {
    if (overlay->count == 0)
        return;
    const int reached = overlay->count - 1;
    OverlayRow row = overlay->row[reached];
    while (++row.index < row.stage->steps && overlay->count < overlay->room) {
        if (!is_kept(overlay, row.stage, row.index))
            continue;
        const int at = overlay->count++;
        overlay->row[at] = row;
        for (const OverlayColumn *c = overlay->column; c < overlay->column + overlay->column_count;
             c++) {
            c->measured[at] = unreached_value(overlay, c, misfits, reached, row.index);
            c->computed[at] = NAN;
            if (c->band)
                c->band[at] = NAN;
        }
    }
}

static int turns_of(const Overlay *overlay, Quantity quantity) {
    const OverlayColumn *column = overlay_column(overlay, quantity);
    return column && overlay->count > 0
               ? count_turns(&(Curves){.count = overlay->count, .strain = column->computed})
               : 0;
}

bool overlay_is_cyclic(const Overlay *overlay) {
    TRY(overlay);
    const Gauge gauge = overlay->test->main_stage->gauge;
    return turns_of(overlay, gauge.strain) > MOST_STRAIN_TURNS ||
           turns_of(overlay, gauge.stress) > MOST_STRESS_TURNS;
}
