/* The words on a picture's axes. */
#ifndef REPORT_LABELS_H
#define REPORT_LABELS_H

#include "core/quantity.h"

#include <stdio.h>

/* How an axis shows a value: strains in percent, and times in a unit that suits them. */
typedef struct {
    const char *name; /* or NULL */
    double factor;
} AxisUnit;

AxisUnit axis_unit(const Variable *variable, const char *stress_unit, double longest_time);

/* A gnuplot command that labels axis 'x' or 'y'. `briefly` leaves out the words before a symbol. */
void write_axis_label(FILE *stream, char axis, const Variable *variable, AxisUnit unit,
                      bool briefly);

#endif
