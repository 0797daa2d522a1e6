/* One legend under all the panels of a picture, where it never covers a curve. */
#ifndef REPORT_LEGEND_H
#define REPORT_LEGEND_H

#include "report/panel.h"

/* Whether it has room to say which run has which colour. */
bool legend_names_all(const Picture *picture);

/* Sizes are in pixels, and those given are the picture's. */
int legend_height(const Picture *picture, int width);
void legend_write(FILE *stream, const Picture *picture, const Shown *shown, int width, int height);

#endif
