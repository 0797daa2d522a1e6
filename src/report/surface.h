/* A law's yield surface in the plane of p and q. */
#ifndef REPORT_SURFACE_H
#define REPORT_SURFACE_H

#include "laws/law.h"

enum { SURFACE_POINTS = 81 };

/* The largest p on the yield surface, from the state's own variables. */
double surface_tip(const Material *material, const State *state);

/* That surface on one side of the p axis (1 or -1): up to its tip, or from its apex to `far` if
 * that is not 0. */
void surface_trace(const Material *material, const State *state, int side, double far,
                   double point[SURFACE_POINTS][2]);

#endif
