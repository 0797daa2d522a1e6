/* What real materials are like. Each law has a table of these beside its parameters; the help, the
 * fit, the draft and the warnings all read it. Stresses are in pascals. */
#ifndef LAWS_USUAL_H
#define LAWS_USUAL_H

#include "core/reading.h"

#include <stdbool.h>

/* What a law is made for. */
typedef enum {
    FAMILY_UNKNOWN,
    FAMILY_SOLID,
    FAMILY_METAL,
    FAMILY_SOIL,
    FAMILY_CLAY,
    FAMILY_SAND,
    FAMILY_ROCK
} Family;

/* The kind of test that settles a parameter. */
typedef enum {
    BY_LOADING,
    BY_FAILURE,
    BY_CRITICAL_STATE,
    BY_VOLUME,
    BY_PRESSURES,
    BY_DENSITIES,
    BY_COMPRESSION,
    BY_LATERAL_STRESS,
    BY_UNLOADING,
    BY_EXTENSION,
    BY_UNDRAINED,
    BY_CYCLES,
    BY_SMALL_STRAIN,
    BY_HARDENING,
    BY_CREEP,
    BY_HEATING,
    BY_MAPPING,
    EVIDENCES
} Evidence;

typedef enum { OMITTED, FIXED, FITTED } Drafted;

typedef struct {
    double low, high;
} Limits;

/* A normal distribution of a value or of its logarithm. There is none if `deviation` is 0. */
typedef struct {
    double mean, deviation;
    bool logarithmic;
} Expectation;

typedef struct {
    Limits range;         /* of published sets */
    Limits level;         /* of a stress: its bounds cover these multiples of the tests' stress */
    Expectation expected; /* of the value, or of its ratio to `base` */
    const char *base;     /* another parameter, or NULL */
    Limits ratio;         /* to that; empty if any is usual */
    Evidence evidence;
    struct {
        Drafted with, without; /* that evidence */
        double value;          /* if it is fixed, and not at its mean */
    } draft;
    struct {
        ReadingName reading;
        double factor;    /* 0 if the draft does not start it from a reading */
        double deviation; /* of the expectation round that */
    } start;
} Usual;

#define KPA 1e3
#define MPA 1e6
#define GPA 1e9

/* clang-format off */
#define USUAL(low, high, settled_by) .range = {low, high}, .evidence = (settled_by)
#define LEVEL(low, high) .level = {low, high}
#define NEAR(mean, deviation) .expected = {mean, deviation, false}
#define ABOUT(mean, deviation) .expected = {mean, deviation, true}
#define TIMES(name, low, high) .base = (name), .ratio = {low, high}
#define DRAFT(with, without) .draft = {with, without, 0}
#define ALWAYS_FITTED DRAFT(FITTED, FITTED)
#define FROM(reading, factor, deviation) .start = {reading, factor, deviation}
/* clang-format on */

static inline bool has_limits(Limits limits) {
    return limits.low < limits.high;
}

/* A value on a limit is within it, whatever its unit has done to the last digit. */
bool limits_hold(Limits limits, double value);

/* Such as "an oedometer test". */
const char *evidence_text(Evidence evidence);

/* By how many deviations a value is off. */
double expectation_distance(const Expectation *expectation, double value);

/* The value that is so many deviations off. */
double expectation_value(const Expectation *expectation, double distance);

#endif
