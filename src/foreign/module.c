#include "foreign/module.h"

#include "foreign/compile.h"

#include <errno.h>
#include <limits.h>

#include <stdlib.h>
#include <string.h>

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
    const char *why;
    return library_supply(abaqus_library, (size_t)(abaqus_library_end - abaqus_library),
                          "stdb_abqerr_", &why) ||
           FAIL(error, "cannot set up the Abaqus utility routines: %s", why);
}

bool module_open(const char *file, void **module, Error *error) {
    char absolute[PATH_MAX], built[PATH_MAX];
    if (!realpath(file, absolute))
        return FAIL(error, "cannot read %s: %s; check its name", file, strerror(errno));
    const bool is_source = compiler_for(file) != NULL;
    TRY(supply_utilities(error) &&
        (!is_source || compile_cached(absolute, compiler_for(file), built, error)));
    const char *why;
    *module = library_open(is_source ? built : absolute, &why);
    return *module || FAIL(error,
                           "cannot load %s: %s; it must be Fortran or C source, or a shared "
                           "library for this machine, with all that it calls on the loader's path",
                           file, why);
}
