/* The values that the command line sets or sweeps. */
#ifndef PATH_OVERRIDES_H
#define PATH_OVERRIDES_H

#include "path/load.h"
#include "path/terms/scope.h"

/* `overrides` has room for MAX_OVERRIDES. The swept names are added to the source's plan. */
bool read_overrides(Source *source, const Request *request, Override *overrides, int *count,
                    Error *error);

/* Refuses one that is given twice, or that the tests have not used. */
bool check_overrides(const Scope *scope);

#endif
