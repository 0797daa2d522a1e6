/* Kinds of value, and the units that they are written in. */
#ifndef CORE_UNITS_H
#define CORE_UNITS_H

typedef enum {
    KIND_NUMBER,
    KIND_STRAIN,
    KIND_STRESS,
    KIND_ANGLE,
    KIND_TIME,
    KIND_COUNTER,
    /* These only pass through expressions. */
    KIND_LENGTH,
    KIND_AREA,
    KIND_VOLUME,
    KIND_FORCE,
} Kind;

typedef struct {
    const char *name;
    Kind kind;
    double size; /* in pascals, degrees, seconds, metres, newtons, or as a fraction */
} Unit;

/* A unit of the path language, in any letter case; NULL if there is none. */
const Unit *unit_find(const char *name);

/* A unit that a column is always converted from, in any spelling that laboratory files use. */
const Unit *unit_find_in_table(const char *name);

/* The same for the raw units: sizes, forces, days and years. A column in one of them is a bare
 * number, unless its expression names a raw unit too. */
const Unit *unit_find_raw(const char *name);

/* "a stress", "an angle", ... */
const char *kind_phrase(Kind kind);

#endif
