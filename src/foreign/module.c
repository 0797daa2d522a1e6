#include "foreign/module.h"

#include "foreign/compile.h"
#include "os/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The routines that Abaqus gives a UMAT are a small library carried inside this one. Exporting
 * them directly would clash with a finite-element host's own, and static linking would lose them.
 */
__asm__(".pushsection .rodata\n"
        ".hidden abaqus_library, abaqus_library_end\n"
        "abaqus_library: .incbin \"abaqus.so\"\n"
        "abaqus_library_end:\n"
        ".popsection\n");
extern const char abaqus_library[], abaqus_library_end[];

static bool supply_utilities(Error *error) {
    if (dlsym(RTLD_DEFAULT, "stdb_abqerr_"))
        return true;
    const int memory = memfd_create("abaqus", MFD_CLOEXEC);
    char name[64];
    snprintf(name, sizeof name, "/proc/self/fd/%d", memory);
    if (memory < 0 ||
        !write_all(memory, abaqus_library, (size_t)(abaqus_library_end - abaqus_library)))
        return FAIL(error, "cannot set up the Abaqus utility routines: %s", strerror(errno));
    /* It stays loaded, and its name taken, for the life of the process. */
    return dlopen(name, RTLD_NOW | RTLD_GLOBAL) ||
           FAIL(error, "cannot set up the Abaqus utility routines: %s", dlerror());
}

bool module_open(const char *file, void **module, Error *error) {
    char absolute[PATH_MAX], built[PATH_MAX];
    if (!realpath(file, absolute))
        return FAIL(error, "cannot read %s: %s; check its name", file, strerror(errno));
    const bool is_source = compiler_for(file) != NULL;
    TRY(supply_utilities(error) &&
        (!is_source || compile_cached(absolute, compiler_for(file), built, error)));
    *module = dlopen(is_source ? built : absolute, RTLD_NOW | RTLD_LOCAL);
    return *module || FAIL(error,
                           "cannot load %s: %s; it must be Fortran or C source, or a shared "
                           "library for this machine, with all that it calls on the loader's path",
                           file, dlerror());
}

void module_close(void *module) {
    dlclose(module);
}

void *module_symbol(void *module, const char *format, ...) {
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
