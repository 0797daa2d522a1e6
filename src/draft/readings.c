/* The kind of a test, its signs, and the values that are read off its curves. */
#include "draft/record.h"

#include "core/tensor.h"

/* From the first row that counts. */
static double change_of(const Record *record, Role role, int row) {
    int first = record->first;
    while (has(record, role) && first < row && !isfinite(value_of(record, role, first)))
        first++;
    return value_of(record, role, row) - value_of(record, role, first);
}

int peak_row(const Record *record, Role role) {
    int peak = record->first;
    for (int row = peak; row < record->end; row++)
        peak = fabs(change_of(record, role, row)) > fmax(0, fabs(change_of(record, role, peak)))
                   ? row
                   : peak;
    return peak;
}

static double span_of(const Record *record, Role role) {
    return change_of(record, role, peak_row(record, role));
}

/* The first row at which a channel has made this share of its largest change. */
static int row_at(const Record *record, Role role, double share) {
    const double wanted = share * fabs(span_of(record, role));
    int row = record->first;
    while (row + 1 < record->end && !(fabs(change_of(record, role, row)) >= wanted))
        row++;
    return row;
}

/* Of several stages, shearing is the one that strains the most. */
static void choose_stage(Record *record) {
    Record stage = *record;
    double most = 0;
    for (stage.first = 0; stage.first < record->table.rows; stage.first = stage.end) {
        for (stage.end = stage.first + 1;
             stage.end < record->table.rows && change_of(&stage, STAGE_NUMBER, stage.end) == 0;)
            stage.end++;
        if (fabs(span_of(&stage, AXIAL_STRAIN)) > most) {
            most = fabs(span_of(&stage, AXIAL_STRAIN));
            record->first = stage.first;
            record->end = stage.end;
        }
    }
}

static RecordKind kind_of(const Record *r, bool of_metal) {
    if (!has(r, DEVIATOR) && has(r, AXIAL_STRESS) && !has(r, CELL_PRESSURE) &&
        !has(r, MEAN_STRESS)) {
        if (of_metal)
            return has(r, AXIAL_STRAIN) && !has(r, VOID_RATIO) ? BAR : UNRECOGNISED;
        return has(r, AXIAL_STRAIN) || has(r, VOID_RATIO) ? OEDOMETER : UNRECOGNISED;
    }
    if (!has(r, DEVIATOR) || !has(r, AXIAL_STRAIN))
        return UNRECOGNISED;
    if (fabs(span_of(r, VOLUME_STRAIN)) > 0.01 * fabs(span_of(r, AXIAL_STRAIN)))
        return DRAINED;
    if (fabs(span_of(r, PORE_PRESSURE)) > 0.05 * fabs(span_of(r, DEVIATOR)))
        return UNDRAINED;
    /* With an open drain and a steady cell, p follows a third of q. */
    const int peak = peak_row(r, DEVIATOR);
    const double off = fabs(3 * change_of(r, MEAN_STRESS, peak) / span_of(r, DEVIATOR) - 1);
    return off < 0.05 || has(r, PORE_PRESSURE) ? DRAINED : off > 0.3 ? UNDRAINED : UNRECOGNISED;
}

static void align(Record *record, Role role, double with, int row) {
    if (change_of(record, role, row) * with < 0)
        record->channel[role].factor *= -1;
}

/* A strain goes with its stress, and the volume with the void ratio or else, at first, with p. */
static void settle_signs(Record *r) {
    const Role load = has(r, DEVIATOR) ? DEVIATOR : AXIAL_STRESS;
    for (Role role = MEAN_STRESS; role <= CELL_PRESSURE; role++)
        if (value_of(r, role, r->first) < 0)
            r->channel[role].factor *= -1;
    if (r->kind == OEDOMETER)
        align(r, AXIAL_STRESS, 1, peak_row(r, AXIAL_STRESS));
    const int early = row_at(r, load, 0.4), last = peak_row(r, VOLUME_STRAIN);
    align(r, AXIAL_STRAIN, change_of(r, load, early), early);
    if (fabs(change_of(r, VOID_RATIO, last)) > 0)
        align(r, VOLUME_STRAIN, -change_of(r, VOID_RATIO, last), last);
    else if (change_of(r, load, early) > 0)
        align(r, VOLUME_STRAIN, 1, early);
}

/* The effective one. */
static double cell_pressure(const Record *r, int row) {
    const double water = r->kind == UNDRAINED ? change_of(r, PORE_PRESSURE, row) : 0;
    return has(r, MEAN_STRESS) ? value_of(r, MEAN_STRESS, row) - value_of(r, DEVIATOR, row) / 3
                               : value_of(r, CELL_PRESSURE, r->first) - water;
}

static bool gather_curves(const Record *r, Curves *curves, Arena *arena, Error *error) {
    const int count = r->end - r->first;
    double *strain = NEW(arena, double, count, error), *stress = NEW(arena, double, count, error),
           *volume = NEW(arena, double, count, error), *cell = NEW(arena, double, count, error);
    TRY(strain && stress && volume && cell);
    for (int i = 0, row = r->first; i < count; i++, row++) {
        strain[i] = has(r, AXIAL_STRAIN) ? value_of(r, AXIAL_STRAIN, row)
                                         : -log1p(value_of(r, VOID_RATIO, row));
        stress[i] = value_of(r, has(r, DEVIATOR) ? DEVIATOR : AXIAL_STRESS, row);
        volume[i] = value_of(r, VOLUME_STRAIN, row);
        cell[i] = cell_pressure(r, row);
    }
    *curves = (Curves){count, strain, stress, volume, cell};
    return true;
}

bool read_curves(Record *record, bool of_metal, Arena *arena, Error *error) {
    Curves curves;
    for (int i = 0; i < READINGS; i++)
        record->reading[i] = NAN;
    if (has(record, STAGE_NUMBER) && has(record, DEVIATOR))
        choose_stage(record);
    record->kind = kind_of(record, of_metal);
    if (record->kind == UNRECOGNISED)
        return true;
    settle_signs(record);
    TRY(gather_curves(record, &curves, arena, error));
    record->turns = count_turns(&curves);
    for (int row = record->first; row < record->end; row++)
        record->reading[READ_LOOSEST] =
            fmax(record->reading[READ_LOOSEST], value_of(record, VOID_RATIO, row));
    if (record->kind == BAR)
        read_bar(&curves, record->reading);
    else if (record->kind == OEDOMETER)
        read_oedometer(&curves, record->reading);
    else
        read_triaxial(&curves, record->reading);
    return true;
}
