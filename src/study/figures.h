/* The few numbers that stand for a test in a table: its start, its misfits, and the values that an
 * engineer reads off its measured and its computed curves. */
#ifndef STUDY_FIGURES_H
#define STUDY_FIGURES_H

#include "study/study.h"

typedef enum { FIGURE_START, FIGURE_MISFIT, FIGURE_READING, FIGURE_ROLES } FigureRole;

typedef struct {
    FigureRole role;
    const char *name;
    Kind kind;
    double value;     /* of a reading, the measured one; NaN if there is none */
    double computed;  /* of a reading */
    const char *word; /* in place of a starting value, or NULL */
    bool fitted;      /* a starting value that the fit has chosen */
} Figure;

enum { MAX_FIGURES = 48 };

typedef struct {
    Figure figure[MAX_FIGURES];
    int count;
} Figures;

/* The curves give readings only if the test was run with an overlay. */
void figures_gather(const Study *study, int test, Figures *figures);

/* NULL if there is none with that role and name. */
const Figure *figures_find(const Figures *figures, const Figure *like);

#endif
