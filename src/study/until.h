/* The `until` conditions in force: those of the open loops, outermost first, and then the stage's.
 */
#ifndef STUDY_UNTIL_H
#define STUDY_UNTIL_H

#include "driver/driver.h"
#include "plan/test.h"

typedef struct {
    const Until *level[MAX_LOOP_DEPTH + 1];
    int levels;          /* up to the last that has a condition */
    const Until *landed; /* the one that cut the last sub-step short */
} Untils;

/* Shortens the driver's last sub-step to the first condition that it met. The sample gives all but
 * the state. */
bool untils_land(Untils *untils, Driver *driver, const Sample *sample);

/* The outermost condition that holds now, and its level; or NULL. */
const Until *untils_met(Untils *untils, const Driver *driver, const Sample *sample, int *level);

#endif
