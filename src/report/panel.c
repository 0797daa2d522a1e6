#include "report/panel.h"

#include "report/guides.h"

enum { MARKERS_PER_CROSSING = 90 };

int panel_find(const Test *test, const Test *owner, int index) {
    const Panel *wanted = &owner->panel[index];
    for (int i = 0; i < test->panel_count; i++) {
        const Panel *panel = &test->panel[i];
        if (strcmp(test_variable(test, panel->x.quantity)->name,
                   test_variable(owner, wanted->x.quantity)->name) == 0 &&
            strcmp(test_variable(test, panel->y.quantity)->name,
                   test_variable(owner, wanted->y.quantity)->name) == 0 &&
            panel->final == wanted->final && panel->x.logarithmic == wanted->x.logarithmic &&
            panel->y.logarithmic == wanted->y.logarithmic)
            return i;
    }
    return -1;
}

static void for_each_part(Drawing *drawing, void (*write)(Drawing *drawing, const Part *part)) {
    for (int i = 0; i < drawing->picture->curve_count; i++) {
        const Curve *curve = &drawing->picture->curves[i];
        const Test *test = curve->result->test;
        const int own = panel_find(test, drawing->owner, drawing->index);
        if (own >= 0 && curve->result->started)
            write(drawing, &(Part){curve, test, &test->panel[own], &curve->markers[own], i + 1});
    }
}

/* Markers that would touch are left out. */
static void write_markers(Drawing *drawing, const Part *part) {
    const Markers *markers = part->markers;
    if (markers->count == 0)
        return;
    double extent[2] = {0, 0};
    for (int i = 0; i < 2 * markers->count; i++)
        extent[i % 2] =
            larger(extent[i % 2], fabs(markers->point[i / 2][i % 2] - markers->point[0][i % 2]));
    if (is_stress_path(part->panel))
        extent[0] = extent[1] = part->curve->result->reached.stress;
    fprintf(drawing->stream, "$%s_%d_%d << END\n", part->panel->of_cycles ? "cycles" : "reference",
            drawing->number, part->number);
    const bool thinned = !part->panel->of_cycles && !part->panel->x.logarithmic;
    for (int i = 0, kept = 0; i < markers->count; i++) {
        const double *point = markers->point[i], *last = markers->point[kept];
        if (i > 0 && thinned && fabs(point[0] - last[0]) <= 0.04 * extent[0] &&
            fabs(point[1] - last[1]) <= 0.04 * extent[1])
            continue;
        write_points(drawing, &markers->point[i], 1);
        kept = i;
    }
    fputs("END\n", drawing->stream);
}

static void write_column(FILE *stream, const Variable *variable, AxisUnit unit, bool measured) {
    if (unit.factor > 1)
        fprintf(stream, "%g*", unit.factor);
    fprintf(stream, "column('%s%s')", measured ? MEASURED : "", variable->name);
    if (unit.factor < 1)
        fprintf(stream, "/%.0f", 1 / unit.factor);
}

static void write_x(const Drawing *drawing, const Part *part, bool measured) {
    const bool has_strain = drawing->x->kind == KIND_STRAIN || drawing->y->kind == KIND_STRAIN;
    const long hidden = part->test->default_panels && has_strain && drawing->x->kind != KIND_TIME
                            ? part->curve->result->consolidation_stages
                            : 0;
    if (hidden > 0)
        fprintf(drawing->stream, "column('stage') <= %ld ? NaN : ", hidden);
    write_column(drawing->stream, drawing->x, drawing->x_unit, measured);
}

/* An axis of a measured point must be measured too, or be what the data drive. */
static bool is_known(const Test *test, Quantity quantity, bool *measured) {
    *measured = test_measured_slot(test, quantity) >= 0;
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next) {
        const Stage *stage = comparison->stage;
        if (quantity == (stage->driven_is_stress ? stage->gauge.stress : stage->gauge.strain) ||
            (stage->driven_text && (int)quantity == test_quantity(test, stage->driven_text)))
            return true;
    }
    return *measured || quantity <= Q_TIME || quantity == Q_ELAPSED;
}

/* How far along an axis a marker must be from the last; 0 where its extent is not known. */
static double marker_gap(const Part *part, const Axis *axis, AxisUnit unit) {
    const TestResult *result = part->curve->result;
    const Kind kind = test_variable(part->test, axis->quantity)->kind;
    double extent = kind == KIND_STRESS   ? result->reached.stress
                    : kind == KIND_STRAIN ? result->reached.strain
                    : kind == KIND_TIME   ? result->last_state.time
                                          : 0;
    for (const Comparison *c = part->test->comparisons; c; c = c->next)
        extent = c->quantity == axis->quantity ? c->range : extent;
    return (axis->logarithmic ? 0.01 : 1) * unit.factor * extent / MARKERS_PER_CROSSING;
}

/* Only a marker that would lie on the last is left out, so peaks, turns and outliers all show. */
static void plot_measured(Drawing *drawing, const Part *part) {
    bool x = false, y = false;
    if (part->panel->of_cycles || !is_known(part->test, part->panel->x.quantity, &x) ||
        !is_known(part->test, part->panel->y.quantity, &y) || !(x || y))
        return;
    fprintf(next_plot(drawing), "x0 = 1e300, y0 = 0, table_%d using (X = ", part->number);
    write_x(drawing, part, x);
    fputs(", Y = ", drawing->stream);
    write_column(drawing->stream, drawing->y, drawing->y_unit, y);
    fprintf(drawing->stream,
            ", X == X && Y == Y && (abs(X - x0) > %g || abs(Y - y0) > %g) ? (y0 = Y, x0 = X) : "
            "NaN):(Y) with points ls MEASURED lc rgb pale(%d)",
            marker_gap(part, &part->panel->x, drawing->x_unit),
            marker_gap(part, &part->panel->y, drawing->y_unit), part->number);
    drawing->shown->measured = true;
}

static void plot_model(Drawing *drawing, const Part *part) {
    if (part->panel->of_cycles) {
        if (part->markers->count > 0)
            fprintf(next_plot(drawing),
                    "$cycles_%d_%d using 1:2 with linespoints ls CYCLES %slc rgb colour(%d)",
                    drawing->number, part->number, part->panel->final ? "ps 1.5 " : "",
                    part->number);
        return;
    }
    fprintf(next_plot(drawing), "table_%d using (", part->number);
    write_x(drawing, part, false);
    fputs("):(", drawing->stream);
    write_column(drawing->stream, drawing->y, drawing->y_unit, false);
    fprintf(drawing->stream, ") with lines ls %s lc rgb colour(%d)",
            part->test->loop_count ? "LOOPS" : "MODEL", part->number);
}

static void write_final(Drawing *drawing, const Part *part) {
    write_points(drawing, part->markers->point, part->markers->count);
}

static void plot_reference(Drawing *drawing, const Part *part) {
    if (part->panel->of_cycles || part->markers->count == 0)
        return;
    fprintf(next_plot(drawing), "$reference_%d_%d using 1:2 with points ls REFERENCE",
            drawing->number, part->number);
    drawing->shown->reference = true;
}

static void note_extent(Drawing *drawing, const Part *part) {
    const TestResult *result = part->curve->result;
    drawing->longest =
        larger(drawing->longest, part->panel->x.quantity == Q_ELAPSED ? result->longest_stage
                                                                      : result->last_state.time);
    drawing->tension |= result->p_min < -1e-3 * result->reached.stress;
    drawing->extension |= result->q_min < -1e-3 * result->q_max || result->q_max == 0;
}

/* A start a hair below zero would otherwise cost a whole tick. */
static void write_axes(const Drawing *drawing) {
    FILE *stream = drawing->stream;
    const Panel *panel = drawing->panel;
    const bool settles =
        panel->x.logarithmic && !panel->of_cycles && drawing->y->kind == KIND_STRAIN;
    const bool from_zero = !panel->of_cycles && panel->y.quantity == Q_Q && !panel->y.logarithmic &&
                           !drawing->extension;
    const char *p_range = drawing->tension ? "*:*" : "0:*",
               *y_range = is_stress_path(panel) ? "*<0:0<*" : "*:*";
    write_axis_label(stream, 'x', drawing->x, drawing->x_unit);
    write_axis_label(stream, 'y', drawing->y, drawing->y_unit);
    fprintf(stream, "unset logscale; set autoscale xy; set xrange [%s]; set yrange [%s] %s\n",
            is_stress_path(panel) ? p_range : "*:*", from_zero ? "0:*" : y_range,
            settles ? "reverse" : "noreverse");
    /* The first sub-steps would stretch a logarithmic time over empty decades. */
    if (panel->x.logarithmic && drawing->x->kind == KIND_TIME && drawing->longest > 0)
        fprintf(stream, "set xrange [%g<*:*]\n",
                drawing->x_unit.factor * smaller(1e-4 * drawing->longest, 10));
    /* Room over a plateau, and beside a path at constant p. */
    fprintf(stream, "set offsets 0, graph %s, graph %s, 0\n", is_stress_path(panel) ? "0.03" : "0",
            panel->y.logarithmic || panel->x.logarithmic ? "0" : "0.03");
    if (panel->x.logarithmic || panel->y.logarithmic)
        fprintf(stream, "set logscale %s%s\n", panel->x.logarithmic ? "x" : "",
                panel->y.logarithmic ? "y" : "");
}

void panel_write(FILE *stream, const Picture *picture, const Test *owner, int index, int number,
                 Shown *shown) {
    const Panel *panel = &owner->panel[index];
    Drawing drawing = {.stream = stream,
                       .picture = picture,
                       .owner = owner,
                       .index = index,
                       .number = number,
                       .panel = panel,
                       .x = test_variable(owner, panel->x.quantity),
                       .y = test_variable(owner, panel->y.quantity),
                       .shown = shown};
    for_each_part(&drawing, note_extent);
    drawing.x_unit = axis_unit(drawing.x, picture->stress_unit, drawing.longest);
    drawing.y_unit = axis_unit(drawing.y, picture->stress_unit, drawing.longest);
    fprintf(stream, "\n# %s against %s\n", drawing.y->name, drawing.x->name);
    for_each_part(&drawing, write_markers);
    for_each_part(&drawing, write_guides);

    if (panel->final) {
        fprintf(stream, "$finals_%d << END\n", number);
        for_each_part(&drawing, write_final);
        fputs("END\n", stream);
    }
    write_axes(&drawing);
    if (panel->final)
        fprintf(next_plot(&drawing), "$finals_%d using 1:2 with lines lc rgb 'gray'", number);
    for_each_part(&drawing, plot_measured);
    for_each_part(&drawing, plot_guides);
    for_each_part(&drawing, plot_model);
    for_each_part(&drawing, plot_reference);
    fputs(drawing.plots ? "\n" : "set multiplot next\n", stream);
}
