/* The picture of some runs, as a gnuplot script. */
#ifndef REPORT_PICTURE_H
#define REPORT_PICTURE_H

#include "study/run.h"

#include <stdio.h>

typedef enum { FORMAT_PNG, FORMAT_SVG, FORMAT_PDF } PictureFormat;

/* Ends with NULL. */
extern const char *const PICTURE_FORMATS[];

/* With more runs than these, a reader cannot tell one from another. */
enum { MOST_DISTINCT_CURVES = 12 };

enum { MAX_MARKERS = 128, PICTURE_COLUMNS = 2 * MAX_PANELS + 1 };

/* Points kept in the script itself. As they come, every other one is dropped to make room. */
typedef struct {
    int count;
    long seen, stride;
    double point[MAX_MARKERS][2];
} Markers;

/* One run. */
typedef struct {
    const char *label; /* for the legend, or NULL */
    const char *file;  /* beside the script */
    const TestResult *result;
    Markers markers[MAX_PANELS]; /* by the test's panels: its reference, or its cycles */
} Curve;

void curve_add_solution(Curve *curve, const Test *test, const Solution *solution);
void curve_add_cycle(Curve *curve, const Test *test, const double values[CYCLE_COLUMNS]);

/* The columns that a test's panels read, into room for PICTURE_COLUMNS. */
Output picture_columns(const Test *test, Quantity *columns);

/* Whether the test's own table serves: it has those columns, and is not too long to draw. */
bool picture_can_use_table(const Test *test);

/* A table for the picture takes one row in so many. */
long picture_stride(const Test *test);

typedef enum {
    USE_ALONE,
    USE_OVERVIEW, /* on a report's first page: each kind of test apart, where it has measurements */
    USE_DETAIL,   /* of one test in a report */
} PictureUse;

typedef struct {
    const char *title;
    const char *stress_unit;
    const char *file; /* of the picture, beside the script */
    PictureFormat format;
    const Curve *curves;
    int curve_count;
    PictureUse use;
} Picture;

void picture_write_script(FILE *stream, const Picture *picture);

#endif
