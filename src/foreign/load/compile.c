/* The cache is keyed by the recipe, and by the text of the sources and of what they include. */
#include "foreign/load/compile.h"

#include "core/arena.h"
#include "core/text.h"
#include "foreign/load/sources.h"
#include "matpoint/version.h"
#include "os/files.h"
#include "os/process.h"

#include <errno.h>
#include <inttypes.h>

enum { FOLDER_SIZE = PATH_MAX - 300, MAX_ARGUMENTS = 160 };

/* Abaqus reads fixed form to column 132. Files with sequence numbers get a second try at 72, and
 * those that are in free form after all a third. */
static const char *const FORMS[][2] = {{"-ffixed-form", "-ffixed-line-length-132"},
                                       {"-ffixed-form", "-ffixed-line-length-72"},
                                       {"-ffree-form", "-ffree-line-length-none"}};

/* Valid in fixed and in free form. */
static const char PARAMETER_FILE[] = "      implicit real*8(a-h,o-z)\n      parameter (nprecd=2)\n";
static const char *const PARAMETER_NAMES[] = {"aba_param.inc", "ABA_PARAM.INC", "ABA_PARAM.inc",
                                              "aba_param.INC", "Aba_Param.inc"};

static bool write_parameter_files(const char *folder) {
    for (int i = 0; i < COUNT(PARAMETER_NAMES); i++) {
        char file[PATH_MAX];
        snprintf(file, sizeof file, "%s/%s", folder, PARAMETER_NAMES[i]);
        FILE *stream = fopen(file, "w");
        TRY(stream);
        fputs(PARAMETER_FILE, stream);
        TRY(fclose(stream) == 0);
    }
    return true;
}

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
    static const char *const HINTS[][2] = {
        {"Cannot open module file", "name the module's file before this one, as in `material umat "
                                    "\"module.f90\", \"umat.f\"`"},
        {"included file", "put that file beside this one, or add `flags = \"-I/its/folder\"`"},
        {"multiple definition", "name a file only if no other includes it"},
        {"cannot find -l", "install that library's -dev package, or correct `libraries`"}};
    for (int i = 0; i < COUNT(HINTS); i++)
        if (strstr(printed, HINTS[i][0]))
            return HINTS[i][1];
    return "if it is written for Intel's compiler, try `flags = \"-fdec\"`";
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

/* Intel's compiler, which Abaqus uses, keeps local arrays in zeroed memory, and laws rely on it. */
static bool compile_as(Build *build, const char *source, const Survey *survey, int form,
                       const char *object, Error *error) {
    const bool fortran = survey->language <= FREE_FORM;
    build->count = 0;
    add(build,
        (const char *[]){fortran                        ? "gfortran"
                         : survey->language == C_SOURCE ? "cc"
                                                        : "c++",
                         "-O2", "-w", "-fPIC", "-I", build->scratch, "-c", "-o", object, NULL});
    if (fortran)
        add(build,
            (const char *[]){"-std=legacy", "-finit-local-zero", "-fcray-pointer", "-fmax-errors=1",
                             "-J", build->scratch, FORMS[form][0], FORMS[form][1], "-x",
                             survey->preprocessed ? "f95-cpp-input" : "f95", NULL});
    add(build, build->recipe->flag);
    add(build, (const char *[]){source, NULL});
    return run(build, source, error);
}

/* The error that is shown is that of the form which the file claims. */
static bool compile(Build *build, const char *source, const char *object) {
    const Survey survey = survey_source(source, build->scratch);
    Error later;
    bool good = compile_as(build, source, &survey, survey.language == FREE_FORM ? 2 : 0, object,
                           build->error);
    for (int form = 1; !good && survey.language == FIXED_FORM && form < COUNT(FORMS); form++)
        good = compile_as(build, source, &survey, form, object, &later);
    return good;
}

static bool build_library(Build *build, const char *output) {
    const Recipe *recipe = build->recipe;
    const char *objects[MAX_SOURCES + 1] = {NULL};
    bool fortran = false, cxx = false;
    for (int i = 0; recipe->source[i]; i++) {
        TRY((objects[i] =
                 arena_printf(&build->arena, build->error, "%s/%d.o", build->scratch, i)) &&
            compile(build, recipe->source[i], objects[i]));
        fortran |= language_of(recipe->source[i]) <= FREE_FORM;
        cxx |= language_of(recipe->source[i]) == CXX_SOURCE;
    }
    build->count = 0;
    add(build, (const char *[]){fortran ? "gfortran" : "cc", "-shared", "-Wl,-Bsymbolic,-z,lazy",
                                "-o", output, NULL});
    add(build, objects);
    add(build, recipe->flag);
    for (int i = 0; recipe->library[i]; i++)
        add(build, (const char *[]){"-l", recipe->library[i], NULL});
    add(build, (const char *[]){"-lm", cxx ? "-lstdc++" : NULL, NULL});
    return run(build, recipe->source[0], build->error);
}

static uint64_t key_of(const Recipe *recipe) {
    uint64_t key = 1;
    hash_text(&key, MATPOINT_VERSION);
    for (int i = 0; recipe->source[i]; i++) {
        key ^= survey_source(recipe->source[i], NULL).hash;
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
    bool good = (make_scratch_folder(scratch) && write_parameter_files(scratch)) ||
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
