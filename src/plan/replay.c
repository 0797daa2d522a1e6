/* A stage that follows columns of data, and its comparisons with others. */
#include "path/builder.h"

/* The selected rows in which every driving column has a value. */
typedef struct {
    Builder *builder;
    int *row;
    int count;
    double *length; /* of the path, from the first row to each */
} Rows;

static bool drop_missing(Rows *rows, const Term *term) {
    const Table *table = rows->builder->selection.table;
    int kept = 0;
    for (int i = 0; i < rows->count; i++) {
        double value;
        if (!expression_in_row(&term->code, table, rows->row[i], &value, term->at.error))
            return REJECTED(&term->at);
        if (!isnan(value))
            rows->row[kept++] = rows->row[i];
    }
    rows->count = kept;
    return kept > 0 ||
           REJECT(&term->at, "this has no value in any row of %s; choose another column",
                  table->file);
}

static double *series_of(const Rows *rows, const Term *term) {
    double *series = NEW(rows->builder->arena, double, rows->count, term->at.error);

    for (int i = 0; series && i < rows->count; i++) {
        if (!expression_in_row(&term->code, rows->builder->selection.table, rows->row[i],
                               &series[i], term->at.error)) {
            cursor_locate(&term->at);
            return NULL;
        }
    }
    return series;
}

static bool check_pressure(const Rows *rows, const Condition *condition, const double *series) {
    const Material *material = &rows->builder->test->material;
    const Table *table = rows->builder->selection.table;
    if (!material->traits.needs_pressure || condition->relative ||
        fabs(trace(&condition->form.stress)) < 1e-9)
        return true;
    for (int i = 0; i < rows->count; i++)
        if (series[i] == 0)
            return REJECT(&condition->right.at,
                          "the stress is exactly 0 at %s:%d, where %s has no stiffness; leave such "
                          "rows out by adding `where column \"%s\" > 0` after the data file",
                          table->file, table->line[rows->row[i]], material->law->name,
                          condition->right.column ? condition->right.column->name : "NAME");
    return true;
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

static bool read_load(const Rows *rows, const Condition *condition, Load *load) {
    const bool is_strain = !form_has_stress(&condition->form);
    double *series = series_of(rows, &condition->right);
    TRY(series && check_pressure(rows, condition, series));
    add_path_length(rows, series);
    const double stress_origin = condition->relative ? 0 : condition->constant;
    const double origin = is_strain ? series[0] : stress_origin;
    for (int i = 0; i < rows->count; i++)
        series[i] -= origin;
    *load = (Load){.relative = is_strain || condition->relative, .series = series};
    return true;
}

static bool read_times(const Rows *rows, const Term *term, Stage *stage) {
    double *times = series_of(rows, term);
    TRY(times);
    const Table *table = rows->builder->selection.table;
    for (int i = rows->count - 1; i >= 0; i--) {
        if (i > 0 && times[i] < times[i - 1])
            return REJECT(&term->at,
                          "time runs backward at %s:%d; choose one run of the clock with `where`",
                          table->file, table->line[rows->row[i]]);
        times[i] -= times[0];
    }
    stage->times = times;
    return true;
}

/* The trapezoid rule: a row stands for half the way to each neighbour that has a value. */
static bool weigh(const Rows *rows, const Cursor *at, Comparison *comparison) {
    double *share = NEW(rows->builder->arena, double, rows->count, at->error);
    TRY(share);
    double low = INFINITY, high = -INFINITY, total = 0;
    for (int i = 0, previous = -1; i < rows->count; i++) {
        const double value = comparison->measured[i];
        comparison->missing += isnan(value) != 0;
        if (isnan(value))
            continue;
        low = smaller(low, value);
        high = larger(high, value);
        if (previous >= 0) {
            share[i] = 0.5 * (rows->length[i] - rows->length[previous]);
            share[previous] += share[i];
            total += 2 * share[i];
        }
        previous = i;
    }
    comparison->range = high > low ? high - low : fabs(high);
    if (comparison->missing == rows->count || comparison->range == 0)
        return REJECT(at,
                      "this is %s in every row, so a misfit has no scale; use `check max` instead",
                      comparison->range == 0 ? "zero" : "blank");
    for (int i = 0; i < rows->count; i++)
        share[i] = total > 0 ? share[i] / total
                             : !isnan(comparison->measured[i]) /
                                   (double)(rows->count - comparison->missing);
    comparison->share = share;
    return true;
}

static bool claim_slot(Test *test, const Stage *stage, const Cursor *at, Comparison *comparison) {
    for (const Comparison *other = stage->comparisons; other; other = other->next)
        if (other->quantity == comparison->quantity)
            return REJECT(at, "`%s` is already compared in this stage; keep one", at->token->text);
    comparison->slot = test_measured_slot(test, comparison->quantity);
    if (comparison->slot >= 0)
        return true;
    if (test->measured_count == MAX_COMPARED)
        return REJECT(at, "more than %d quantities are compared; remove some", MAX_COMPARED);
    comparison->slot = test->measured_count++;
    test->measured[comparison->slot] = comparison->quantity;
    return true;
}

static bool read_compare(const Rows *rows, Cursor *cursor, Stage *stage) {
    Builder *builder = rows->builder;
    Test *test = builder->test;
    const Cursor at = *cursor;
    Comparison *comparison = NEW(builder->arena, Comparison, 1, cursor->error);
    TRY(comparison);
    *comparison = (Comparison){.weight = 1,
                               .index = test->comparison_count++,
                               .first_residual = test->residual_count,
                               .stage = stage};
    Term term;
    TRY(parse_quantity(builder, cursor, &comparison->quantity) &&
        claim_slot(test, stage, &at, comparison));
    const Kind kind = test_variable(test, comparison->quantity)->kind;
    TRY(cursor_expect(cursor, "=", "compare q = column \"q\"") &&
        parse_term(builder, cursor, WITH_COLUMNS, &term) && term_as(builder, &term, kind));
    if (!term.has_column)
        return REJECT(&term.at, "`compare` needs a column; for a single value use `check`");
    TRY(!cursor_accept(cursor, "weight") ||
        parse_constant(builder, cursor, KIND_NUMBER, &comparison->weight));
    if (comparison->weight < 0)
        return REJECT(&at, "a weight cannot be negative; use 0 to compare without fitting");
    comparison->from_first = kind == KIND_STRAIN || comparison->quantity == Q_U;
    comparison->measured = series_of(rows, &term);
    TRY(cursor_end(cursor) && comparison->measured && weigh(rows, &term.at, comparison));
    TRY(comparison->quantity != Q_E || check_plausible_void_ratio(&term, comparison->measured[0]));
    test->residual_count += rows->count;
    *builder->comparison_tail = comparison;
    builder->comparison_tail = &comparison->next;
    if (stage->comparison_count++ == 0)
        stage->comparisons = comparison;
    return true;
}

bool read_replay(Builder *builder, const Statement *statement, const Condition *given, int count,
                 const Term *time, Stage *stage) {
    const Selection *selection = &builder->selection;
    Rows rows = {builder,
                 arena_copy(builder->arena, selection->row, (size_t)selection->count * sizeof(int),
                            builder->error),
                 selection->count, NEW(builder->arena, double, selection->count, builder->error)};
    TRY(rows.row && rows.length && (!time || drop_missing(&rows, time)));
    for (int i = 0; i < count; i++)
        TRY(!given[i].right.has_column || drop_missing(&rows, &given[i].right));
    stage->steps = rows.count;
    stage->dropped = selection->count - rows.count;
    for (int i = 0; i < count; i++)
        TRY(!given[i].right.has_column || read_load(&rows, &given[i], &stage->load[i]));
    TRY(!time || read_times(&rows, time, stage));
    for (int k = 0; k < statement->body_count; k++) {
        Cursor cursor = body_cursor(statement, k, builder->error);
        TRY(!cursor_accept(&cursor, "compare") || read_compare(&rows, &cursor, stage));
    }
    return true;
}
