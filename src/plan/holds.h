/* What each kind of stage holds by itself, and how its pore pressure follows. */
#ifndef PLAN_HOLDS_H
#define PLAN_HOLDS_H

#include "plan/test.h"

/* A held quantity, less another unless that is Q_STEP. */
typedef struct {
    Quantity quantity, less;
} Hold;

typedef struct {
    const char *name;
    int hold_count;
    Hold hold[3];
    const char *holds, *drives;
    Gauge gauge;
} KindEntry;

extern const KindEntry STAGE_TABLE[STAGE_KINDS];

bool is_mentioned(const LinearForm *forms, int count, int direction);

/* Fills stage->water too. `K_water` is 0 for a fluid that cannot be compressed. Returns the count.
 */
int stage_holds(Stage *stage, const LinearForm *given, double K_water, LinearForm holds[3]);

#endif
