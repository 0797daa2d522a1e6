/* Tests a law along a test's path, for the properties that any isotropic law must have. */
#ifndef STUDY_AUDIT_H
#define STUDY_AUDIT_H

#include "study/monitor.h"
#include "study/simulate.h"
#include "study/twins.h"

typedef struct {
    Trial trial[AUDIT_PROPERTIES];
    Outcome outcome;
} Audit;

const char *property_name(Property property);

#define UNTESTED "the path gave no step to test; add a stage that strains the material"

static inline bool trial_failed(const Trial *trial) {
    return !trial->skipped && (trial->samples == 0 || !(trial->worst <= trial->allowed));
}

/* Fails only if the user interrupts, or memory runs out. */
bool audit_test(const Test *test, const Monitor *monitor, Audit *audit, Error *error);

Status audit_status(const Audit *audit);

#endif
