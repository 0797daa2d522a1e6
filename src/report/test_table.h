/* The tests in the HTML report: a table for each kind, with starts, misfits and readings. */
#ifndef REPORT_TEST_TABLE_H
#define REPORT_TEST_TABLE_H

#include "study/study.h"

#include <stdio.h>

/* With `pooled`, one row has the ranges over all the fitted tests of a kind, and one over those
 * that are held out. */
void write_test_tables(FILE *stream, const Study *study, bool pooled);

#endif
