/* Runs a file for every combination of some values. */
#ifndef STUDY_SWEEP_H
#define STUDY_SWEEP_H

#include "study/run.h"

typedef struct {
    Plan *plan;
    long first, end; /* the runs of this shard */
} Sweep;

/* Shards are consecutive blocks, so in order they make up the whole. `shard` counts from 1. */
static inline Sweep sweep_shard(Plan *plan, long shard, long shards) {
    return (Sweep){plan, plan->runs * (shard - 1) / shards, plan->runs * shard / shards};
}

/* The end of one test in one run. */
typedef struct {
    long run;
    int test;
    Status status;
    const char *message;
    const double *values; /* by the columns of the first test; NaN where there is none */
} SweepRow;

typedef bool (*SweepReceiver)(void *context, const SweepRow *row);

bool sweep_run(const Sweep *sweep, const Monitor *monitor, SweepReceiver receive, void *context,
               Error *error);

#endif
