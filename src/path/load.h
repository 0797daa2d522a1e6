/* From a path file to its plan. Nothing above this layer sees a token. */
#ifndef PATH_LOAD_H
#define PATH_LOAD_H

#include "plan/plan.h"

typedef struct {
    const char *file;
    const char *text;                        /* NULL to read the file */
    const char *const *sets, *const *sweeps; /* NAME=VALUE; they must outlive the plan */
    int set_count, sweep_count;
    bool material_only; /* the file needs no stage */
} Request;

/* The plan must be zeroed, and freed in any case. It comes back bound to some valid values. */
bool path_load(Plan *plan, const Request *request, Error *error);

#endif
