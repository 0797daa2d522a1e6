/* Random materials across the usual ranges, as the text of `material` and `initial` blocks. */
#ifndef TESTS_SUPPORT_MATERIALS_H
#define TESTS_SUPPORT_MATERIALS_H

#include "support/runs.h"

/* Fails for a law that has no generator, so a new law cannot miss the suite. */
const char *random_material(Random *random, const char *law);

/* For von-mises or cam-clay. */
const char *random_viscous_material(Random *random, const char *law);

/* The material block alone. */
const char *random_hardening_soil(Random *random);

/* The test of a material, with a stage that does nothing much. */
const Test *test_of(const char *material);

#endif
