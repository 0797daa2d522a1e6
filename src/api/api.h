/* What the public functions share. */
#ifndef API_API_H
#define API_API_H

#include "core/error.h"
#include "matpoint/status.h"
#include "path/load.h"
#include "study/study.h"

#include <locale.h>

/* Hands a failure to the caller, who may not want the message. */
matpoint_status api_fail(const Error *error, matpoint_error *out);

/* The host may have set a locale with decimal commas; a path is read the same in any. */
typedef struct {
    locale_t plain, callers;
} Locales;

bool api_enter(Locales *locales, Error *error);
void api_leave(const Locales *locales);

/* Loads a path, and fits it if it has unknowns. */
bool api_begin(Study *study, const Request *request, Error *error);

/* Runs its next test. */
bool api_run_next(Study *study, const Receivers *receivers, Error *error);

/* Fails with the first of the worst things that went wrong. */
bool api_judge(const Study *study, Error *error);

const char **api_column_names(Arena *arena, const Test *test, Error *error);

#endif
