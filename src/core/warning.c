#include "core/warning.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WARNINGS = 20 };

void warn(Arena *arena, Warning **list, const Place *place, const char *format, ...) {
    Error doubt = {.status = STATUS_OK}, ignored;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doubt.message, sizeof doubt.message, format, arguments);
    va_end(arguments);
    if (place)
        error_locate(&doubt, place);
    int count = 1;
    for (; *list; list = &(*list)->next)
        if (count++ > MOST_WARNINGS || strcmp((*list)->text, doubt.message) == 0)
            return;
    if (count > MOST_WARNINGS)
        snprintf(doubt.message, sizeof doubt.message, "there are more warnings than these %d",
                 MOST_WARNINGS);
    const Warning warning = {arena_text(arena, doubt.message, strlen(doubt.message), &ignored),
                             NULL};
    *list = warning.text ? arena_copy(arena, &warning, sizeof warning, &ignored) : NULL;
}

int warning_count(const Warning *list) {
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}
