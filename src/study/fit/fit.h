/* Calibration: the values of a file's unknowns that minimise its weighted squared misfits. */
#ifndef STUDY_FIT_FIT_H
#define STUDY_FIT_FIT_H

#include "plan/plan.h"
#include "study/monitor.h"

enum { DEFAULT_STARTS = 8, MAX_STARTS = 1000 };

/* A candidate that is invalid has this cost; one that stops early, somewhat less. */
#define INVALID_COST 1e12

typedef enum {
    DETERMINED,
    FROM_EXPECTATION,      /* the tests remove less than half of its expected variance */
    UNDETERMINED_ALONE,    /* the data do not respond to it, or too little */
    UNDETERMINED_TOGETHER, /* others can make up for it */
} Determinacy;

typedef struct {
    double std_error; /* NaN if the data say nothing of it */
    double from_data; /* the share of its expected variance that the tests have removed */
    bool at_bound;
    bool at_limit; /* of what the law accepts */
    Determinacy determinacy;
    int partner; /* the unknown that it trades against most, or -1 */
} Estimate;

typedef struct {
    int count;
    double value[MAX_UNKNOWNS];
    Estimate estimate[MAX_UNKNOWNS];
    double cost; /* the weighted sum of squared misfits */
    int starts;
    long evaluations;
    bool converged, interrupted;
    double seconds;
    bool given_up; /* by the law, on some candidate, for this cause: */
    Error why;
} Fit;

/* Only the workers bind the plan to other values. */
bool fit_run(Plan *plan, int starts, const Monitor *monitor, Fit *fit, Error *error);

#endif
