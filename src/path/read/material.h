/* The `material` blocks of a test. */
#ifndef PATH_READ_MATERIAL_H
#define PATH_READ_MATERIAL_H

#include "path/terms/scope.h"

bool read_material(Scope *scope);

#endif
