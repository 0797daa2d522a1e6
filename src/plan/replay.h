/* A stage that follows columns of data, and its comparisons with others. */
#ifndef PLAN_REPLAY_H
#define PLAN_REPLAY_H

#include "plan/test.h"

/* After conditions_bind. */
bool replay_bind(Stage *stage, const Selection *data, Arena *arena, Error *error);

#endif
