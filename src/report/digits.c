#include "report/digits.h"

#include "core/tensor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PLAIN_DIGITS = 8 };

/* The place of the first digit, once the value is rounded to so many. */
static int first_place(double value, int digits) {
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    const char *exponent = strchr(text, 'e');
    return exponent ? (int)strtol(exponent + 1, NULL, 10) : 0;
}

NumberText digits_to_place(double value, int place) {
    const int first = first_place(value, MOST_PLAIN_DIGITS);
    if (first >= MOST_PLAIN_DIGITS || place < -MOST_PLAIN_DIGITS)
        return number_text(value, (int)clamp(first - place + 1, 1, MOST_PLAIN_DIGITS));
    const double step = pow(10, place), rounded = step * round(value / step);
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.*f", place < 0 ? -place : 0,
             rounded == 0 ? 0 : rounded);
    return number;
}

NumberText digits_significant(double value, int digits) {
    return digits_to_place(value, value == 0 ? 0 : first_place(value, digits) - digits + 1);
}

NumberText digits_of_estimate(double value, double error) {
    if (!(error > 0 && isfinite(error)) || value == 0)
        return digits_significant(value, 3);
    const int first = first_place(value, MOST_PLAIN_DIGITS);
    return digits_to_place(value, (int)clamp(first_place(error, 2) - 1, first - 4, first - 1));
}
