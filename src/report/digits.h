/* Numbers in the digits that are worth reading. Zeros at the end are kept, as they are known. */
#ifndef REPORT_DIGITS_H
#define REPORT_DIGITS_H

#include "core/number.h"

/* Rounded to a multiple of 10 to the power of `place`. */
NumberText digits_to_place(double value, int place);

NumberText digits_significant(double value, int digits);

/* As far as the second digit of its error, but in two to five digits. */
NumberText digits_of_estimate(double value, double error);

#endif
