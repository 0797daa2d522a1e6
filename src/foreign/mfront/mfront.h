/* A behaviour with MFront's generic interface, as a law. */
#ifndef FOREIGN_MFRONT_MFRONT_H
#define FOREIGN_MFRONT_MFRONT_H

#include "core/arena.h"
#include "laws/law.h"

/* `finite` says which kinematics the path has. The law lives in the arena. The values given to its
 * `prepare` must outlive the material. */
bool mfront_law(Arena *arena, void *module, const char *name, bool finite, const Law **law,
                Error *error);

#endif
