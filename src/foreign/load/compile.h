/* Compiles a user's law on demand, and keeps the result. */
#ifndef FOREIGN_LOAD_COMPILE_H
#define FOREIGN_LOAD_COMPILE_H

#include "core/error.h"

#include <limits.h>

enum { MAX_SOURCES = 32, MAX_LIBRARIES = 16, MAX_FLAGS = 32 };

/* Each list ends with NULL. */
typedef struct {
    const char *source[MAX_SOURCES + 1]; /* in the order of compilation */
    const char *library[MAX_LIBRARIES + 1];
    const char *flag[MAX_FLAGS + 1];
} Recipe;

/* The sources are absolute paths, so no compiler takes one for an option. */
bool compile_cached(const Recipe *recipe, char library[PATH_MAX], Error *error);

#endif
