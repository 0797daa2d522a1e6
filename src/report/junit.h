/* A JUnit report: a suite for each file, with a case for each test and each check. */
#ifndef REPORT_JUNIT_H
#define REPORT_JUNIT_H

#include "study/audit.h"
#include "study/run.h"

#include <stdio.h>

/* Cases are gathered in memory, because a suite begins with their counts. Start it zeroed. */
typedef struct {
    const char *name; /* of the file, without its folder and extension */
    FILE *cases;
    char *text;
    size_t size;
    long count, failures, errors;
} Suite;

/* `test` may be NULL. A failed check is a failure, and anything worse an error. */
void suite_add(Suite *suite, const char *test, const char *name, Status status,
               const char *message);
void suite_add_result(Suite *suite, const TestResult *result);
void suite_add_audit(Suite *suite, const Test *test, const Audit *audit);
void suite_free(Suite *suite);

void junit_begin(FILE *stream);
bool junit_suite(FILE *stream, const char *name, Suite *suite);
void junit_end(FILE *stream);

#endif
