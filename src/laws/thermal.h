/* Thermal strain, and parameters that depend on temperature. */
#ifndef LAWS_THERMAL_H
#define LAWS_THERMAL_H

#include "laws/law.h"

enum { MAX_VARIATIONS = 48 };

typedef struct {
    int parameter;
    int item;            /* in the list, if the parameter is a curve; else -1 */
    const void *formula; /* for `evaluate` */
} Variation;

typedef struct Variations {
    const Values *values; /* at any one temperature */
    double (*evaluate)(const void *formula, double temperature);
    double stress_factor; /* on what it gives for a stress */
    int count;
    Variation entry[MAX_VARIATIONS];
} Variations;

/* A material at one temperature, with what it points to. */
typedef struct {
    Material material;
    double list[MAX_LIST];
} Heated;

/* For a material with variations. Fails if the law refuses the values there. */
bool material_at(const Material *material, double temperature, Heated *heated, Error *error);

/* The law's update, for an increment in which more than strain and time may matter. */
Update thermal_update(const Material *material, const State *old, const Increment *increment,
                      State *new, Stiffness *tangent);

#endif
