/* The lines of an Abaqus input file that call a built-in law in libmatpoint. */
#ifndef REPORT_UMAT_CARD_H
#define REPORT_UMAT_CARD_H

#include "plan/plan.h"

#include <stdio.h>

/* Refuses what a card cannot carry. */
bool check_umat_card(const Test *test, Error *error);

void write_umat_card(FILE *stream, const Plan *plan, const Test *test, bool for_calculix);

#endif
