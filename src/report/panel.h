/* One panel of a picture. Private to the script's writer. */
#ifndef REPORT_PANEL_H
#define REPORT_PANEL_H

#include "report/picture.h"

/* What the panels showed, and so what the legend must name. */
typedef struct {
    bool measured, band, reference, surface, parity;
    const char *strength;
} Shown;

/* The place in a test's own list of the panel that `owner` has at `index`, or -1. */
int panel_find(const Picture *picture, const Test *test, const Test *owner, int index);

/* Draws that panel for every curve that has it. `number` keeps its data blocks apart. */
void panel_write(FILE *stream, const Picture *picture, const Test *owner, int index, int number,
                 Shown *shown);

#endif
