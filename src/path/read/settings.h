/* Blocks whose lines are `name = value`, for some fixed names. */
#ifndef PATH_READ_SETTINGS_H
#define PATH_READ_SETTINGS_H

#include "path/terms/scope.h"

/* Finds the line of each name, if there is one. */
bool collect_settings(const Scope *scope, StatementKind kind, const char *const *names,
                      const Line **line);

#endif
