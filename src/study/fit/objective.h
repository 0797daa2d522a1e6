/* The residuals of a fit: a row for each measurement, and then one for each unknown, which holds
 * its distance from its expectation. */
#ifndef STUDY_FIT_OBJECTIVE_H
#define STUDY_FIT_OBJECTIVE_H

#include "study/fit/domain.h"
#include "study/fit/fit.h"
#include "study/fit/series.h"
#include "study/misfit.h"
#include "study/simulate.h"

#include <gsl/gsl_matrix.h>
#include <stdatomic.h>

/* A row that is never reached counts as off by this many times the measured range. */
#define UNREACHED 10

/* In memory that the workers share with the caller. */
typedef struct {
    atomic_bool stop;
    atomic_long evaluations;
    _Atomic double best_cost;
    atomic_bool given_up; /* the first to set it says why */
    Error why;
} FitProgress;

typedef struct {
    Waypoint *waypoint;
    long count, capacity;
} Schedule;

typedef struct {
    Plan *plan;
    const Domain *domain; /* by unknown */
    FitProgress *progress;
    const Test *only; /* the one test that is judged; NULL for all that are not held out */
    bool accurate;    /* else the rows are the steps */
    bool screening;   /* a candidate that stops in one test is not tried on the rest */
    bool outlined;    /* only the outline of each replay is run */
    bool refined;     /* at a tighter accuracy than the file asks for */
    int workers;      /* that share a Jacobian; 0 for every core */

    int unknowns;
    size_t measurements, residuals;
    Series *series;
    int series_count;
    bool expects;       /* some free unknown has an expectation */
    double unit;        /* the variance that a squared residual is measured against */
    Schedule *schedule; /* by test: the sub-steps of the last accurate evaluation */
    double *base, *moved;
    Misfit *misfits;
    double misfit; /* of the last evaluation: the sum of squares as the file weighs them */
    bool stopped;  /* some test, in that evaluation */
} Objective;

bool objective_open(Objective *objective);
void objective_close(Objective *objective);

static inline bool objective_judges(const Objective *objective, const Test *test) {
    return objective->only ? test == objective->only : !test->held_out;
}

/* Whether the laws accept these values. */
bool objective_bind(Objective *objective, const double *t, Error *error);

typedef enum { STEPS_OF_ROWS, STEPS_RECORDED, STEPS_REPLAYED } Stepping;

/* Both return the sum of the squares. The second steps as the objective's accuracy asks. */
double objective_evaluate(Objective *objective, const double *t, Stepping stepping,
                          double *residuals);
double objective_residuals(Objective *objective, const double *t, double *residuals);

/* Weighs the series against each other and against the expectations, by how well the law follows
 * them at `t`. Returns the largest change of a weight, as a logarithm. */
double objective_balance(Objective *objective, const double *t);

/* jacobian.c: at the point last given to objective_residuals, whose result is `residuals`. */
void objective_jacobian(Objective *objective, const double *t, const double *residuals,
                        gsl_matrix *jacobian);

typedef struct {
    double t[MAX_UNKNOWNS];
    double cost, misfit;
    bool converged;
} Candidate;

/* search.c: improves the candidate by GSL's trust-region least squares, within the bounds. */
void search_from(Objective *objective, int iterations, double tolerance, Candidate *candidate);

/* Tries each unknown that has no effect all over its range. True if that has found a better place.
 */
bool leave_plateaus(Objective *objective, Candidate *candidate);

#endif
