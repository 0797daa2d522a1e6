/* Warnings that only a run can give. */
#ifndef STUDY_ADVICE_H
#define STUDY_ADVICE_H

#include "core/warning.h"
#include "plan/test.h"
#include "study/misfit.h"

typedef struct {
    Arena *arena;
    const Test *test;
    Warning **warnings;
    const Stage *last; /* since the start, or `zero strain` */
    bool sheared;      /* one of those stages was no consolidation */
} Adviser;

/* At the start of a stage. */
void advise_stage(Adviser *adviser, const Stage *stage, const Sample *sample);

/* For the first state and the last. */
void advise_state(const Adviser *adviser, const State *state);

void advise_misfit(const Adviser *adviser, const Comparison *comparison, const Misfit *misfit);

/* Of a user's law: its jumps, dead zone and noise. */
void advise_roughness(const Adviser *adviser, const Counters *counters, double largest_stress);

#endif
