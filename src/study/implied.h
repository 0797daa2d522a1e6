/* What the compared columns of a stage say about quantities that are not compared. The specimen met
 * the stage's conditions too, so q at a known cell pressure gives p, and eps_v gives e. */
#ifndef STUDY_IMPLIED_H
#define STUDY_IMPLIED_H

#include "plan/test.h"

enum { POINT_TERMS = 12 }; /* six stresses and six strains */

typedef struct {
    const Test *test;
    PoreWater water;
    unsigned compared; /* a bit for each of the test's slots that the stage compares */
    int rank;
    LinearForm known[POINT_TERMS];  /* orthonormal; what conditions and columns fix */
    LinearForm shift[MAX_COMPARED]; /* by slot: moves that column by 1, and nothing else known */
} Implied;

void implied_begin(Implied *implied, const Test *test, const Stage *stage, const PoreWater *water);

/* False if the measurements leave the quantity open. Otherwise `slots` gains a bit for each column
 * that it rests on: none, if the stage drives or holds it. */
bool implied_sources(const Implied *implied, Quantity quantity, unsigned *slots);

/* Its value if the columns in `slots` read `value`, by slot, in place of the sample's own. */
double implied_value(const Implied *implied, Quantity quantity, unsigned slots,
                     const Sample *sample, const double *value);

#endif
