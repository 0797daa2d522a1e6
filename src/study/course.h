/* The loads of one stage in time: where each row ends, and the legs that lead there. */
#ifndef STUDY_COURSE_H
#define STUDY_COURSE_H

#include "driver/leg.h"
#include "plan/test.h"

enum { MAX_WATCHED = MAX_LOADS + MAX_VARIATIONS };

typedef struct {
    const Stage *stage;
    double start_time, duration;
    Goal start;
    double end[MAX_LOADS]; /* of a ramp; or what a series or a function is added to */

    /* The functions that may turn between rows: loads, then parameters. */
    int watched_count;
    const Written *watched[MAX_WATCHED];
    double size[MAX_WATCHED]; /* the largest value of each so far */
    double gap[MAX_LOADS];    /* from a function to the state, which its first leg closes */

    /* Only where functions are watched. Positions are fractions of the row. */
    Goal row_start, row_end;
    double leg_start, leg_end;
} Course;

/* `start` holds the present values. Fails if a function begins elsewhere. */
bool course_begin(Course *course, const Test *test, const Stage *stage, const Goal *start,
                  const Sample *sample, Error *error);

/* The largest strain that the stage is sure to impose, if it runs to its end. */
double course_imposed_strain(const Course *course);

/* The functions are left out. */
Goal course_row(const Course *course, long row);

/* These lead along a row where functions are watched. A leg ends where one of them turns or has a
 * corner, and the next fails where one has no value. */
void course_begin_row(Course *course, long row);
bool course_next_leg(Course *course, Goal *goal, Error *error);
Bend course_bend(const Course *course);

#endif
