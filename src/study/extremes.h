/* The largest and least values that the checks and single comparisons of a test ask for. Checks of
 * the same expression share one, so that the cost of a step does not grow with their number. */
#ifndef STUDY_EXTREMES_H
#define STUDY_EXTREMES_H

#include "plan/plan.h"

typedef struct {
    const Check *check; /* one of those that read it; or NULL, for */
    Quantity quantity;
    Reduction reduction;
    bool bends;
    int readers;  /* the checks that may still be reached */
    double value; /* NaN until there is one */
    long step;
} Extreme;

typedef struct {
    const Test *test;
    Extreme **by_check;
    Extreme **open; /* those with readers */
    int open_count;
    Extreme single[MAX_SINGLES];
    State last; /* of the states so far, if an extreme bends */
    bool has_last;
} Extremes;

bool extremes_begin(Extremes *extremes, Arena *arena, const Test *test, Error *error);

/* The same for the single comparisons alone. */
void extremes_begin_singles(Extremes *extremes, const Test *test);

void extremes_add(Extremes *extremes, const Sample *sample);

/* `again` says that the check stands in a loop. */
const Extreme *extremes_read(Extremes *extremes, const Check *check, bool again);

#endif
