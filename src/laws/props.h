/* A material as Abaqus's PROPS. */
#ifndef LAWS_PROPS_H
#define LAWS_PROPS_H

#include "laws/material.h"

/* PROPS holds the law's parameters in the order of their table, and its `initial` table
 * after them, or after the leading ones. */
enum { MAX_PROPS = 2 * MAX_PARAMETERS };

int props_pack(const Law *law, const Values *values, const Start *start, double *props,
               const char **names);

/* Those past `count` are not given. Fails if there are too many. */
bool props_unpack(const Law *law, const double *props, int count, Values *values, Start *start,
                  Error *error);

#endif
