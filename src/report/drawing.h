/* A panel while it is written. Private to the script's writer. */
#ifndef REPORT_DRAWING_H
#define REPORT_DRAWING_H

#include "core/number.h"
#include "report/labels.h"
#include "report/panel.h"

typedef struct {
    FILE *stream;
    const Picture *picture;
    const Test *owner;
    int index, number;
    const Panel *panel;
    const Variable *x, *y;
    AxisUnit x_unit, y_unit;
    double longest;         /* time, or time in a stage, as the axes have it */
    double low[2], high[2]; /* of the measured points, along x and y as they are drawn */
    Shown *shown;
    bool tension, extension; /* p, or q, is negative somewhere */
    bool leaves_zero[2];     /* some curve may not rise from zero along x, or y */
    bool banded;
    int plots; /* written so far in the plot command */
} Drawing;

/* One curve in one panel. */
typedef struct {
    const Curve *curve;
    const Test *test;
    const Panel *panel;
    const Markers *markers;
    int number; /* from 1: its colour */
} Part;

static inline bool is_stress_path(const Panel *panel) {
    return !panel->of_cycles && panel->x.quantity == Q_P &&
           (panel->y.quantity == Q_Q || panel->y.quantity == Q_MISES) && !panel->x.logarithmic &&
           !panel->y.logarithmic;
}

static inline bool shows_measurements(const Drawing *drawing) {
    return drawing->low[0] <= drawing->high[0];
}

/* The default panels show strains from the first `zero strain` on. */
static inline long hidden_stages(const TestResult *result, const Panel *panel) {
    const Kind x = test_variable(result->test, panel->x.quantity)->kind,
               y = test_variable(result->test, panel->y.quantity)->kind;
    return result->test->default_panels && (x == KIND_STRAIN || y == KIND_STRAIN) && x != KIND_TIME
               ? result->consolidation_stages
               : 0;
}

static inline void write_points(const Drawing *drawing, const double (*point)[2], int count) {
    for (int i = 0; i < count; i++)
        fprintf(drawing->stream, "%s,%s\n",
                number_text(point[i][0] * drawing->x_unit.factor, 7).text,
                number_text(point[i][1] * drawing->y_unit.factor, 7).text);
}

static inline FILE *next_plot(Drawing *drawing) {
    if (drawing->plots++)
        fputs(", \\\n     ", drawing->stream);
    else
        fprintf(drawing->stream, "eval set_axes(%d)\nplot ", drawing->number);
    return drawing->stream;
}

#endif
