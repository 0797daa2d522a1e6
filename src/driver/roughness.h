/* Copes with a user's law that is rough. One that iterates to a loose tolerance ignores a short
 * increment altogether; one in single precision scatters; one that cracks jumps. What is found is
 * kept in the counters. Private to the driver. */
#ifndef DRIVER_ROUGHNESS_H
#define DRIVER_ROUGHNESS_H

#include "driver/driver.h"

void measure_dead_zone(Newton *newton, const State *state);

/* The length along the leg whose strain is the least that the law answers; usually 0. */
double dead_length(const Driver *driver);

/* After a failed step to `end`. If the law is noisier than was known, the step starts afresh. */
bool finds_noise(Driver *driver, double end);

/* Solves one short step over a jump, into driver->before. `length` is that of the last failure. */
bool pass_jump(Driver *driver, double end, double length);

/* Counts the refused step that ends in driver->before, if rounding decides its stress. */
void seek_edge(Driver *driver);

#endif
