/* The residuals of a fit. Each unknown is mapped to [0, 1]: by its logarithm if its bounds span
 * more than a factor of ten, else linearly. */
#ifndef STUDY_FIT_OBJECTIVE_H
#define STUDY_FIT_OBJECTIVE_H

#include "study/fit/fit.h"
#include "study/misfit.h"
#include "study/simulate.h"

#include <gsl/gsl_matrix.h>
#include <stdatomic.h>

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
    FitProgress *progress;
    int unknowns;
    size_t residuals;
    bool accurate;      /* else the rows are the steps */
    bool screening;     /* a candidate that stops in one test is not tried on the rest */
    bool outlined;      /* only the outline of each replay is run */
    bool refined;       /* at a tighter accuracy than the file asks for */
    int workers;        /* that share a Jacobian; 0 for every core */
    Schedule *schedule; /* by test: the sub-steps of the last accurate evaluation */
    double *base, *moved;
    Misfit *misfits;
} Objective;

bool objective_open(Objective *objective);
void objective_close(Objective *objective);

double unknown_value(const Unknown *unknown, double t);
double unknown_position(const Unknown *unknown, double value);
double unknown_slope(const Unknown *unknown, double t);

/* Whether the laws accept these values. */
bool objective_bind(Objective *objective, const double *t, Error *error);

typedef enum { STEPS_OF_ROWS, STEPS_RECORDED, STEPS_REPLAYED } Stepping;

/* Both return the sum of the squares. The second steps as the objective's accuracy asks. */
double objective_evaluate(Objective *objective, const double *t, Stepping stepping,
                          double *residuals);
double objective_residuals(Objective *objective, const double *t, double *residuals);

/* jacobian.c: at the point last given to objective_residuals, whose result is `residuals`. */
void objective_jacobian(Objective *objective, const double *t, const double *residuals,
                        gsl_matrix *jacobian);

typedef struct {
    double t[MAX_UNKNOWNS];
    double cost;
    bool converged;
} Candidate;

/* search.c: improves the candidate by GSL's trust-region least squares, within the bounds. */
void search_from(Objective *objective, int iterations, double tolerance, Candidate *candidate);

/* uncertainty.c */
void estimate_uncertainty(Objective *objective, const Candidate *best, Estimate *estimate);

#endif
