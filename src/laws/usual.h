/* The ranges that real materials have, for a fit that gives no bounds. */
#ifndef LAWS_USUAL_H
#define LAWS_USUAL_H

#include "laws/law.h"

/* `parameter` is spelt as in the law's table, since M is not m. Stresses are in pascals. NULL if
 * there is none. */
const Range *usual_range(const Law *law, const char *parameter);

#endif
