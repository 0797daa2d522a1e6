/* The judgement of each check. */
#ifndef STUDY_VERDICT_H
#define STUDY_VERDICT_H

#include "study/extremes.h"

/* A difference in one value. */
typedef struct {
    const char *name; /* for checks of many values */
    long step;
    double actual, expected;
    double error; /* in the sense of the tolerance; for an inequality, by how much it is broken */
} Difference;

enum { SCALE_STRESS, SCALE_STRAIN, SCALES };

/* A zeroed one is ready. In a loop it keeps the worst case. */
typedef struct {
    long judged, failed;
    Difference worst;

    Difference largest[SCALES]; /* of a reference, absolute, until its scale is known */
    long rows;                  /* compared with a file */
    double widened;             /* its default tolerance, where step control leaves more open */
} Verdict;

typedef struct {
    char text[512];
} VerdictText;

static inline double verdict_tolerance(const Verdict *verdict, const Check *check) {
    return larger(check->tolerance, verdict->widened);
}

static inline bool verdict_passed(const Verdict *verdict) {
    return verdict->judged > 0 && verdict->failed == 0;
}

/* What a check sees of every row. */
void verdict_add_solution(Verdict *verdict, const Solution *solution, long step);
void verdict_add_row(Verdict *verdict, const Test *test, const Check *check, const Sample *sample);

/* `reached` is the largest stress and strain so far; the last two serve the checks of them. */
void verdict_judge(Verdict *verdict, const Check *check, const Sample *sample, Scale reached,
                   double misfit, const Extreme *extreme);

/* After the last row. */
void verdict_close(Verdict *verdict, const Check *check, bool path_followed, double uncertainty);

/* One line: the error, and on failure both values. */
VerdictText verdict_describe(const Verdict *verdict, const Check *check);

/* Its figures are NaN if nothing was judged. */
static inline Difference verdict_worst(const Verdict *verdict) {
    return verdict->judged > 0 ? verdict->worst
                               : (Difference){.actual = NAN, .expected = NAN, .error = NAN};
}

#endif
