/* The range of stress, strain and density that the measurements of a study cover. */
#ifndef STUDY_COVERAGE_H
#define STUDY_COVERAGE_H

#include "study/sentence.h"
#include "study/study.h"

/* Of the tests that were followed; or empty. Curves count only if they were run with an overlay. */
Sentence coverage_describe(const Study *study);

#endif
