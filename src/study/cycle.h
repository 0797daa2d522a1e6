/* The figures of one cycle of a loop. */
#ifndef STUDY_CYCLE_H
#define STUDY_CYCLE_H

#include "study/simulate.h"

typedef struct {
    double stress, strain;
} CyclePoint;

typedef struct {
    const Loop *loop;
    double loop_strain; /* where the first cycle began */
    CyclePoint first, last;
    CyclePoint left, right; /* the tips: least and largest strain */
    double stress_min, stress_max;
    double work;
    double ru_max;
} Cycle;

void cycle_begin(Cycle *cycle, const Event *event);
void cycle_add(Cycle *cycle, const Sample *sample);

/*  What is not defined is NaN. */
void cycle_finish(const Cycle *cycle, const Event *event, double values[CYCLE_COLUMNS]);

#endif
