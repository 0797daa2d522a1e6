/* Writing the table costs more than computing it, and printf is most of that. Up to 13 digits,
 * scaling by an exact power of ten decides the rounding, except near a tie: printf takes those. */
#include "core/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FAST_DIGITS = 13, EXACT_POWER = 22 };

static const double TENS[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                             1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                             1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char PAIRS[] =
    "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
    "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
    "8081828384858687888990919293949596979899";

static inline double shift(double x, int places) {
    if (places < 0)
        return x / TENS[-places];
    return places <= EXACT_POWER ? x * TENS[places]
                                 : x * TENS[EXACT_POWER] * TENS[places - EXACT_POWER];
}

/* x = mantissa 10^(exponent - digits + 1), rounded. */
static inline bool round_to_digits(double x, int digits, uint64_t *mantissa, int *exponent) {
    if (digits > FAST_DIGITS || !(x > 1e-30 && x < 1e21))
        return false;
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    /* floor(log10(2) times the binary exponent) is right, or one too low. */
    *exponent = (((int)(bits >> 52U) - 1023) * 78913 + 100 * 262144) / 262144 - 100;
    double moved = shift(x, digits - 1 - *exponent);
    if (moved >= TENS[digits])
        moved = shift(x, digits - 1 - ++*exponent);
    const int64_t whole = (int64_t)moved;
    const double past_half = (moved - (double)whole) - 0.5;
    *mantissa = (uint64_t)whole + (past_half > 0);
    if (*mantissa == (uint64_t)(int64_t)TENS[digits]) {
        *mantissa /= 10;
        ++*exponent;
    }
    return fabs(past_half) > 4e-16 * moved;
}

static inline void write_four(char *out, uint32_t value) {
    memcpy(out, &PAIRS[(size_t)2 * (value / 100)], 2);
    memcpy(out + 2, &PAIRS[(size_t)2 * (value % 100)], 2);
}

static inline void write_sixteen(char *out, uint64_t value) {
    const uint32_t high = (uint32_t)(value / 100000000), low = (uint32_t)(value % 100000000);
    write_four(out, high / 10000);
    write_four(out + 4, high % 10000);
    write_four(out + 8, low / 10000);
    write_four(out + 12, low % 10000);
}

/* Copies of a fixed size are single instructions; what lands past the end is overwritten later. */
static inline char *write_with_point(char *out, const char *figures, int count, int before_point) {
    memcpy(out, figures, 16);
    if (count <= before_point)
        return out + before_point;
    out[before_point] = '.';
    memcpy(out + before_point + 1, figures + before_point, 16);
    return out + count + 1;
}

char *number_write(char *out, double x, int digits) {
    if (x == 0) {
        *out = '0';
        return out + 1;
    }
    uint64_t mantissa;
    int exponent;
    if (!round_to_digits(fabs(x), digits, &mantissa, &exponent))
        return out + snprintf(out, NUMBER_SIZE, "%.*g", digits, x);
    char padded[32] = {0};
    write_sixteen(padded, mantissa);
    const char *figures = padded + 16 - digits;
    int count = digits;
    while (figures[count - 1] == '0')
        count--;
    *out = '-';
    out += x < 0;
    if (exponent >= 0 && exponent < digits)
        return write_with_point(out, figures, count, exponent + 1);
    if (exponent < 0 && exponent >= -4) {
        memcpy(out, "0.00000", 8);
        memcpy(out + 1 - exponent, figures, 16);
        return out + 1 - exponent + count;
    }
    out = write_with_point(out, figures, count, 1);
    out[0] = 'e';
    out[1] = exponent < 0 ? '-' : '+';
    memcpy(out + 2, &PAIRS[(size_t)2 * (size_t)abs(exponent)], 2);
    return out + 4;
}

NumberText number_text(double x, int digits) {
    NumberText number;
    *number_write(number.text, x, digits) = '\0';
    return number;
}

NumberText number_exact(double x) {
    NumberText number = number_text(x, 15);
    for (int digits = 16; digits <= 17 && strtod(number.text, NULL) != x; digits++)
        number = number_text(x, digits);
    return number;
}

NumberText number_rounded(double x, int digits) {
    return number_text(strtod(number_text(x, digits).text, NULL), digits > 6 ? digits : 6);
}
