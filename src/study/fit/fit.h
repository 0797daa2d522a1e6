/* Calibration: the values of a file's unknowns that agree best with its tests and with what is
 * expected of them. */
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
    double std_error;      /* NaN if the data say nothing of it */
    double from_data;      /* the share of its expected variance that the tests have removed */
    double distance;       /* from its expectation, in standard deviations; 0 if it has none */
    bool at_bound, at_low; /* the second says which bound is nearer */
    bool at_limit;         /* of what the law accepts */
    Determinacy determinacy;
    int partner; /* the unknown that it trades against most, or -1 */
} Estimate;

/* How a test is predicted by a fit. */
typedef struct {
    bool done; /* by one that has not seen it */
    bool has_band;
    double misfit[MAX_COMPARED]; /* by measured slot; NaN if the path is not followed */
    double single[MAX_SINGLES];  /* likewise, of each single value */
    double inside; /* the share of its points that lie in their band; NaN if there can be none */
    long points;
} Validation;

typedef struct {
    int count;
    double value[MAX_UNKNOWNS];
    Estimate estimate[MAX_UNKNOWNS];
    Validation *prediction; /* by test */
    double *band;           /* the half width of the 90 % band, by test and then as its residuals */
    double cost;            /* the weighted sum of squared misfits, without the expectations */
    int starts;
    long evaluations;
    bool converged, interrupted;
    double seconds;
    bool given_up; /* by the law, on some candidate, for this cause: */
    Error why;
} Fit;

/* Only the workers bind the plan to other values. The fit points into the arena. */
bool fit_run(Plan *plan, int starts, const Monitor *monitor, Arena *arena, Fit *fit, Error *error);

/* Where a test begins in `band`. */
size_t fit_first_row(const Plan *plan, const Test *test);

#endif
