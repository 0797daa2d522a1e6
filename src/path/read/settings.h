/* Blocks whose lines are `name = value`, for some fixed names. */
#ifndef PATH_READ_SETTINGS_H
#define PATH_READ_SETTINGS_H

#include "path/terms/scope.h"

/* These find the line of each name, if there is one: in one block, or in all of a kind. */
bool collect_block(const Scope *scope, const Statement *block, const char *const *names,
                   const Line **line);
bool collect_settings(const Scope *scope, StatementKind kind, const char *const *names,
                      const Line **line);

#endif
