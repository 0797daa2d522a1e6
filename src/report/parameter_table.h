/* The parameters of a set in the HTML report: their values, usual ranges and origins. */
#ifndef REPORT_PARAMETER_TABLE_H
#define REPORT_PARAMETER_TABLE_H

#include "study/study.h"

#include <stdio.h>

/* The set of this test, in little room. */
void write_parameters_briefly(FILE *stream, const Study *study, const Test *test);

/* With their meanings, and the remarks of the fit. */
void write_parameters_fully(FILE *stream, const Study *study, const Test *test);

/* The unknowns that are no parameter themselves, such as those of a `let`; if there are any. */
void write_other_unknowns(FILE *stream, const Study *study);

#endif
