/* Runs a path, as the program does, and hands over its rows. No file is written. */
#ifndef MATPOINT_RUN_H
#define MATPOINT_RUN_H

#include "status.h"

#include <stddef.h>

/* Valid only during the call that receives it. */
typedef struct {
    const char *test; /* empty in a file without `test` */
    size_t count;
    const char *const *names;
    const double *values; /* a measured column is NaN where it has no value */
} matpoint_row;

/* Return 0 to go on; anything else ends the run with MATPOINT_STOPPED. */
typedef int matpoint_row_function(const matpoint_row *row, void *context);

/* `receive` may be NULL. A path with a `fit` is calibrated first. Calibration and a user's own law
 * run in child processes. After a failed check the message describes the first. */
MATPOINT_API matpoint_status matpoint_run_file(const char *file, matpoint_row_function *receive,
                                               void *context, matpoint_error *error);

/* The same for the text of a path; file names in it are relative to the working folder. */
MATPOINT_API matpoint_status matpoint_run_string(const char *text, matpoint_row_function *receive,
                                                 void *context, matpoint_error *error);

/* What a whole run found. A value that does not exist is NaN. */
typedef struct {
    size_t rows, columns;
    const char *const *names;
    const double *values; /* row after row */
} matpoint_table;

typedef struct {
    const char *text;
    int line, passed;
    double actual, expected, error, tolerance;
} matpoint_check;

typedef struct {
    const char *quantity;
    double value; /* a fraction of the measured range */
} matpoint_misfit;

typedef struct {
    const char *name; /* empty in a file without `test` */
    matpoint_status status;
    matpoint_table table, cycles;
    size_t check_count, misfit_count;
    const matpoint_check *checks;
    const matpoint_misfit *misfits;
} matpoint_test;

typedef struct {
    const char *name;
    double value, std_error;
    int at_bound, determined;
} matpoint_fitted;

typedef struct {
    const char *unit; /* of the stresses; empty if they are bare */
    size_t test_count, fitted_count, warning_count;
    const matpoint_test *tests;
    const matpoint_fitted *fitted;
    const char *const *warnings;
    const char *material; /* after a fit, the text of NAME.fitted.path; else empty */
} matpoint_result;

/* Runs a file, or with `text` not NULL that text. `sets` are as for --set, such as "phi=30". Unless
 * the status is MATPOINT_BAD_INPUT there is a result, with the rows that were reached. */
MATPOINT_API matpoint_status matpoint_run(const char *file, const char *text,
                                          const char *const *sets, size_t set_count,
                                          matpoint_result **result, matpoint_error *error);
MATPOINT_API void matpoint_result_free(matpoint_result *result);

#endif
