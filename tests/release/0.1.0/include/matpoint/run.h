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

#endif
