/* A raw file as an engineer first reads it: its columns, its kind of test, and what its curves
 * show. */
#ifndef DRAFT_RECORD_H
#define DRAFT_RECORD_H

#include "core/reading.h"
#include "data/open.h"

typedef enum {
    AXIAL_STRAIN,
    VOLUME_STRAIN,
    DEVIATOR,
    MEAN_STRESS,
    CELL_PRESSURE,
    PORE_PRESSURE,
    AXIAL_STRESS,
    VOID_RATIO,
    STAGE_NUMBER,
    ROLES
} Role;

typedef enum { UNRECOGNISED, DRAINED, UNDRAINED, OEDOMETER, BAR } RecordKind;

typedef struct {
    const Column *column; /* NULL if the file has none */
    const Unit *unit;
    const char *doubt; /* why that unit was taken, if the file does not give it */
    double factor;     /* to the draft's unit, with the sign */
} Channel;

typedef struct {
    const char *file;
    Table table;
    Channel channel[ROLES];
    RecordKind kind;
    int first, end;           /* the rows that count */
    int turns;                /* of its strain */
    double reading[READINGS]; /* NaN where the curves do not show it */
} Record;

static inline bool has(const Record *record, Role role) {
    return record->channel[role].column != NULL;
}

/* NaN if there is none. */
static inline double value_of(const Record *record, Role role, int row) {
    const Channel *channel = &record->channel[role];
    return channel->column && isfinite(channel->column->value[row])
               ? channel->factor * channel->column->value[row]
               : NAN;
}

static inline bool is_stress(Role role) {
    return role >= DEVIATOR && role <= AXIAL_STRESS;
}

/* channels.c */
void find_channels(Record *record);

/* `pascal` is the draft's unit of stress. A file without units may take those of the others. */
void settle_units(Record *record, const Record *all, int count, double pascal);

/* readings.c. Where a channel has changed most. */
int peak_row(const Record *record, Role role);
bool read_curves(Record *record, bool of_metal, Arena *arena, Error *error);

#endif
