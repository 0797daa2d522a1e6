/* What is known of a value's unit. */
#ifndef PATH_TERMS_DIMENSION_H
#define PATH_TERMS_DIMENSION_H

#include "core/units.h"

#include <stdbool.h>

/* In place of a power of pi: a sum of terms with and without it. */
enum { PI_MIXED = 1000 };

typedef struct {
    double stress, angle, time, length; /* exponents; a force is a stress times an area */
    bool bare;             /* written without a unit, so it takes the kind that is wanted */
    bool loose;            /* a quantity times a bare number, which may stand for a modulus */
    bool percent;          /* a % went into it, so it is no stress, angle or time even if bare */
    double percents;       /* the power of % in it: below 0 in `1/2 %` */
    double beside_percent; /* the largest bare number added to a percentage, as in `0.5 + 0.2 %` */
    int pi;                /* the power of pi in it: a bare multiple of pi is an angle in radians */
} Dimension;

Dimension dimension_of(Kind kind);
bool dimension_is_plain(const Dimension *dimension);
bool dimension_same(const Dimension *a, const Dimension *b);

/* a times b to the power `exponent` */
Dimension dimension_product(const Dimension *a, const Dimension *b, double exponent);

/* KIND_NUMBER for what is bare, plain or compound. */
Kind dimension_kind(const Dimension *dimension);

const char *dimension_phrase(const Dimension *dimension);

#endif
