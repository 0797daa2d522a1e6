/* Ending a sub-step exactly where a condition on the state is first met. */
#ifndef DRIVER_EVENT_H
#define DRIVER_EVENT_H

#include "driver/driver.h"

/* `margin` rises through zero where the condition is met; `size` is that of its terms. */
typedef struct {
    double margin, size;
    bool strict;
} Margin;

typedef Margin (*MarginFunction)(const void *context, const State *state);

/* Differences this small are rounding: `>=` is met by them, and `>` is not. */
#define EVENT_BAND 1e-11

static inline bool margin_met(Margin m) {
    return m.strict ? m.margin > EVENT_BAND * m.size : m.margin >= -EVENT_BAND * m.size;
}

/* For a condition that can come and go on a straight stretch. If it may have held inside the last
 * sub-step, that is taken again, to end where it held best. */
bool event_seek(Driver *driver, MarginFunction margin, const void *context);

/* For a last sub-step that began short of the condition and ended with it met. `met` comes back
 * false if the plain step does not get there after all; the driver may then go on. */
bool event_land(Driver *driver, MarginFunction margin, const void *context, bool *met);

#endif
