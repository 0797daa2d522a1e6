/* What a law adds to a panel: strength lines, yield surfaces and the critical state line. */
#ifndef REPORT_GUIDES_H
#define REPORT_GUIDES_H

#include "report/drawing.h"

void write_guides(Drawing *drawing, const Part *part);
void plot_guides(Drawing *drawing, const Part *part);

#endif
