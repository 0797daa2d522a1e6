/* The starting size of a cap, given as pc or as OCR. */
#ifndef LAWS_PRECONSOLIDATION_H
#define LAWS_PRECONSOLIDATION_H

#include "laws/law.h"

enum { INITIAL_PC = INITIAL_E + 1, INITIAL_OCR, PRECONSOLIDATION_COUNT };

extern const Parameter PRECONSOLIDATION[PRECONSOLIDATION_COUNT];

#define PRECONSOLIDATION_TABLE                                                                     \
    { PRECONSOLIDATION, PRECONSOLIDATION_COUNT, 1U << INITIAL_PC | 1U << INITIAL_OCR }

/* `least` is the smallest pc that admits the initial stress. */
bool preconsolidation_read(const Values *initial, double least, double *pc, Error *error);

#endif
