/* What a path file asks for, checked and ready to run. It is built once. Its unknowns and swept
 * names are slots, and binding it to new values works out again only what depends on them. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "core/warning.h"
#include "data/open.h"
#include "foreign/load/compile.h"
#include "os/files.h"
#include "plan/test.h"

enum { MAX_UNKNOWNS = 64, MAX_SWEPT = 16, MAX_SWEEP_RUNS = 1000000000 };

/* A file that was read, with what was made of it. */
typedef struct Input {
    const char *file;
    FileIdentity identity;
    struct Opened *tables;
    struct Loaded *modules;
    struct Input *next;
} Input;

typedef struct {
    const char *name;
    const char *test; /* if it belongs to one test */
    Place place;
    int line; /* among all lines, includes put in place */
    bool is_let;
    Kind kind;
    double value, start;
    double accepted; /* a value with which every test could be bound */
    Limits bounds;
    Range room;   /* how far the fit may widen them: not at all, if the file gives them */
    Limits level; /* they also cover these multiples of the tests' stress; or it is empty */
    Expectation expected;
    int base;           /* the parameter that the expectation is a ratio to, or -1 */
    const Usual *usual; /* or NULL */
} Unknown;

static inline bool is_expected(const Unknown *unknown) {
    return unknown->expected.deviation > 0;
}

typedef struct {
    const char *name;
    const double *listed; /* or NULL for a range */
    double from, to;
    long count;
    double value;
} Swept;

/* Its parts point into it, so it must not be moved. Start it zeroed. */
typedef struct {
    Arena files; /* their texts and tables */
    Input *inputs;
    const char *file, *title;

    Arena arena;
    const char *stress_unit; /* NULL if the stresses are bare */
    Warning *warnings;
    int unusual_count; /* those of them that doubt the value of a parameter */
    Test *test;
    int test_count;
    Unknown unknown[MAX_UNKNOWNS];
    int unknown_count;
    bool start_refused; /* by the law, so the unknowns have other values than their starts */
    Swept swept[MAX_SWEPT];
    int swept_count;
    long runs; /* of the sweep */

    Arena bound; /* what the last binding made */
    struct Binding *bindings, **last_binding;
    bool module_failed; /* a user's law could not be compiled or loaded */
    bool law_refused;   /* it failed on the values of a material or its initial state */
} Plan;

/* After a failure the plan cannot be run until it is bound again. */
bool plan_bind_run(Plan *plan, long run, Error *error);

/* The same. A held-out test that refuses the values does not fail it, but gets its `refusal`. */
bool plan_bind_unknowns(Plan *plan, const double *values, Error *error);

/* Binds one test, or with NULL all that are not held out. The others cannot be run then. */
bool plan_bind_tests(Plan *plan, const double *values, const Test *only, Error *error);

/* The test whose material is the fitted set: the first with the most fitted parameters, since
 * another may have replaced them. */
const Test *plan_fitted_test(const Plan *plan);

/* The last swept name varies fastest. */
double plan_swept_value(const Plan *plan, int swept, long run);

/* These read a file the first time that it is asked for. NULL on failure. */
Input *plan_input(Plan *plan, const char *file, Error *error);
const Table *plan_table(Plan *plan, const char *file, TablePart part, Error *error);
void *plan_module(Plan *plan, const Recipe *recipe, Error *error);

/* Drops all but the files and the swept names. */
void plan_clear(Plan *plan);
void plan_close_inputs(Plan *plan);
void plan_free(Plan *plan);

static inline int plan_count_fitted(const Plan *plan) {
    int count = 0;
    for (int i = 0; i < plan->test_count; i++)
        count += test_is_fitted_to(&plan->test[i]);
    return count;
}

#endif
