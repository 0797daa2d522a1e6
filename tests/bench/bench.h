/* The parts of the benchmark. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "study/study.h"

/* For one step. */
typedef struct {
    double microseconds, calls;
} Timing;

/* In the text, which is changed, a semicolon ends a line. */
void bench_plan(Study *study, char *text);
Timing bench_run(Study *study, bool with_table);

void bench_integrators(void);
void bench_kernels(void);
void bench_library(void);
bool bench_programs(void);

#endif
