/* A study from its plan to its results: what the program and the library both do. */
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "study/fit/fit.h"
#include "study/run.h"

typedef struct {
    Plan plan;      /* at the fitted values, once there is a fit */
    bool validates; /* the caller sets it, for a calibration with cross-validation */
    bool fitted;
    Fit fit;
    const Misfit *
        *misfits_before;    /* by test, at the starting values; NULL if they could not be run */
    TestResult *result;     /* by test */
    Validation *validation; /* by test; NULL unless it is asked for */
    int finished;
    Status status;
} Study;

/* For a zeroed study whose plan has been loaded. It must be closed in any case. */
bool study_begin(Study *study, Error *error);

/* Does nothing to a file without `fit`. */
bool study_calibrate(Study *study, int starts, const Monitor *monitor, Error *error);

/* validation.c. The second repeats the fit without each test, or each tenth of them. */
bool study_can_validate(const Study *study, Error *error);
bool study_validate(Study *study, const Monitor *monitor, Error *error);

/* Below this, the bands are too narrow. */
#define LEAST_SHARE_INSIDE 0.8

/* The share of all points of the left-out tests that lie in their bands, and how many tests. */
double study_share_inside(const Study *study, int *tests);

/* The left-out tests that the law could not follow. */
int study_count_unpredicted(const Study *study);

/* Runs the first test that has not run. */
bool study_run_next(Study *study, const Receivers *receivers, const Monitor *monitor, Error *error);

/* Of a line that compares single values, over its tests; NaN for all but the first of them. */
double study_pooled_misfit(const Study *study, int test, int single);

/* By row, the half width of the 90 % band round a computed curve; NULL if there is none. */
const double *study_band(const Study *study, const Comparison *comparison);

void study_close(Study *study);

enum { LABEL_SIZE = 256 };

/* Its name, behind that of its test where several tests have one so named. */
void unknown_label(const Plan *plan, int index, char label[LABEL_SIZE]);

#endif
