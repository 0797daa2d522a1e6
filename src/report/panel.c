#include "report/panel.h"

#include "report/guides.h"
#include "report/measured.h"

int panel_find(const Picture *picture, const Test *test, const Test *owner, int index) {
    const Panel *wanted = &owner->panel[index];
    if (picture->use == USE_OVERVIEW && !wanted->final &&
        test->main_stage->kind != owner->main_stage->kind)
        return -1;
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
        const int own = panel_find(drawing->picture, test, drawing->owner, drawing->index);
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

static void write_column(FILE *stream, const Variable *variable, AxisUnit unit) {
    if (unit.factor > 1)
        fprintf(stream, "%g*", unit.factor);
    fprintf(stream, "column('%s')", variable->name);
    if (unit.factor < 1)
        fprintf(stream, "/%.0f", 1 / unit.factor);
}

/* Thick lines would hide the measurements under many loops, or many tests. */
static bool is_crowded(const Drawing *drawing, const Part *part) {
    const Overlay *overlay = part->curve->result->overlay;
    return part->test->loop_count > 0 || overlay_is_cyclic(overlay) ||
           (overlay && drawing->picture->curve_count > MOST_DISTINCT_CURVES);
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
    const long hidden = hidden_stages(part->curve->result, part->panel);
    if (hidden > 0)
        fprintf(drawing->stream, "column('stage') <= %ld ? NaN : ", hidden);
    write_column(drawing->stream, drawing->x, drawing->x_unit);
    fputs("):(", drawing->stream);
    write_column(drawing->stream, drawing->y, drawing->y_unit);
    fprintf(drawing->stream, ") with lines ls %s lc rgb colour(%d)",
            is_crowded(drawing, part) ? "LOOPS" : "MODEL", part->number);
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
    for (int axis = 0; axis < 2; axis++)
        drawing->leaves_zero[axis] |= !rises_from_zero(part, axis);
    drawing->extension |= result->q_min < -1e-3 * result->q_max || result->q_max == 0;
}

/* Whether a measured point lies well below zero on this axis. */
static bool measures_negative(const Drawing *drawing, int axis) {
    return drawing->low[axis] < -0.01 * fabs(drawing->high[axis]);
}

/* As in an oedometer: the strain is drawn downwards. */
static bool settles(const Drawing *drawing) {
    return drawing->panel->x.logarithmic && !drawing->panel->of_cycles &&
           drawing->y->kind == KIND_STRAIN;
}

/* A start a hair below zero would otherwise cost a whole tick. But a settlement leaves zero so
 * slowly that its band, cut off there, would be a block. */
static const char *range_of(const Drawing *drawing, int axis) {
    const Panel *panel = drawing->panel;
    const bool is_q =
        axis == 1 && !panel->of_cycles && panel->y.quantity == Q_Q && !panel->y.logarithmic;
    if (axis == 0 && is_stress_path(panel))
        return drawing->tension || measures_negative(drawing, 0) ? "*:*" : "0:*";
    if (axis == 1 && drawing->banded && settles(drawing))
        return "*:*";
    if (is_q ? !drawing->extension && !measures_negative(drawing, 1) : !drawing->leaves_zero[axis])
        return "0:*";
    return is_stress_path(panel) ? "*<0:0<*" : "*:*";
}

static void write_axes(const Drawing *drawing) {
    FILE *stream = drawing->stream;
    const Panel *panel = drawing->panel;
    write_axis_label(stream, 'x', drawing->x, drawing->x_unit, false);
    write_axis_label(stream, 'y', drawing->y, drawing->y_unit,
                     drawing->picture->use == USE_OVERVIEW);
    fprintf(stream, "unset logscale; set autoscale xy; set xrange [%s]; set yrange [%s] %s\n",
            range_of(drawing, 0), range_of(drawing, 1), settles(drawing) ? "reverse" : "noreverse");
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
                       .low = {INFINITY, INFINITY},
                       .high = {-INFINITY, -INFINITY},
                       .shown = shown};
    for_each_part(&drawing, note_extent);
    for_each_part(&drawing, note_measured);
    drawing.x_unit = axis_unit(drawing.x, picture->stress_unit, drawing.longest);
    drawing.y_unit = axis_unit(drawing.y, picture->stress_unit, drawing.longest);
    fprintf(stream, "\n# %s against %s\n", drawing.y->name, drawing.x->name);
    for_each_part(&drawing, write_markers);
    for_each_part(&drawing, write_measured);
    for_each_part(&drawing, write_guides);

    if (panel->final) {
        fprintf(stream, "$finals_%d << END\n", number);
        for_each_part(&drawing, write_final);
        fputs("END\n", stream);
    }
    if (picture->use == USE_OVERVIEW)
        fprintf(stream, "set title '%s' offset 0, -0.6 font 'sans:Bold'\n",
                panel->final ? "" : stage_kind_name(owner->main_stage->kind));
    write_axes(&drawing);
    if (panel->final)
        fprintf(next_plot(&drawing), "$finals_%d using 1:2 with lines lc rgb 'gray'", number);
    for_each_part(&drawing, plot_band);
    for_each_part(&drawing, plot_band_edges);
    for_each_part(&drawing, plot_measured);
    for_each_part(&drawing, plot_guides);
    for_each_part(&drawing, plot_model);
    for_each_part(&drawing, plot_reference);
    if (drawing.plots)
        fprintf(stream, "\neval note_axes(%d, %d, %d)\n", number, panel->x.logarithmic,
                panel->y.logarithmic);
    else
        fputs("set multiplot next\n", stream);
}
