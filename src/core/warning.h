/* Doubts about an input that is valid, and is run as written. */
#ifndef CORE_WARNING_H
#define CORE_WARNING_H

#include "core/arena.h"

typedef struct Warning {
    const char *text;
    struct Warning *next;
} Warning;

/* Appends one, unless it is there already or the list is long. `place` may be NULL. */
void warn(Arena *arena, Warning **list, const Place *place, const char *format, ...)
    PRINTF_LIKE(4, 5);

int warning_count(const Warning *list);

#endif
