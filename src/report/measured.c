#include "report/measured.h"

enum {
    MARKERS_PER_CROSSING = 50,
    CORNERS_PER_CROSSING = 150, /* of a band */
    MOST_CORNERS = 512,
    MOST_CLEAR_PIECES = 2, /* more of them, laid over each other, would no longer be pale */
    MOST_EDGED_PIECES = 5  /* more edges would hide the curve */
};

/* The two columns of an overlay that a panel shows. */
typedef struct {
    const Overlay *overlay;
    const OverlayColumn *axis[2];
    bool logarithmic[2];
    int first, end; /* rows */
} View;

static View view_of(const TestResult *result, const Panel *panel) {
    const Overlay *overlay = result->overlay;
    View view = {.overlay = overlay,
                 .axis = {overlay_column(overlay, panel->x.quantity),
                          overlay_column(overlay, panel->y.quantity)},
                 .logarithmic = {panel->x.logarithmic, panel->y.logarithmic}};
    view.end = view.axis[0] && view.axis[1] && !panel->of_cycles ? overlay->count : 0;
    while (view.first < view.end &&
           overlay->row[view.first].stage_number <= hidden_stages(result, panel))
        view.first++;
    return view;
}

static bool is_response(const View *view, int axis, int row) {
    return overlay_is_response(view->overlay, view->axis[axis], row);
}

/* Along the axis as it is drawn; not finite if it cannot be. */
static double position(const View *view, int axis, double value) {
    return view->logarithmic[axis] ? log(value) : value;
}

/* A point that is driven on both axes is no measurement. */
static bool measured_point(const View *view, int row, double point[2]) {
    for (int k = 0; k < 2; k++) {
        point[k] = view->axis[k]->measured[row];
        TRY(isfinite(position(view, k, point[k])));
    }
    return is_response(view, 0, row) || is_response(view, 1, row);
}

bool has_measured(const TestResult *result, const Panel *panel) {
    const View view = view_of(result, panel);
    double point[2];
    for (int row = view.first; row < view.end; row++)
        if (measured_point(&view, row, point))
            return true;
    return false;
}

/* A stress path is drawn from the origin. */
void note_measured(Drawing *drawing, const Part *part) {
    const View view = view_of(part->curve->result, part->panel);
    double point[2];
    for (int row = view.first; row < view.end; row++)
        for (int k = 0; k < 2 && measured_point(&view, row, point); k++) {
            const double at = position(&view, k, point[k]),
                         origin = is_stress_path(part->panel) ? 0 : at;
            drawing->low[k] = smaller(drawing->low[k], smaller(at, origin));
            drawing->high[k] = larger(drawing->high[k], larger(at, origin));
        }
}

bool rises_from_zero(const Part *part, int axis) {
    const TestResult *result = part->curve->result;
    const View view = view_of(result, part->panel);
    const Gauge gauge = part->test->main_stage->gauge;
    TRY(view.end > 0 && !view.logarithmic[axis] && view.overlay->offered >= result->last.step);
    const OverlayColumn *column = view.axis[axis];
    double low = INFINITY, high = 0;
    for (int row = view.first; row < view.end; row++) {
        low = fmin(low, fmin(column->measured[row], column->computed[row]));
        high = fmax(high, fmax(column->measured[row], column->computed[row]));
    }
    return (column->quantity == gauge.stress || column->quantity == gauge.strain) &&
           fabs(low) < 0.01 * high;
}

int symbol_number(const Picture *picture, int curve) {
    int first = 0;
    while (picture->curves[first].result->test->name != picture->curves[curve].result->test->name)
        first++;
    return first + 1;
}

static bool are_apart(const Drawing *drawing, const View *view, const double a[2],
                      const double b[2], int per_crossing) {
    for (int k = 0; k < 2; k++)
        if (per_crossing * fabs(position(view, k, a[k]) - position(view, k, b[k])) >
            drawing->high[k] - drawing->low[k])
            return true;
    return false;
}

/* Only a marker that would lie on the last is left out, so peaks, turns and outliers all show. */
static void write_markers(const Drawing *drawing, const View *view) {
    double point[2], last[2];
    bool any = false;
    for (int row = view->first; row < view->end; row++) {
        if (!measured_point(view, row, point) ||
            (any && !are_apart(drawing, view, point, last, MARKERS_PER_CROSSING)))
            continue;
        write_points(drawing, (const double[][2]){{point[0], point[1]}}, 1);
        memcpy(last, point, sizeof last);
        any = true;
    }
}

/* A stretch of a band along which the driven axis does not turn back: one polygon. */
typedef struct {
    const Drawing *drawing;
    const View *view;
    bool writes;
    int across; /* the axis that the band widens */
    int row[MOST_CORNERS];
    int count;
    int finished;
} Piece;

/* The axis that a row's band widens, or -1. If both respond, a band would have no direction. */
static int band_axis(const View *view, int row) {
    const int axis = is_response(view, 1, row);
    const double *band = view->axis[axis]->band;
    const bool drawn = band && isfinite(band[row]) && !is_response(view, 1 - axis, row) &&
                       isfinite(view->axis[1 - axis]->measured[row]) &&
                       isfinite(position(view, 0, view->axis[0]->computed[row])) &&
                       isfinite(position(view, 1, view->axis[1]->computed[row]));
    return drawn ? axis : -1;
}

static void write_corner(const Piece *piece, int row, int side) {
    const View *view = piece->view;
    double point[2] = {view->axis[0]->computed[row], view->axis[1]->computed[row]};
    const double middle = point[piece->across],
                 edge = middle + side * view->axis[piece->across]->band[row];
    point[piece->across] = view->logarithmic[piece->across] ? larger(edge, 0.1 * middle) : edge;
    write_points(piece->drawing, (const double[][2]){{point[0], point[1]}}, 1);
}

/* With `goes_on`, the next piece starts from the end of this one. */
static void finish_piece(Piece *piece, bool goes_on) {
    const int count = piece->count;
    if (count > 1 && piece->writes) {
        for (int i = 0; i < 2 * count; i++)
            write_corner(piece, piece->row[i < count ? i : 2 * count - 1 - i], i < count ? 1 : -1);
        fputc('\n', piece->drawing->stream);
    }
    piece->finished += count > 1;
    piece->count = goes_on && count > 0;
    piece->row[0] = piece->count ? piece->row[count - 1] : 0;
}

static void add_corner(Piece *piece, int row) {
    const double *along = piece->view->axis[1 - piece->across]->computed;
    const int first = piece->row[0], last = piece->count > 0 ? piece->row[piece->count - 1] : first;
    if (piece->count == MOST_CORNERS ||
        (along[row] - along[last]) * (along[last] - along[first]) < 0)
        finish_piece(piece, true);
    piece->row[piece->count++] = row;
}

static bool needs_corner(const Piece *piece, int row) {
    const View *view = piece->view;
    if (piece->count == 0 || row + 1 == view->end)
        return true;
    const int last = piece->row[piece->count - 1];
    const double *x = view->axis[0]->computed, *y = view->axis[1]->computed;
    return are_apart(piece->drawing, view, (const double[]){x[row], y[row]},
                     (const double[]){x[last], y[last]}, CORNERS_PER_CROSSING);
}

/* Returns the number of its pieces. */
static int trace_band(const Drawing *drawing, const View *view, bool writes) {
    Piece piece = {.drawing = drawing, .view = view, .writes = writes};
    for (int row = view->first; row < view->end; row++) {
        const OverlayRow *rows = view->overlay->row;
        const int axis = band_axis(view, row);
        if (row > 0 && rows[row].stage_number != rows[row - 1].stage_number)
            finish_piece(&piece, false);
        piece.across = axis < 0 ? piece.across : axis;
        if (axis >= 0 && needs_corner(&piece, row))
            add_corner(&piece, row);
    }
    finish_piece(&piece, false);
    return piece.finished;
}

void write_measured(Drawing *drawing, const Part *part) {
    const View view = view_of(part->curve->result, part->panel);
    if (!has_measured(part->curve->result, part->panel))
        return;
    fprintf(drawing->stream, "$measured_%d_%d << END\n", drawing->number, part->number);
    write_markers(drawing, &view);
    fputs("END\n", drawing->stream);
    if (trace_band(drawing, &view, false) == 0)
        return;
    drawing->banded = true;
    fprintf(drawing->stream, "$band_%d_%d << END\n", drawing->number, part->number);
    trace_band(drawing, &view, true);
    fputs("END\n", drawing->stream);
}

static int band_pieces(const Drawing *drawing, const Part *part) {
    const View view = view_of(part->curve->result, part->panel);
    return has_measured(part->curve->result, part->panel) ? trace_band(drawing, &view, false) : 0;
}

void plot_band(Drawing *drawing, const Part *part) {
    const int pieces = band_pieces(drawing, part);
    if (pieces == 0)
        return;
    fprintf(next_plot(drawing),
            pieces > MOST_CLEAR_PIECES
                ? "$band_%d_%d using 1:2 with filledcurves closed fs solid noborder fc rgb tint(%d)"
                : "$band_%d_%d using 1:2 with filledcurves closed fs transparent solid BAND "
                  "noborder fc rgb colour(%d)",
            drawing->number, part->number, part->number);
    drawing->shown->band = true;
}

/* The bands of loading, unloading and reloading overlap. Without edges they are one blot. */
void plot_band_edges(Drawing *drawing, const Part *part) {
    const int pieces = band_pieces(drawing, part);
    if (pieces > 1 && pieces <= MOST_EDGED_PIECES)
        fprintf(next_plot(drawing), "$band_%d_%d using 1:2 with lines ls EDGE lc rgb faint(%d)",
                drawing->number, part->number, part->number);
}

void plot_measured(Drawing *drawing, const Part *part) {
    if (!has_measured(part->curve->result, part->panel))
        return;
    const Picture *picture = drawing->picture;
    const bool crowded = picture->curve_count > MOST_DISTINCT_CURVES ||
                         overlay_is_cyclic(part->curve->result->overlay);
    fprintf(next_plot(drawing), "$measured_%d_%d using 1:2 with points ls MEASURED pt symbol(%d)%s",
            drawing->number, part->number, symbol_number(picture, part->number - 1),
            crowded ? " ps 0.4" : "");
    drawing->shown->measured = true;
}
