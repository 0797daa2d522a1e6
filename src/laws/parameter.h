/* Parameters that describe themselves: help, validation and fitting all read these tables. */
#ifndef LAWS_PARAMETER_H
#define LAWS_PARAMETER_H

#include "core/error.h"
#include "core/units.h"

#include <math.h>
#include <stddef.h>

enum { MAX_PARAMETERS = 128, MAX_LIST = 1000 };

typedef struct {
    double low, high;
    bool open_low, open_high;
} Range;

/* clang-format off */
#define ANY_VALUE {-INFINITY, INFINITY, true, true}
#define POSITIVE {0, INFINITY, true, true}
#define NOT_NEGATIVE {0, INFINITY, false, true}
#define ABOVE(low) {low, INFINITY, true, true}
#define AT_LEAST(low) {low, INFINITY, false, true}
#define BETWEEN(low, high) {low, high, true, true}
#define POISSON_RANGE {-1, 0.5, true, true}
#define ANGLE_RANGE {0, 90, false, true}
#define WORDS_ONLY {INFINITY, -INFINITY, true, true}
/* clang-format on */

typedef enum {
    REQUIRED,
    DEFAULTED,      /* to `fallback` */
    OPTIONAL,       /* the meaning says what happens without it */
    OPTIONAL_CURVE, /* pairs of a strain and a value; a table has at most one */
} Need;

typedef struct {
    const char *name;
    Kind kind;
    Range range;
    Need need;
    double fallback;
    const char *meaning;
    const char *const *words; /* accepted in place of a number; ends with NULL */
} Parameter;

typedef struct {
    const Parameter *entry;
    int count;
    unsigned alternatives; /* a bit for each of some entries that say the same in other ways */
} ParameterTable;

#define TABLE_OF(entries)                                                                          \
    { entries, COUNT(entries), 0 }

static inline bool are_alternatives(const ParameterTable *table, int a, int b) {
    return a < 32 && b < 32 &&
           (table->alternatives >> (unsigned)a & table->alternatives >> (unsigned)b & 1U);
}

/* Indexed as the table is. Angles are in degrees; word k is stored as -(k + 1). */
typedef struct {
    double value[MAX_PARAMETERS];
    bool given[MAX_PARAMETERS];
    const double *list; /* the numbers of a curve */
    int list_count;
    bool vary;     /* some will change along the path */
    double pascal; /* the stress unit in pascals, or 0 if the caller has not said */
} Values;

static inline double word_value(int word) {
    return -(word + 1);
}

/* The word that a value stands for, or -1. */
int value_word(const Parameter *parameter, double value);

/* The index of a parameter, or -1. */
int parameter_index(const ParameterTable *table, const char *name);

/* The same, with a message that offers the near name or lists them all. */
bool parameter_find(const ParameterTable *table, const char *owner, const char *name, int *index,
                    Error *error);

/* Checks the ranges of the given values, and fills in the defaults. */
bool values_complete(const ParameterTable *table, const char *owner, Values *values, Error *error);

/* Multiplies the stresses, for another unit. A curve is copied into `list` for that. */
void values_rescale(const ParameterTable *table, Values *values, double factor,
                    double list[MAX_LIST]);

/* "> 0", "in [0, 90)", ... */
void range_describe(const Range *range, char *text, size_t size);

#endif
