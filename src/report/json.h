/* NAME.json: the results for programs to read. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include "report/outputs.h"
#include "study/study.h"
#include "study/sweep.h"

#include <stdio.h>

void json_study(FILE *stream, const Study *study, const Outputs *outputs);

/* `rows` counts the rows of the sweep's table by their status. */
void json_sweep(FILE *stream, const Sweep *sweep, Status status,
                const long rows[STATUS_NOT_WRITTEN], const Outputs *outputs);

/* `alike` says that the earlier set and the new are both of sweeps, or neither. */
typedef bool (*EarlierFile)(void *context, const char *name, bool alike);

/* Visits the `files` of an earlier JSON, if there is one. */
bool json_visit_files(const char *path, bool of_sweep, EarlierFile visit, void *context);

#endif
