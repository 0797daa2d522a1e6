/* An expression as text again, with its names replaced by their values. */
#ifndef REPORT_FORMULA_TEXT_H
#define REPORT_FORMULA_TEXT_H

#include "plan/expression.h"

#include <stdio.h>

/* It reads back as a bare number. */
void write_formula(FILE *stream, const Expression *expression);

#endif
