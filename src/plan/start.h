/* A test's material and its starting state, from their given values. */
#ifndef PLAN_START_H
#define PLAN_START_H

#include "plan/test.h"

/* The value of a Written that depends on the temperature alone. */
double formula_at_temperature(const void *formula, double temperature);

/* `refused` is set if the law finds fault with a value. */
bool material_bind(Test *test, bool *refused, Error *error);
bool start_bind(Test *test, bool *refused, Error *error);

#endif
