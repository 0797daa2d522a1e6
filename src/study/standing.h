/* What each fitted value rests on. The summary, the report and the fitted block all ask here. */
#ifndef STUDY_STANDING_H
#define STUDY_STANDING_H

#include "study/sentence.h"
#include "study/study.h"

typedef enum {
    SETTLED,
    AT_BOUND, /* or at a limit of the law */
    CONTRARY, /* far from its expectation */
    UNJUDGED, /* there are too few measurements for an error */
    /* A further test would help with the rest. */
    INDIRECT, /* the kind of test that measures it is missing */
    LOOSE,    /* its error is over half its value */
    UNDETERMINED,
    EXPECTED,
} Standing;

Standing standing_of(const Study *study, int unknown);
int count_standing(const Study *study, Standing standing);

/* The test that would tell more of it. */
const char *unknown_settled_by(const Unknown *unknown);

/* What is doubtful about a fitted value; empty if nothing is. */
Sentence estimate_remark(const Study *study, int index);

/* Words the standing of all values, and the tests that would settle them. */
Sentence standings_describe(const Study *study);

#endif
