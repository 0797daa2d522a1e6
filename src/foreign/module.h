/* A user's law as a loaded library. */
#ifndef FOREIGN_MODULE_H
#define FOREIGN_MODULE_H

#include "os/library.h"

/* Opens a shared library, or Fortran or C source after compiling it. */
bool module_open(const char *file, void **module, Error *error);

#endif
