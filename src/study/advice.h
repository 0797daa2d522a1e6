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

void advise_misfit(const Adviser *adviser, const Comparison *comparison, const Misfit *misfit);

/* Of a run that reached its end. */
void advise_singles(const Adviser *adviser, const double values[MAX_SINGLES]);

/* At its end. */
void advise_run(const Adviser *adviser, const State *first, const State *last, Scale reached,
                const Counters *counters);

#endif
