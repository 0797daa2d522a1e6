/* The cache is keyed by the text of the source and of the files that it includes. */
#include "foreign/compile.h"

#include "core/text.h"
#include "os/process.h"

#include "matpoint/version.h"
#include "os/files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_INCLUDE_DEPTH = 8, MAX_HASHED_FILES = 1000, FOLDER_SIZE = PATH_MAX - 300 };

struct Compiler {
    const char *program;
    const char *language;
    const char *flags[4];
};

/* Abaqus reads fixed form to column 132. Files with sequence numbers get a second try at 72. */
static const Compiler FIXED_FORM = {
    "gfortran", "f77-cpp-input", {"-std=legacy", "-ffixed-form", "-ffixed-line-length-132", NULL}};
static const Compiler PUNCHED_FORM = {"gfortran", "f77", {"-std=legacy", "-ffixed-form", NULL}};
static const Compiler FREE_FORM = {
    "gfortran", "f95-cpp-input", {"-std=legacy", "-ffree-form", "-ffree-line-length-none", NULL}};
static const Compiler C_SOURCE = {"cc", "c", {NULL}};

/* Valid in fixed and in free form. */
static const char PARAMETER_FILE[] = "      implicit real*8(a-h,o-z)\n      parameter (nprecd=2)\n";
static const char *const PARAMETER_NAMES[] = {"aba_param.inc", "ABA_PARAM.INC", "ABA_PARAM.inc",
                                              "aba_param.INC", "Aba_Param.inc"};

const Compiler *compiler_for(const char *file) {
    static const char *const FIXED[] = {".f", ".for", ".ftn", ".f77", NULL}, *const FREE[] = {
                                                                                 ".f90", ".f95",
                                                                                 ".f03", ".f08",
                                                                                 NULL};
    const char *base = file_base(file), *extension = base + file_stem_length(base);
    if (word_index(FIXED, extension) >= 0)
        return &FIXED_FORM;
    if (word_index(FREE, extension) >= 0)
        return &FREE_FORM;
    return strcmp(extension, ".c") == 0 ? &C_SOURCE : NULL;
}

typedef struct {
    uint64_t value; /* FNV-1a */
    const char *root;
    int files;
} Hash;

static void hash_text(Hash *hash, const char *text) {
    for (; *text; text++)
        hash->value = (hash->value ^ (unsigned char)*text) * 0x100000001B3U;
}

static void hash_file(Hash *hash, const char *file, int depth);

static void hash_included(Hash *hash, const char *holder, const char *line, int depth) {
    line += strspn(line, " \t#");
    const char *quote = strncasecmp(line, "include", 7) == 0 ? strpbrk(line, "\"'<") : NULL;
    if (!quote)
        return;
    const char *const bases[] = {holder, hash->root};
    for (int i = 0; i < (holder == hash->root ? 1 : 2); i++) {
        char file[PATH_MAX];
        const int folder = quote[1] == '/' ? 0 : (int)(file_base(bases[i]) - bases[i]);
        snprintf(file, sizeof file, "%.*s%.*s", folder, bases[i], (int)strcspn(quote + 1, "\"'>"),
                 quote + 1);
        hash_file(hash, file, depth + 1);
    }
}

static void hash_file(Hash *hash, const char *file, int depth) {
    FILE *stream =
        depth <= MAX_INCLUDE_DEPTH && hash->files++ < MAX_HASHED_FILES ? fopen(file, "r") : NULL;
    if (!stream)
        return;
    char line[1024];
    while (fgets(line, sizeof line, stream)) {
        hash_text(hash, line);
        hash_included(hash, file, line, depth);
    }
    fclose(stream);
}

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

static bool run_compiler(const Compiler *compiler, const char *source, const char *scratch,
                         const char *output, Error *error) {
    const char *arguments[24] = {
        compiler->program, "-O2", "-w",   "-fPIC", "-shared",          "-Wl,-Bsymbolic", "-I",
        scratch,           "-o",  output, "-x",    compiler->language, source,           "-lm"};
    int count = 14;
    for (int i = 0; compiler->flags[i]; i++)
        arguments[count++] = compiler->flags[i];
    if (compiler != &C_SOURCE) { /* where its modules go */
        arguments[count++] = "-J";
        arguments[count] = scratch;
    }
    char printed[MESSAGE_SIZE / 2];
    const ProgramResult result = program_run(arguments, NULL, printed, sizeof printed);
    if (result == PROGRAM_NOT_FOUND)
        return FAIL(error, "compiling %s needs %s; install it, or name a shared library",
                    file_base(source), compiler->program);
    return result == PROGRAM_SUCCEEDED || FAIL(error, "%s could not compile %s:\n%s",
                                               compiler->program, file_base(source), printed);
}

bool compile_cached(const char *source, const Compiler *compiler, char library[PATH_MAX],
                    Error *error) {
    char cache[FOLDER_SIZE], scratch[FOLDER_SIZE + 32], output[PATH_MAX];
    Hash hash = {0xCBF29CE484222325U, source, 0};
    hash_text(&hash, MATPOINT_VERSION);
    hash_text(&hash, compiler->language);
    hash_file(&hash, source, 0);
    /* Code is loaded from here, so the folder must be the user's own. */
    if (!find_private_folder(cache, sizeof cache))
        return FAIL(error, "there is no folder to keep compiled laws in; set XDG_CACHE_HOME to one "
                           "that you can write");
    snprintf(library, PATH_MAX, "%s/%016" PRIx64 ".so", cache, hash.value);
    if (file_is_readable(library))
        return true;
    snprintf(scratch, sizeof scratch, "%s/build-XXXXXX", cache);
    bool good = (make_scratch_folder(scratch) && write_parameter_files(scratch)) ||
                FAIL(error, "cannot write in %s: %s", cache, strerror(errno));
    snprintf(output, sizeof output, "%s/law.so", scratch);
    Error second;
    good = good && (run_compiler(compiler, source, scratch, output, error) ||
                    (compiler == &FIXED_FORM &&
                     run_compiler(&PUNCHED_FORM, source, scratch, output, &second)));
    good = good && (rename(output, library) == 0 ||
                    FAIL(error, "cannot write %s: %s", library, strerror(errno)));
    remove_folder(scratch);
    return good;
}
