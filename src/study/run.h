/* Runs one test: streams its rows, and gathers its checks, misfits and key results. */
#ifndef STUDY_RUN_H
#define STUDY_RUN_H

#include "core/warning.h"
#include "study/misfit.h"
#include "study/monitor.h"
#include "study/overlay.h"
#include "study/verdict.h"

typedef struct {
    const Sample *sample;
    const double *measured; /* by the test's slots; NaN where there is none */
    bool breaks;            /* in a trace: no line leads to it */
} Row;

/* Each may be NULL. A receiver that returns false has set the error, and ends the run. */
typedef struct {
    void *context;
    bool (*row)(void *context, const Row *row);   /* those that `output` asks for */
    bool (*trace)(void *context, const Row *row); /* enough of them to draw */
    long trace_every;                             /* at most one in so many */
    bool (*cycle)(void *context, const double values[CYCLE_COLUMNS]);
    void (*solution)(void *context, const Solution *solution);
    Overlay *overlay; /* is offered the rows that are compared */
} Receivers;

typedef struct {
    const Until *until;
    long times;
    long cycle, step; /* the first time */
} Meeting;

/* Stress and strain of the test's gauge. */
typedef struct {
    double stress, strain;
} Reading;

typedef struct {
    const Test *test;
    Status status;
    Outcome outcome;
    bool started;
    Sample last;
    Reading lowest, highest;
    double p_min, q_min, q_max;
    long consolidation_stages; /* before the first `zero strain` */
    double longest_stage;      /* in time */
    Scale reached;
    Verdict *verdicts; /* by the index of each check, comparison and until */
    Misfit *misfits;
    const Overlay *overlay; /* that of its receivers */
    double single[MAX_SINGLES];
    Meeting *meetings;
    Warning *warnings;
    double last_tangent[TANGENT_TERMS];
    State first_state, last_state;
} TestResult;

/* A path that cannot be followed is a result, not a failure. This fails if a receiver does, if the
 * user interrupts, or if the input turns out to be bad. The result points into the arena. */
bool test_run(Arena *arena, const Test *test, const Receivers *receivers, const Monitor *monitor,
              TestResult *result, Error *error);

/* NULL if every check passed. */
const Check *first_failed_check(const TestResult *result);

/* The values of these columns, then the measured ones; returns their count. */
int row_values(const Test *test, const Output *output, const Row *row, double *values);

enum { MAX_ROW_VALUES = Q_DERIVED + MAX_DERIVED + MAX_COMPARED };

#endif
