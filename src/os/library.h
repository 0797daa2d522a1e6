/* Shared libraries. Where loading fails, `why` receives the reason. */
#ifndef OS_LIBRARY_H
#define OS_LIBRARY_H

#include "core/error.h"

#include <stddef.h>

void *library_open(const char *file, const char **why);
void library_close(void *module);

/* Loads a library from memory, for all to link with and for the life of the process, unless the
 * process has the symbol `sign` already. */
bool library_supply(const char *bytes, size_t size, const char *sign, const char **why);

/* The symbol whose name the format gives, or NULL. */
void *library_symbol(void *module, const char *format, ...) PRINTF_LIKE(2, 3);

/* ISO C has no cast from data to code; POSIX promises that this copy works. */
typedef void (*AnyFunction)(void);
AnyFunction as_function(void *symbol);

#endif
