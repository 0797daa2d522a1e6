/* What the data add to a panel: the measured points, and the band round a fitted curve. */
#ifndef REPORT_MEASURED_H
#define REPORT_MEASURED_H

#include "report/drawing.h"

/* Whether the data give any point of this panel of the run. */
bool has_measured(const TestResult *result, const Panel *panel);

/* Widens the drawing's `low` and `high`, which say how close two points are. It comes first. */
void note_measured(Drawing *drawing, const Part *part);

/* Whether the run replays a record throughout, and its stress or strain starts at zero along this
 * axis and stays above it. */
bool rises_from_zero(const Part *part, int axis);

/* From 1. The runs of a sweep share the symbol of their test. */
int symbol_number(const Picture *picture, int curve);

void write_measured(Drawing *drawing, const Part *part);
void plot_band(Drawing *drawing, const Part *part);
void plot_band_edges(Drawing *drawing, const Part *part);
void plot_measured(Drawing *drawing, const Part *part);

#endif
