/* How well the runs of a study follow their measurements, by kind of test and by quantity. */
#ifndef STUDY_AGREEMENT_H
#define STUDY_AGREEMENT_H

#include "study/sentence.h"
#include "study/study.h"

typedef enum { GRADE_NONE, GRADE_CLOSE, GRADE_FAIR, GRADE_ROUGH, GRADE_POOR } Grade;

/* GRADE_NONE for NaN. */
Grade misfit_grade(double misfit);

/* The largest misfit that has a grade. */
double grade_limit(Grade grade);

const char *grade_name(Grade grade);
Tone grade_tone(Grade grade);

/* Of one test alone; NaN if it has none. */
double single_misfit(const TestResult *result, int single);

/* The largest misfit of a test; NaN if none has one. */
double worst_misfit(const TestResult *result);

/* For a file without `test` too. */
static inline const char *test_title(const Test *test) {
    return test->name ? test->name : "the test";
}

static inline bool test_compares(const Test *test) {
    return test->measured_count + test->single_count > 0;
}

enum { WORST_NAMED = 3, MAX_AGREEMENTS = STAGE_KINDS * 2 * MAX_COMPARED };

/* Of one quantity, in the tests of one kind that are all fitted or all held out. */
typedef struct {
    const char *name;
    StageKind kind;
    bool held_out;
    bool pooled; /* single values, whose tests make one misfit */
    int count;   /* of tests */
    double least;
    double misfit[WORST_NAMED]; /* the largest first; then NaN */
    const Test *test[WORST_NAMED];
} Agreement;

/* Those of a kind follow each other. Returns their number. */
int agreements_gather(const Study *study, Agreement found[MAX_AGREEMENTS]);

/* Words all of them. */
Sentence agreements_describe(const Study *study);

#endif
