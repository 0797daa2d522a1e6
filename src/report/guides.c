#include "report/guides.h"

#include "report/surface.h"

enum { MOST_CURVES_WITH_SURFACES = 4 };

static bool uses_side(const Part *part, int side) {
    const TestResult *result = part->curve->result;
    const bool extension =
        part->panel->y.quantity == Q_Q &&
        result->q_min < -0.02 * larger(result->q_max, 1e-6 * result->reached.stress);
    return side < 0 ? extension : !extension || result->q_max > -0.02 * result->q_min;
}

static bool has_cap(const Material *material) {
    return parameter_index(&material->law->initial, "pc") >= 0;
}

/* A cap moves; a curved envelope does not. */
static bool shows_surface(const Drawing *drawing, const Part *part) {
    const Material *material = &part->test->material;
    const bool curved = part->panel->y.quantity == Q_Q && material->law->excess &&
                        !material->law->strength && material->internal_count == 0;
    return is_stress_path(part->panel) && (has_cap(material) || curved) &&
           drawing->picture->curve_count <= MOST_CURVES_WITH_SURFACES;
}

static bool repeats_strength(const Drawing *drawing, const Part *part, StrengthLine line,
                             int side) {
    for (int i = 0; i + 1 < part->number; i++) {
        const TestResult *other = drawing->picture->curves[i].result;
        const Law *law = other->test->material.law;
        const StrengthLine drawn =
            law->strength && other->started
                ? law->strength(&other->test->material, &other->first_state, side)
                : (StrengthLine){NAN, NAN};
        const Part earlier = {&drawing->picture->curves[i], other->test, part->panel, NULL, i + 1};
        if (drawn.intercept == line.intercept && drawn.slope == line.slope &&
            uses_side(&earlier, side) &&
            panel_find(drawing->picture, other->test, drawing->owner, drawing->index) >= 0)
            return true;
    }
    return false;
}

/* Case k is the first or the last state, in compression or extension. */
static bool strength_line(const Drawing *drawing, const Part *part, int k, StrengthLine *line) {
    const Material *material = &part->test->material;
    const TestResult *result = part->curve->result;
    const int side = k % 2 ? -1 : 1;
    TRY(is_stress_path(part->panel) && material->law->strength && uses_side(part, side));
    const StrengthLine first = material->law->strength(material, &result->first_state, side);
    *line = k < 2 ? first : material->law->strength(material, &result->last_state, side);
    return (k < 2 || line->intercept != first.intercept) &&
           !repeats_strength(drawing, part, *line, side);
}

static void write_strength(Drawing *drawing, const Part *part) {
    const double far = 20 * part->curve->result->reached.stress;
    bool any = false;
    for (int k = 0; k < 4; k++) {
        StrengthLine line;
        if (!strength_line(drawing, part, k, &line))
            continue;
        if (!any)
            fprintf(drawing->stream, "$strength_%d_%d << END\n", drawing->number, part->number);
        any = true;
        const double from = line.slope != 0 ? larger(-far, -line.intercept / line.slope) : -far;
        write_points(drawing,
                     (const double[][2]){{from, line.intercept + line.slope * from},
                                         {far, line.intercept + line.slope * far}},
                     2);
        fputc('\n', drawing->stream);
    }
    fputs(any ? "END\n" : "", drawing->stream);
}

static void write_surfaces(Drawing *drawing, const Part *part) {
    if (!shows_surface(drawing, part))
        return;
    fprintf(drawing->stream, "$surface_%d_%d << END\n", drawing->number, part->number);
    for (int k = 0; k < 4; k++) {
        const TestResult *result = part->curve->result;
        double point[SURFACE_POINTS][2];
        if (!uses_side(part, k % 2 ? -1 : 1))
            continue;
        surface_trace(&part->test->material, k < 2 ? &result->first_state : &result->last_state,
                      k % 2 ? -1 : 1,
                      has_cap(&part->test->material) ? 0 : 3 * result->reached.stress, point);
        write_points(drawing, (const double(*)[2])point, SURFACE_POINTS);
        fputc('\n', drawing->stream);
    }
    fputs("END\n", drawing->stream);
}

static bool shows_critical_line(const Part *part) {
    return part->panel->x.quantity == Q_P && part->panel->y.quantity == Q_E &&
           part->test->material.law->critical_void_ratio;
}

static void write_critical_line(Drawing *drawing, const Part *part) {
    if (!shows_critical_line(part))
        return;
    const Material *material = &part->test->material;
    const TestResult *result = part->curve->result;
    fprintf(drawing->stream, "$critical_%d_%d << END\n", drawing->number, part->number);
    for (int i = -50; i <= 15; i++) {
        const double p = result->reached.stress * pow(10, i / 10.0);
        write_points(drawing,
                     (const double[][2]){{p, material->law->critical_void_ratio(
                                                 material, &result->first_state, p)}},
                     1);
    }
    fputs("END\n", drawing->stream);
}

void write_guides(Drawing *drawing, const Part *part) {
    write_strength(drawing, part);
    write_surfaces(drawing, part);
    write_critical_line(drawing, part);
}

void plot_guides(Drawing *drawing, const Part *part) {
    const Material *material = &part->test->material;
    const TestResult *result = part->curve->result;
    bool any = false;
    StrengthLine line;
    for (int k = 0; k < 4; k++)
        any |= strength_line(drawing, part, k, &line);
    if (any) {
        fprintf(next_plot(drawing), "$strength_%d_%d using 1:2 noautoscale with lines ls STRENGTH",
                drawing->number, part->number);
        drawing->shown->strength = material->law->strength_name;
    }
    if (shows_critical_line(part)) {
        fprintf(next_plot(drawing), "$critical_%d_%d using 1:2 noautoscale with lines ls STRENGTH",
                drawing->number, part->number);
        drawing->shown->strength = "critical state line";
    }
    if (!shows_surface(drawing, part))
        return;
    /* A large cap would squeeze the measurements into a corner. */
    const bool distant = shows_measurements(drawing) || !has_cap(material) ||
                         surface_tip(material, &result->first_state) > 6 * result->reached.stress;
    fprintf(next_plot(drawing), "$surface_%d_%d using 1:2 %swith lines ls SURFACE lc rgb pale(%d)",
            drawing->number, part->number, distant ? "noautoscale " : "", part->number);
    drawing->shown->surface = true;
}
