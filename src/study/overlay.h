/* The compared rows of a run, with the measurement beside the model: what pictures and readings
 * need. Of a long record it keeps the outline, and one row in so many. */
#ifndef STUDY_OVERLAY_H
#define STUDY_OVERLAY_H

#include "study/implied.h"
#include "study/misfit.h"

enum { OVERLAY_COLUMNS = 2 * MAX_PANELS + 5 };

/* One quantity. The arrays are by row. */
typedef struct {
    Quantity quantity;
    double *computed; /* NaN beyond a stop */
    double *measured; /* NaN where the data do not give it */
    double *band;     /* half its width, or NaN; NULL if the run has no band */
    bool is_known;    /* in the present stage: */
    unsigned sources; /* the slots that it rests on */
} OverlayColumn;

typedef struct {
    const Stage *stage;
    long stage_number, index;
    unsigned responses; /* a bit for each column that rests on a `compare`, and is not driven */
} OverlayRow;

typedef struct {
    const Test *test;
    const double *const *bands; /* by comparison and row; it, or any entry, may be NULL */
    long stride, countdown, offered;
    int spare; /* rows left for the outline */
    Implied implied;
    OverlayColumn column[OVERLAY_COLUMNS];
    int column_count;
    OverlayRow *row;
    int count, room;
} Overlay;

/* It has the axes of the test's panels, the gauge, eps_v, sig_r and e. NULL on failure. */
Overlay *overlay_new(Arena *arena, const Test *test, long stride, const double *const *bands,
                     Error *error);

/* Offers row `index` of a stage that compares. `measured` is by the test's slots. */
void overlay_add(Overlay *overlay, const Stage *stage, long index, const Sample *sample,
                 const double *measured);

/* After a stop: the rest of that stage's record, in the columns that it drives or compares. */
void overlay_add_unreached(Overlay *overlay, const Misfit *misfits);

/* NULL if there is no overlay, or it has no such column. */
const OverlayColumn *overlay_column(const Overlay *overlay, Quantity quantity);

/* Whether the record is one of cycles, and not a loading with a few loops. False for NULL. */
bool overlay_is_cyclic(const Overlay *overlay);

static inline bool overlay_is_response(const Overlay *overlay, const OverlayColumn *column,
                                       int row) {
    return overlay->row[row].responses >> (unsigned)(column - overlay->column) & 1U;
}

#endif
