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

#endif
