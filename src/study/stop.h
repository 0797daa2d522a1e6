/* Why a path could not be followed, in words. */
#ifndef STUDY_STOP_H
#define STUDY_STOP_H

#include "driver/driver.h"
#include "plan/test.h"

/* Sets the cause and its remedy; the caller says where. */
void describe_stop(const Driver *driver, const Stage *stage, const Sample *sample, Error *error);

#endif
