#include "foreign/umat/externaldb.h"

typedef enum {
    ANALYSIS_BEGINS,
    INCREMENT_BEGINS,
    INCREMENT_ENDS,
    ANALYSIS_ENDS,
    STEP_BEGINS = 5,
    STEP_ENDS
} Occasion;

/* Like the law's own common blocks, this belongs to the process. */
static struct {
    bool begun;
    Moment tried;
    Moment done; /* with the times at its end */
} told;

static void tell(Externaldb *routine, Occasion occasion, Moment at) {
    routine(&(int){(int)occasion}, &(int){0}, at.time, &at.dtime, &at.step, &at.increment);
}

void externaldb_begin(Externaldb *routine) {
    if (!told.begun)
        tell(routine, ANALYSIS_BEGINS, told.done);
    told.begun = true;
}

void externaldb_try(Externaldb *routine, Moment moment) {
    const bool same_step = moment.step == told.tried.step;
    const int next = same_step && moment.step == told.done.step ? told.done.increment + 1 : 1;
    if (moment.step == 0 || moment.increment != next)
        return;
    if (!same_step && told.tried.step > 0)
        tell(routine, STEP_ENDS, told.done);
    if (!same_step)
        tell(routine, STEP_BEGINS, moment);
    if (!same_step || moment.increment != told.tried.increment || moment.dtime != told.tried.dtime)
        tell(routine, INCREMENT_BEGINS, moment);
    told.tried = moment;
}

void externaldb_commit(Externaldb *routine) {
    told.done = told.tried;
    told.done.time[0] += told.done.dtime;
    told.done.time[1] += told.done.dtime;
    tell(routine, INCREMENT_ENDS, told.done);
}

void externaldb_end(Externaldb *routine) {
    if (told.tried.step > 0 && told.done.step == told.tried.step)
        tell(routine, STEP_ENDS, told.done);
    tell(routine, ANALYSIS_ENDS, told.done);
}
