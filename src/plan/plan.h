/* What a path file asks for, checked and ready to run. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "driver/control.h"
#include "driver/solver.h"
#include "laws/material.h"
#include "path/syntax/source.h"
#include "path/terms/dimension.h"
#include "plan/expression.h"
#include "reference.h"

enum {
    MAX_LOOP_DEPTH = 32,
    MAX_ROWS = 100000000,
    MAX_UNKNOWNS = 64,
    MAX_OVERRIDES = 64,
    MAX_COMPARED = 16,
    MAX_PANELS = 12
};

/* How one of the six conditions moves. */
typedef struct {
    bool relative;        /* counted from its value at the start of the stage */
    double value;         /* at the end of a ramp */
    const double *series; /* or in each row of a replay */
} Load;

typedef struct Until {
    Expression left, right;
    Relation relation;
    Kind kind;
    bool counts; /* it reads a counter, so it is tested only at rows */
    bool bends;  /* it can come and go on a straight stretch */
    const char *text;
    int index;
    struct Until *next;
} Until;

typedef struct Comparison {
    Quantity quantity;
    int slot;               /* among the test's measured columns */
    const double *measured; /* by row; NaN where there is none */
    const double *share;    /* of the path length, by row; the sum is 1 */
    double range;
    double weight;
    bool from_first; /* both sides count from the first row */
    int missing;
    int index;
    long first_residual;
    const struct Stage *stage;
    struct Comparison *next; /* in the test */
} Comparison;

typedef enum {
    CHECK_VALUE,
    CHECK_MAX,
    CHECK_MIN,
    CHECK_MISFIT,
    CHECK_REFERENCE,
    CHECK_FILE
} CheckKind;

/* A column of an earlier result, and the size that its differences are measured against. */
typedef struct {
    const Column *column;
    Quantity quantity;
    double scale;
} SharedColumn;

typedef struct Check {
    CheckKind kind;
    Expression left, right;
    Relation relation;
    Kind value_kind;
    double tolerance;
    bool absolute;
    bool has_tolerance; /* the file states it */
    const Comparison *comparison;
    const Reference *reference;
    const Table *golden;
    const SharedColumn *shared;
    int shared_count;
    const char *text;
    Place place;
    int index;
    struct Check *next; /* in the test */
} Check;

typedef struct ReferenceUse {
    const Check *check;
    ReferenceCase problem;
    struct ReferenceUse *next;
} ReferenceUse;

/* The stress and the strain that describe a kind of test. */
typedef struct {
    Quantity stress, strain;
} Gauge;

typedef struct Stage {
    StageKind kind;
    Drive drive;
    Gauge gauge;
    Control control;
    Load load[6];
    int driven;              /* the first of the user's conditions, or -1 */
    const char *driven_text; /* its left side */
    bool driven_is_stress;
    long steps;
    double duration;
    const double *times; /* in a replay that gives them, from the start of the stage */
    bool replays;
    int dropped; /* rows without a value to drive by */
    Until *until;
    const Comparison *comparisons;
    int comparison_count;
    ReferenceUse *references;
    Place place;
} Stage;

typedef struct Loop {
    long count;
    Until *until;
    struct Action *body;
    Gauge gauge;
    int number; /* from 1, in the order written */
} Loop;

/* Exactly one of the three is set. */
typedef struct Action {
    Stage *stage;
    Loop *loop;
    const Check *check;
    struct Action *next;
} Action;

typedef enum {
    CYCLE_LOOP,
    CYCLE_NUMBER,
    CYCLE_STRESS_MIN,
    CYCLE_STRESS_MAX,
    CYCLE_STRAIN_MIN,
    CYCLE_STRAIN_MAX,
    CYCLE_STRAIN_AMPLITUDE,
    CYCLE_SECANT_MODULUS,
    CYCLE_DAMPING_RATIO,
    CYCLE_ACCUMULATED_STRAIN,
    CYCLE_U_RATIO,
    CYCLE_COMPLETE,
    CYCLE_COLUMNS,
} CycleColumn;

extern const Variable CYCLE_VARIABLES[CYCLE_COLUMNS];

typedef struct {
    int index; /* a Quantity, or a CycleColumn */
    bool logarithmic;
} Axis;

typedef struct {
    Axis x, y;
    bool of_cycles;
} Panel;

typedef struct {
    Quantity *columns;
    int column_count;
    long every;
    int digits;
} Output;

typedef struct {
    const char *name; /* NULL in a file without `test` */
    Place place;
    Material material;
    Values values;
    const char *law_file;  /* of a user's law */
    const char *umat_body; /* the settings of a UMAT, with their values */
    Start start;
    Solver solver;
    double timeout;
    Output output;
    Action *actions;
    const Stage *main_stage; /* the one that names the test */
    long rows;               /* at most, after the first */
    int loop_count, until_count, check_count, comparison_count;
    Check *checks;
    Comparison *comparisons;
    long residual_count;
    Quantity measured[MAX_COMPARED];
    int measured_count;
    Panel panel[MAX_PANELS];
    int panel_count;
    const Table *table;
    int selected_rows;
} Test;

typedef struct {
    const char *name;
    const char *test; /* if it belongs to one test */
    const Line *line;
    bool is_let;
    Kind kind;
    double value, start, low, high;
} Unknown;

/* A value from the command line, in place of the file's. */
typedef struct {
    const char *name;
    Line line;      /* NAME=VALUE; the value starts at its third token */
    bool evaluated; /* then the next two stand for it */
    double value;
    Dimension dimension;
} Override;

typedef struct {
    const Override *overrides;
    int override_count;
    const double *unknowns; /* in the order of Plan.unknown; NULL for their starts */
    int scatter; /* without `unknowns`: if not 0, the number of a point within the bounds */
} Request;

typedef struct {
    Arena arena;
    const Source *source;
    const char *stress_unit; /* NULL if the stresses are bare */
    Test *test;
    int test_count;
    Unknown unknown[MAX_UNKNOWNS];
    int unknown_count;
    bool law_refused; /* the build failed on the values of a material or its initial state */
} Plan;

/* Free the plan whether or not this succeeds. */
bool plan_build(Plan *plan, Source *source, const Request *request, Error *error);
void plan_free(Plan *plan);

/* Reads NAME=VALUE. `option` names it in messages. */
bool override_parse(Arena *arena, const char *option, const char *text, Override *override,
                    Error *error);

/* A constant without names, from the command line, in the source's units. */
bool override_constant(Source *source, Cursor *cursor, double *value, Dimension *dimension);

const char *stage_kind_name(StageKind kind);

const Variable *test_variable(const Test *test, Quantity quantity);
bool test_has(const Test *test, Quantity quantity);

/* The quantity of that name, if the test has it; else -1. */
int test_quantity(const Test *test, const char *name);

/* The place of a quantity among the measured columns, or -1. */
int test_measured_slot(const Test *test, Quantity quantity);

#endif
