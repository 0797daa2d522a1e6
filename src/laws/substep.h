/* An update with error control, for a host whose increments may be of any size. */
#ifndef LAWS_SUBSTEP_H
#define LAWS_SUBSTEP_H

#include "laws/material.h"

/* `accuracy` is relative to the stress. An increment that is short enough, or that the law takes
 * exactly, is one plain update. The result is continuous in the increment, and the tangent is its
 * derivative, so a host's Newton iteration converges as it would on one step. */
Update material_integrate(const Material *material, const State *old, const Increment *increment,
                          double accuracy, State *new, Stiffness *tangent);

#endif
