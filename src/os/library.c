#include "os/library.h"

#include "os/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* A routine that is missing is an error only when it is called; the loader then names it. Fortran
 * must not buffer, for a law's process may end at any moment; it reads that as it is loaded. */
void *library_open(const char *file, const char **why) {
    static const char UNBUFFERED[] = "GFORTRAN_UNBUFFERED_ALL";
    const bool ours = !getenv(UNBUFFERED) && setenv(UNBUFFERED, "y", 0) == 0;
    void *module = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    *why = module ? "" : dlerror();
    if (ours)
        unsetenv(UNBUFFERED);
    return module;
}

void library_close(void *module) {
    dlclose(module);
}

bool library_supply(const char *bytes, size_t size, const char *sign, const char **why) {
    if (dlsym(RTLD_DEFAULT, sign))
        return true;
    const int memory = memfd_create("matpoint", MFD_CLOEXEC);
    char name[64];
    snprintf(name, sizeof name, "/proc/self/fd/%d", memory);
    const bool written = memory >= 0 && write_all(memory, bytes, size),
               loaded = written && dlopen(name, RTLD_NOW | RTLD_GLOBAL);
    *why = written ? dlerror() : strerror(errno);
    return loaded;
}

void *library_symbol(void *module, const char *format, ...) {
    char name[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    return dlsym(module, name);
}

AnyFunction as_function(void *symbol) {
    AnyFunction function;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
