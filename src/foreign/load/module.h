/* A user's law as a loaded library. */
#ifndef FOREIGN_LOAD_MODULE_H
#define FOREIGN_LOAD_MODULE_H

#include "foreign/load/compile.h"
#include "os/library.h"

/* Opens a shared library, or source after compiling it. */
bool module_open(const Recipe *given, void **module, Error *error);

#endif
