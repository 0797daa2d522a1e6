#include "plan/replay.h"

#include "plan/formula.h"
#include "plan/outline.h"
#include "plan/weights.h"

/* The selected rows in which every driving column has a value. */
typedef struct {
    const Table *table;
    Arena *arena;
    Error *error;
    int *row;
    int count;
    double *length; /* of the path, from the first row to each */
} Rows;

static bool drop_missing(Rows *rows, const Written *term) {
    const Table *table = rows->table;
    int kept = 0;
    for (int i = 0; i < rows->count; i++) {
        double value;
        if (!expression_in_row(&term->code, table, rows->row[i], &value, rows->error))
            return LOCATED(rows->error, &term->place);
        if (!isnan(value))
            rows->row[kept++] = rows->row[i];
    }
    rows->count = kept;
    return kept > 0 ||
           FAIL_AT(rows->error, &term->place,
                   "this has no value in any row of %s; choose another column", table->file);
}

static double *series_of(const Rows *rows, const Written *term) {
    double *series = NEW(rows->arena, double, rows->count, rows->error);

    for (int i = 0; series && i < rows->count; i++) {
        if (!expression_in_row(&term->code, rows->table, rows->row[i], &series[i], rows->error)) {
            error_locate(rows->error, &term->place);
            return NULL;
        }
    }
    return series;
}

/* Several driven columns weigh equally, whatever their units. */
static void add_path_length(const Rows *rows, const double *series) {
    double total = 0, along = 0;
    for (int i = 1; i < rows->count; i++)
        total += fabs(series[i] - series[i - 1]);
    for (int i = 1; total > 0 && i < rows->count; i++) {
        along += fabs(series[i] - series[i - 1]) / total;
        rows->length[i] += along;
    }
}

static void find_zero_stress(const Rows *rows, int index, const double *series, Stage *stage) {
    const Condition *condition = &stage->given[index];
    if (condition->relative || fabs(trace(&stage->control.form[index].stress)) < 1e-9)
        return;
    for (int i = 0; i < rows->count && !stage->at_zero; i++)
        if (series[i] == 0) {
            stage->at_zero = condition;
            stage->zero_line = rows->table->line[rows->row[i]];
        }
}

/* The series waits at its last extreme until it passes it, or has turned back by `least`. Once a
 * turn is known to be one, the rows since the extreme follow it. */
static void ignore_reversals(double *series, int count, double least) {
    for (int start = 0; start < count - 1;) {
        int turn = start + 1;
        while (turn < count - 1 && fabs(series[turn] - series[start]) < least)
            turn++;
        const double side = series[turn] < series[start] ? -1 : 1;
        int next = turn;
        for (; next < count && side * (series[turn] - series[next]) < least; next++)
            turn = side * series[next] >= side * series[turn] ? next : turn;
        turn = next == count ? count - 1 : turn;
        for (int i = start + 1; i <= turn; i++)
            series[i] = side * larger(side * series[i], side * series[i - 1]);
        start = turn;
    }
}

/* A strain counts from its first row. */
static bool read_load(const Rows *rows, int index, Stage *stage) {
    Load *load = &stage->load[index];
    const bool is_field = index >= LOAD_TEMPERATURE,
               is_strain = !is_field && !form_has_stress(&stage->control.form[index]);
    double *series = series_of(rows, &stage_condition(stage, index)->right);
    TRY(series);
    if (index == stage->driven && stage->least_reversal > 0)
        ignore_reversals(series, rows->count, stage->least_reversal);
    if (!is_field)
        find_zero_stress(rows, index, series, stage);
    add_path_length(rows, series);
    const double origin = is_strain ? series[0] : -load->value;
    for (int i = 0; i < rows->count; i++)
        series[i] -= origin;
    *load = (Load){.relative = is_strain || load->relative, .series = series};
    return true;
}

static bool read_times(const Rows *rows, const Written *term, Stage *stage) {
    double *times = series_of(rows, term);
    TRY(times);
    const Table *table = rows->table;
    for (int i = rows->count - 1; i >= 0; i--) {
        if (i > 0 && times[i] < times[i - 1])
            return FAIL_AT(rows->error, &term->place,
                           "time runs backward at %s:%d; choose one run of the clock with `where`",
                           table->file, table->line[rows->row[i]]);
        times[i] -= times[0];
    }
    stage->times = times;
    return true;
}

static bool read_comparison(const Rows *rows, Comparison *comparison) {
    comparison->measured = series_of(rows, &comparison->source);
    TRY(comparison->measured && weigh(comparison, rows->length, rows->arena, rows->error));
    return comparison->quantity != Q_E || !comparison->marked_percent ||
           isnan(comparison->measured[0]) ||
           formula_check(&(Formula){.written = comparison->source,
                                    .rule = RULE_VOID_RATIO,
                                    .low = LEAST_MARKED_VOID_RATIO},
                         comparison->measured[0], rows->error);
}

static bool is_by_row(const Stage *stage, int load) {
    return stage_condition(stage, load) && stage_condition(stage, load)->by_row;
}

static bool time_by_rate(const Rows *rows, Stage *stage) {
    const double *series = stage->load[stage->driven].series;
    double *times = series ? NEW(rows->arena, double, rows->count, rows->error) : NULL;
    for (int i = 1; times && i < rows->count; i++)
        times[i] = times[i - 1] + fabs(series[i] - series[i - 1]) / stage->rate;
    stage->times = times;
    return times || !series;
}

bool replay_bind(Stage *stage, const Selection *data, Arena *arena, Error *error) {
    const bool timed = stage->time.code.length > 0;
    Rows rows = {data->table, arena,
                 error,       NEW(arena, int, data->count, error),
                 data->count, NEW(arena, double, data->count, error)};
    TRY(rows.row && rows.length);
    for (int i = 0; i < data->count; i++)
        rows.row[i] = selected_row(data, i);
    TRY(!timed || drop_missing(&rows, &stage->time));
    for (int i = 0; i < MAX_LOADS; i++)
        TRY(!is_by_row(stage, i) || drop_missing(&rows, &stage_condition(stage, i)->right));
    stage->steps = rows.count;
    stage->dropped = data->count - rows.count;
    stage->at_zero = NULL;
    for (int i = 0; i < MAX_LOADS; i++)
        TRY(!is_by_row(stage, i) || read_load(&rows, i, stage));
    TRY(!timed || read_times(&rows, &stage->time, stage));
    TRY(stage->rate == 0 || time_by_rate(&rows, stage));
    TRY(stage->along = length_with_holds(stage, rows.length, arena, error));
    Comparison *comparison = stage->comparisons;
    for (int i = 0; i < stage->comparison_count; i++, comparison = comparison->next)
        TRY(read_comparison(&rows, comparison));
    for (int i = 0; i < rows.count; i++)
        rows.row[i] = data->table->line[rows.row[i]];
    stage->lines = rows.row;
    return outline_bind(stage, arena, error);
}
