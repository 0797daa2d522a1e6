/* A material written out for use elsewhere. */
#ifndef REPORT_MATERIAL_TEXT_H
#define REPORT_MATERIAL_TEXT_H

#include "study/study.h"

#include <stdio.h>

/* NAME.fitted.path: the fitted material as a block to include. */
void write_fitted(FILE *stream, const Study *study);

/* The lines of an Abaqus input file that call a built-in law in libmatpoint. */
/* Refuses what a card cannot carry. */
bool check_umat_card(const Test *test, Error *error);
void write_umat_card(FILE *stream, const Plan *plan, const Test *test, bool for_calculix);

#endif
