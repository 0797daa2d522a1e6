#include "path/read/golden.h"

/* The scales that columns share: one for each kind, and that of the tangent. */
enum { MODULI = KIND_COUNTER, ALONE, GROUPS };

static bool measure_column(const Table *table, SharedColumn *shared, Error *error) {
    const int column = (int)(shared->column - table->column);
    for (int row = 0; row < table->rows; row++) {
        double value;
        TRY(table_cell(table, row, column, &value, error));
        if (isnan(value) && !quantity_is_on_demand(shared->quantity))
            return FAIL(error, "%s:%d: column %d has no value; write the file again", table->file,
                        table->line[row], column + 1);
        shared->scale = larger(fabs(value), shared->scale);
    }
    return true;
}

static int group_of(const Test *test, Quantity quantity) {
    const Kind kind = test_variable(test, quantity)->kind;
    if (quantity >= Q_DERIVED || quantity == Q_TEMPERATURE)
        return ALONE;
    return quantity >= Q_TANGENT ? MODULI : (int)kind;
}

/* A column may have been added by hand under a name that the path does not use. */
static bool is_compared(const Test *test, int quantity) {
    return quantity >= 0 && test_variable(test, (Quantity)quantity)->kind != KIND_COUNTER &&
           (quantity < Q_ELAPSED || quantity >= Q_VARIABLE || test->uses[quantity]);
}

/* Stresses share one scale, as do strains and moduli; anything else has its own. */
static bool share_columns(Scope *scope, Check *check) {
    const Table *table = check->golden;
    SharedColumn *shared = NEW(scope->arena, SharedColumn, table->width, scope->error);
    double largest[GROUPS] = {0};
    TRY(shared);
    check->shared = shared;
    for (int i = 0; i < table->width; i++) {
        const int quantity = test_quantity(scope->test, table->column[i].name);
        if (!is_compared(scope->test, quantity))
            continue;
        SharedColumn *column = &shared[check->shared_count++];
        *column = (SharedColumn){&table->column[i], (Quantity)quantity, 0};
        TRY(measure_column(table, column, scope->error));
        const int group = group_of(scope->test, column->quantity);
        largest[group] = larger(largest[group], column->scale);
    }
    for (int i = 0; i < check->shared_count; i++) {
        const int group = group_of(scope->test, shared[i].quantity);
        if (group == KIND_STRESS || group == KIND_STRAIN || group == MODULI)
            shared[i].scale = largest[group];
        else if (group != ALONE)
            shared[i].scale = larger(shared[i].scale, 1e-3 * largest[group]);
    }
    return check->shared_count > 0 || FAIL(scope->error,
                                           "%s has no column named after a quantity, so nothing "
                                           "would be compared; use a table that matpoint wrote",
                                           table->file);
}

bool match_golden(Scope *scope) {
    for (Check *check = scope->test->checks; check; check = check->next)
        if (check->golden && !share_columns(scope, check))
            return LOCATED(scope->error, &check->place);
    return true;
}
