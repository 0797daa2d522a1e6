#include "foreign/load/module.h"

#include "core/arena.h"
#include "foreign/load/compile.h"
#include "foreign/load/sources.h"
#include "os/files.h"

#include <errno.h>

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

static bool resolve(Recipe *recipe, Arena *arena, Error *error) {
    for (const char **file = recipe->source; *file; file++) {
        char absolute[PATH_MAX];
        if (!full_name(*file, absolute))
            return FAIL(error, "cannot read %s: %s; check its name", *file, strerror(errno));
        if (language_of(*file) == NOT_SOURCE &&
            (recipe->source[1] || *recipe->flag || *recipe->library))
            return FAIL(
                error,
                "%s is no Fortran, C or C++ source, so it cannot be compiled; name a library alone",
                *file);
        TRY(*file = arena_printf(arena, error, "%s", absolute));
    }
    return true;
}

bool module_open(const Recipe *given, void **module, Error *error) {
    char built[PATH_MAX];
    Recipe recipe = *given;
    Arena arena = {0};
    const bool is_source = language_of(*given->source) != NOT_SOURCE;
    const char *why = NULL;
    *module = NULL;
    if (resolve(&recipe, &arena, error) && supply_utilities(error) &&
        (!is_source || compile_cached(&recipe, built, error)))
        *module = library_open(is_source ? built : *recipe.source, &why);
    arena_free(&arena);
    return *module ||
           (why && FAIL(error,
                        "cannot load %s: %s; it must be Fortran, C or C++ source, or a shared "
                        "library for this machine, with all that it calls on the loader's path",
                        *given->source, why));
}
