/* How far a run is from the measurements that it is compared with. */
#ifndef STUDY_MISFIT_H
#define STUDY_MISFIT_H

#include "study/simulate.h"

/* Sums weighted by each row's share of the path length. A zeroed one is ready. */
typedef struct {
    bool started;
    double offset; /* added to the measurement, where both count from the first row */
    double model_origin, measured_origin;
    double first_move; /* the product of the two changes, where the measurement first moves */
    double share, squares;
    double worst; /* the largest term of `squares` */
    long worst_row;
    double model_squares, measured_squares, products; /* of the changes since the first row */
} Misfit;

/* Adds a row, and returns the measurement as it is to be shown beside the model, or NaN. */
double misfit_add(Misfit *misfit, const Comparison *comparison, long row, const Sample *sample);

/* The root mean square difference over the measured range; NaN unless every row was reached. */
double misfit_value(const Misfit *misfit, const Comparison *comparison);

/* Whether model and measurement run in opposite directions, from the start and on the whole. */
bool misfit_opposed(const Misfit *misfit, const Comparison *comparison);

/* Whether one row of many makes much of a misfit that matters. */
bool misfit_dominated(const Misfit *misfit, const Comparison *comparison);

/* Over all the stages of a test that compare this quantity. */
double misfit_of_quantity(const Test *test, const Misfit *misfits, Quantity quantity);

#endif
