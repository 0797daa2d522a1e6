/* The cache is keyed by the recipe, and by the text of the sources and of what they include. */
#include "foreign/load/compile.h"

#include "core/arena.h"
#include "core/text.h"
#include "foreign/load/fortran.h"
#include "foreign/load/headers.h"
#include "foreign/load/sources.h"
#include "matpoint/version.h"
#include "os/files.h"
#include "os/process.h"

#include <errno.h>
#include <inttypes.h>

enum { FOLDER_SIZE = PATH_MAX - 300, MAX_ARGUMENTS = 160 };

/* Abaqus reads fixed form to column 132. Files with sequence numbers get a second try at 72, and
 * those that are in free form after all a third. */
typedef enum { FORM_WIDE, FORM_CARDS, FORM_FREE, FORMS } Form;
static const char *const FORM_FLAGS[FORMS][2] = {{"-ffixed-form", "-ffixed-line-length-132"},
                                                 {"-ffixed-form", "-ffixed-line-length-72"},
                                                 {"-ffree-form", "-ffree-line-length-none"}};

typedef struct {
    const Recipe *recipe;
    const char *scratch;
    Arena arena;
    const char *argument[MAX_ARGUMENTS];
    int count;
    Error *error;
} Build;

static void add(Build *build, const char *const *arguments) {
    while (*arguments)
        build->argument[build->count++] = *arguments++;
    build->argument[build->count] = NULL;
}

static const char *likely_setting(const char *printed) {
    static const char BESIDE[] =
        "put that file beside this one, or add `flags = \"-I/its/folder\"`";
    static const char *const HINTS[][2] = {
        {"Cannot open module file", "name the module's file before this one, as in `material umat "
                                    "\"module.f90\", \"umat.f\"`"},
        {"included file", BESIDE},
        {"#include expects", BESIDE},
        {"No such file", BESIDE},
        {"multiple definition", "name a file only if no other includes it"},
        {"cannot find -l", "install that library's -dev package, or correct `libraries`"},
        {"same type and kind", "it mixes precisions, as Intel's compiler allows; try `flags = "
                               "\"-fdefault-real-8 -fdefault-double-8\"`"},
        {"-fdec", "it uses one of Intel's extensions; try `flags = \"-fdec\"`"},
        {"relocation truncated", "its arrays are huge; add `flags = \"-mcmodel=medium\"`"}};
    for (int i = 0; i < COUNT(HINTS); i++)
        if (strstr(printed, HINTS[i][0]))
            return HINTS[i][1];
    return "correct the source, or give the compiler `flags`, such as \"-fdec\" for Intel's "
           "Fortran";
}

static bool run(Build *build, const char *source, Error *error) {
    char printed[MESSAGE_SIZE / 2];
    const ProgramResult result = program_run(build->argument, NULL, printed, sizeof printed);
    if (result == PROGRAM_NOT_FOUND)
        return FAIL(error, "compiling %s needs %s; install it, or name a shared library",
                    file_base(source), *build->argument);
    return result == PROGRAM_SUCCEEDED ||
           FAIL(error, "%s could not compile %s; %s:\n%s", *build->argument, file_base(source),
                likely_setting(printed), printed);
}

static void begin_compiler(Build *build, const char *compiler, const char *object) {
    build->count = 0;
    add(build, (const char *[]){compiler, "-O2", "-w", "-fPIC", "-I", build->scratch, "-c", "-o",
                                object, NULL});
}

/* Intel's compiler, which Abaqus uses, keeps local arrays in zeroed memory, and laws rely on it. */
static bool compile_fortran(Build *build, const char *source, Form form, const char *object,
                            Error *error) {
    char copy[PATH_MAX], folder[PATH_MAX];
    snprintf(copy, sizeof copy, "%s/source", build->scratch);
    snprintf(folder, sizeof folder, "%.*s", (int)(file_base(source) - source), source);
    Dialect dialect = {.free_form = form == FORM_FREE};
    if (!fortran_rewrite(&(Search){source, build->recipe->flag, build->scratch}, copy, &dialect))
        return FAIL(error, "cannot copy %s, or a file that it includes, into %s: %s",
                    file_base(source), build->scratch, strerror(errno));
    const char *const *layout = FORM_FLAGS[dialect.free_form ? FORM_FREE : form];
    begin_compiler(build, "gfortran", object);
    add(build,
        (const char *[]){"-std=legacy", "-finit-local-zero", "-fcray-pointer", "-fmax-errors=1",
                         "-I", folder, "-J", build->scratch, layout[0], layout[1], "-x",
                         dialect.preprocessed ? "f95-cpp-input" : "f95", NULL});
    add(build, build->recipe->flag);
    add(build, (const char *[]){copy, NULL});
    return run(build, source, error);
}

/* The error that is shown is that of the form which the file claims. */
static bool compile(Build *build, const char *source, const char *object) {
    const Language language = language_of(source);
    if (language > FREE_FORM) {
        begin_compiler(build, language == C_SOURCE ? "cc" : "c++", object);
        add(build, build->recipe->flag);
        add(build, (const char *[]){source, NULL});
        return run(build, source, build->error);
    }
    const Form claimed = language == FREE_FORM ? FORM_FREE : FORM_WIDE;
    Error later;
    for (Form form = claimed; form < FORMS; form++)
        if (compile_fortran(build, source, form, object, form == claimed ? build->error : &later))
            return true;
    return false;
}

static bool uses(const Recipe *recipe, Language language) {
    const char *const *source = recipe->source;
    while (*source && language_of(*source) != language)
        source++;
    return *source != NULL;
}

static bool link_with(Build *build, const char *const *objects, const char *const *extras,
                      const char *output) {
    const Recipe *recipe = build->recipe;
    const bool fortran = uses(recipe, FIXED_FORM) || uses(recipe, FREE_FORM);
    build->count = 0;
    add(build, (const char *[]){fortran ? "gfortran" : "cc", "-shared", "-Wl,-Bsymbolic,-z,lazy",
                                "-o", output, NULL});
    add(build, objects);
    add(build, recipe->flag);
    for (int i = 0; recipe->library[i]; i++)
        add(build, (const char *[]){"-l", recipe->library[i], NULL});
    add(build, (const char *[]){"-lm", uses(recipe, CXX_SOURCE) ? "-lstdc++" : NULL, NULL});
    add(build, extras);
    return run(build, recipe->source[0], build->error);
}

/* Abaqus brings LAPACK and BLAS unasked, so they are offered if this machine has them. */
static bool build_library(Build *build, const char *output) {
    static const char *const LAPACK[] = {"-Wl,--as-needed", "-l:liblapack.so.3", "-l:libblas.so.3",
                                         NULL};
    const char *const *source = build->recipe->source, *objects[MAX_SOURCES + 1] = {NULL};
    for (int i = 0; source[i]; i++)
        TRY((objects[i] =
                 arena_printf(&build->arena, build->error, "%s/%d.o", build->scratch, i)) &&
            compile(build, source[i], objects[i]));
    return link_with(build, objects, LAPACK, output) ||
           link_with(build, objects, (const char *[]){NULL}, output);
}

static uint64_t key_of(const Recipe *recipe) {
    uint64_t key = 1;
    hash_text(&key, MATPOINT_VERSION);
    headers_hash(&key);
    for (int i = 0; recipe->source[i]; i++) {
        hash_source(&key, &(Search){recipe->source[i], recipe->flag, NULL});
        hash_text(&key, file_base(recipe->source[i]));
    }
    for (int i = 0; recipe->flag[i]; i++)
        hash_text(&key, recipe->flag[i]);
    for (int i = 0; recipe->library[i]; i++)
        hash_text(&key, recipe->library[i]);
    return key;
}

bool compile_cached(const Recipe *recipe, char library[PATH_MAX], Error *error) {
    char cache[FOLDER_SIZE], scratch[FOLDER_SIZE + 32], output[PATH_MAX];
    /* Code is loaded from here, so the folder must be the user's own. */
    if (!find_private_folder(cache, sizeof cache))
        return FAIL(error, "there is no folder to keep compiled laws in; set XDG_CACHE_HOME to one "
                           "that you can write");
    snprintf(library, PATH_MAX, "%s/%016" PRIx64 ".so", cache, key_of(recipe));
    if (file_is_readable(library))
        return true;
    snprintf(scratch, sizeof scratch, "%s/build-XXXXXX", cache);
    bool good = (make_scratch_folder(scratch) && headers_write(scratch)) ||
                FAIL(error, "cannot write in %s: %s", cache, strerror(errno));
    snprintf(output, sizeof output, "%s/law.so", scratch);
    Build build = {.recipe = recipe, .scratch = scratch, .error = error};
    good = good && build_library(&build, output) &&
           (rename(output, library) == 0 ||
            FAIL(error, "cannot write %s: %s", library, strerror(errno)));
    arena_free(&build.arena);
    remove_folder(scratch);
    return good;
}
