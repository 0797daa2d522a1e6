/* How far a set of parameters can be trusted, in plain words. */
#ifndef STUDY_TRUST_H
#define STUDY_TRUST_H

#include "study/agreement.h"

/* The verdict, in a sentence or two. */
Sentence trust_verdict(const Study *study);

/* Whether any test is compared with a measurement. */
bool study_compares(const Study *study);

typedef enum {
    TOPIC_RUNS,
    TOPIC_AGREEMENT,
    TOPIC_PARAMETERS,
    TOPIC_PREDICTION,
    TOPIC_RANGE,
    TOPICS
} Topic;

const char *topic_name(Topic topic);

/* The grounds for the verdict; empty if a study has nothing on this topic. */
Sentence trust_grounds(const Study *study, Topic topic);

#endif
