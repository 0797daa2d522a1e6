/* Drives a point from goal to goal. It solves a step, has its error estimated, and has the next
 * chosen; and it stops only where the rate problem has no bounded solution. */
#ifndef DRIVER_DRIVER_H
#define DRIVER_DRIVER_H

#include "driver/controller.h"
#include "driver/estimator.h"
#include "driver/predictor.h"

typedef enum {
    STOP_LIMIT_LOAD,  /* a driven stress cannot be passed */
    STOP_NO_SOLUTION, /* the held stresses cannot be carried on */
    STOP_JUMP,        /* the only solution is far away */
    STOP_RUNAWAY,     /* a strain that nothing drives has lost all meaning */
    STOP_LAW,         /* the law refuses every increment */
    STOP_NO_CONVERGENCE,
} StopKind;

typedef struct {
    Newton newton;
    Predictor predictor;
    Estimator estimator;
    Controller controller;
    bool controlled; /* else the steps are the stated ones, cut only where they fail */
    Leg leg;
    State *now;
    State *before;    /* the start of the last sub-step; the next uses it as scratch */
    double last_done; /* where that sub-step began */
    double spent;     /* its error over the stage's budget; at least 1 if it had to be cut */
    double noise;     /* in a stress, from rounding: a leg no longer than this is a pause */
    double runaway;   /* the strain at which the stage is given up */
    int setbacks;     /* since the last real progress */
    double setback_at;
    long failures;   /* of steps, in all */
    bool kept_start; /* the first step of the leg was so short that `leg_start` holds its start */
    StopKind stop;
    const char *law_failure;
    double failed_temperature; /* at the end of the step that could not be taken */
    State states[4];
    State leg_start;
} Driver;

void driver_begin(Driver *driver, const Material *material, const Solver *solver,
                  const State *start);

/* These start a stage. `strain` is the largest that it may impose, and `sure` says that it will. */
void driver_control(Driver *driver, const Control *control);
void driver_expect(Driver *driver, double strain, bool sure);

/* Between stages: strains count from here. */
void driver_zero_strain(Driver *driver);

/* Starts a leg, from the end of the last one. */
void driver_aim(Driver *driver, const Goal *goal, double share);

/* Starts a leg that is, but for rounding, like the last one. */
void driver_aim_on(Driver *driver, const Goal *goal);

/* Whether nothing happens along this leg but the passing of time. */
static inline bool driver_pauses(const Driver *driver) {
    return !driver->leg.moves && !driver->newton.material->traits.uses_time;
}

/* Takes one sub-step, to no further than the fraction `limit` of the leg. On failure the state is
 * unchanged and `stop` says why. */
bool driver_step(Driver *driver, double limit);

/* After a stop: returns to the start of the leg, if all progress along it is lost in the tolerance.
 */
void driver_drop_noise(Driver *driver);

/* Stops counting them, if all so far are lost in the accuracy. */
void driver_forget_slight_jumps(Driver *driver);

/* Takes the last sub-step again, plainly, to end at another fraction of the leg. */
bool driver_retake(Driver *driver, double fraction);

#endif
