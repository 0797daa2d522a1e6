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
    bool outlined;      /* only the outline of each replay is run */
    bool refined;       /* at a tighter accuracy than the file asks for */
    Schedule *schedule; /* by test: the sub-steps of the last accurate evaluation */
    double *base, *moved;
    Misfit *misfits;
} Objective;

/* A candidate that is invalid has this cost; one that stops early, somewhat less. */
#define INVALID_COST 1e12

bool objective_open(Objective *objective);
void objective_close(Objective *objective);

double unknown_value(const Unknown *unknown, double t);
double unknown_position(const Unknown *unknown, double value);
double unknown_slope(const Unknown *unknown, double t);

/* Returns the sum of their squares. */
double objective_residuals(Objective *objective, const double *t, double *residuals);

/* At the point last given to objective_residuals, whose result is `residuals`. */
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
