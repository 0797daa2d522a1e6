#include "path/read/solver.h"

#include "path/read/settings.h"
#include "path/terms/kinds.h"

typedef enum {
    ACCURACY,
    TOLERANCE,
    TANGENT,
    INTEGRATOR,
    TIMEOUT,
    KINEMATICS,
    SOLVER_SETTINGS
} SolverSetting;
static const char *const SOLVER_NAMES[] = {"accuracy", "tolerance",  "tangent", "integrator",
                                           "timeout",  "kinematics", NULL};
static const char *const THEORIES[] = {"small", "finite", NULL};
static const char *const TANGENTS[] = {"consistent", "numerical", "elastic", NULL};

static bool parse_within(Scope *scope, Cursor *cursor, Kind kind, double low, double high,
                         double *value) {
    return parse_constant(scope, cursor, kind,
                          (Formula){.rule = RULE_RANGE,
                                    .name = cursor->line->token->text,
                                    .low = low,
                                    .high = high,
                                    .real = value});
}

static bool read_solver_setting(Scope *scope, SolverSetting setting, Cursor *cursor) {
    Solver *solver = &scope->test->solver;
    int choice = 0;
    switch (setting) {
    case ACCURACY:
        solver->accuracy = 0;
        return cursor_accept(cursor, "off") ||
               parse_within(scope, cursor, KIND_NUMBER, 1e-9, 0.1, &solver->accuracy);
    case TOLERANCE:
        return parse_within(scope, cursor, KIND_NUMBER, 1e-14, 0.01, &solver->tolerance);
    case TIMEOUT:
        return parse_within(scope, cursor, KIND_TIME, 0.1, 86400, &scope->test->timeout);
    case KINEMATICS:
        TRY(cursor_choice(cursor, "kinematics", THEORIES, &choice));
        scope->test->finite = choice == 1;
        return true;
    case TANGENT:
        TRY(cursor_choice(cursor, "tangent", TANGENTS, &choice));
        solver->tangent = (TangentKind)choice;
        return true;
    default:
        scope->test->integrator_place = cursor_place(cursor);
        TRY(cursor_choice(cursor, "integrator", INTEGRATOR_NAMES, &choice));
        scope->test->integrator = (Integrator)choice;
        return true;
    }
}

bool read_solver(Scope *scope) {
    const Line *line[SOLVER_SETTINGS] = {NULL};
    TRY(collect_settings(scope, STATEMENT_SOLVER, SOLVER_NAMES, line));
    scope->test->solver = (Solver){.accuracy = DEFAULT_ACCURACY, .tangent = TANGENT_CONSISTENT};
    scope->test->timeout = 10;

    for (int setting = 0; setting < SOLVER_SETTINGS; setting++) {
        if (!line[setting])
            continue;
        Cursor cursor = value_cursor(line[setting], scope->error);
        TRY(read_solver_setting(scope, (SolverSetting)setting, &cursor) && cursor_end(&cursor));
    }
    return true;
}
