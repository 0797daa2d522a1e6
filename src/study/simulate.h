/* Follows a test's stages and loops, and tells an observer what happens. */
#ifndef STUDY_SIMULATE_H
#define STUDY_SIMULATE_H

#include "os/guard.h"
#include "plan/plan.h"

typedef enum {
    EVENT_START,   /* the initial state */
    EVENT_STAGE,   /* a stage begins */
    EVENT_SUBSTEP, /* a state between rows */
    EVENT_ROW,
    EVENT_CHECK,
    EVENT_CYCLE_BEGIN,
    EVENT_CYCLE_END,
    EVENT_ZERO,    /* strains count from here */
    EVENT_UNTIL,   /* a condition was met */
    EVENT_STOP,    /* the path ends early; the sample repeats the last row */
    EVENT_WAITING, /* on a user's law; there is no sample */
} EventKind;

typedef struct {
    EventKind kind;
    Sample sample;
    const Action *action; /* the stage, loop or check */
    const Until *until;
    long index;      /* of the row in its stage, from 0; or of the cycle, from 1 */
    double fraction; /* of the way to that row */
    bool last;       /* the row ends its stage; the cycle was completed */
    double spent;    /* the last sub-step's error, over its stage's budget */
} Event;

/* Returns false to cancel the run. */
typedef bool (*Observer)(void *context, const Event *event);

/* Sub-steps to take in place of accuracy control, in order. */
typedef struct {
    long step;
    double fraction;
} Waypoint;

typedef struct {
    const Test *test;
    Solver solver;
    const Waypoint *waypoints;
    long waypoint_count;
    Observer observe;
    void *context;
    bool outlined; /* a replay skips the rows that are not in its outline */
} Simulation;

typedef struct {
    Status status; /* STATUS_OK, STATUS_STOPPED, or STATUS_BAD_INPUT if the law refuses the start */
    bool cancelled;
    bool given_up; /* by the law, whatever the step */
    Counters counters;
    double uncertainty; /* that step control has left in the results */
    char chatter[CHATTER_SIZE];
    Error error;
} Outcome;

/* relay.c: a user's law is run in a guarded process, and the observer in this one. */
void simulate(const Simulation *simulation, Outcome *outcome);

/* Without the guard. */
void simulate_here(const Simulation *simulation, Outcome *outcome);

/* Places a failure of a guarded law at its stage, with the law's last words. */
void outcome_blame_law(Outcome *outcome, const Place *place);

#endif
