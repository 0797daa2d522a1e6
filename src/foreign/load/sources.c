#include "foreign/load/sources.h"

#include "core/text.h"
#include "os/files.h"

Language language_of(const char *file) {
    static const char *const FIXED[] = {".f", ".for", ".ftn", ".f77", NULL},
                             *const FREE[] = {".f90", ".f95", ".f03", ".f08", NULL},
                             *const CXX[] = {".cpp", ".cc", ".cxx", NULL};
    const char *base = file_base(file), *extension = base + file_stem_length(base);
    if (word_index(FIXED, extension) >= 0)
        return FIXED_FORM;
    if (word_index(FREE, extension) >= 0)
        return FREE_FORM;
    return strcmp(extension, ".c") == 0      ? C_SOURCE
           : word_index(CXX, extension) >= 0 ? CXX_SOURCE
                                             : NOT_SOURCE;
}

static bool find_in(const char *folder, int length, const char *name, char file[PATH_MAX]) {
    const bool absolute = *name == '/';
    snprintf(file, PATH_MAX, "%.*s%s%s", absolute ? 0 : length, folder, absolute ? "" : "/", name);
    return find_in_any_case(file);
}

static bool find_beside(const char *other, const char *name, char file[PATH_MAX]) {
    return find_in(other, (int)(file_base(other) - other) - 1, name, file);
}

static bool included_name(const char *line, char name[PATH_MAX / 2]) {
    line += strspn(line, " \t#");
    TRY(strncasecmp(line, "include", 7) == 0);
    line += 7 + strspn(line + 7, " \t");
    TRY(*line && strchr("\"'<", *line));
    snprintf(name, PATH_MAX / 2, "%.*s", (int)strcspn(line + 1, "\"'>"), line + 1);
    for (char *c = name; (c = strchr(c, '\\'));)
        *c = '/';
    return true;
}

bool find_include(const Search *search, const char *holder, const char *line, char file[PATH_MAX]) {
    char name[PATH_MAX / 2];
    TRY(included_name(line, name));
    if (find_beside(holder, name, file) || find_beside(search->source, name, file))
        return true;
    for (const char *const *flag = search->flags; *flag; flag++) {
        const char *folder = !starts_with(*flag, "-I") ? NULL : (*flag)[2] ? *flag + 2 : flag[1];
        if (folder && find_in(folder, PATH_MAX, name, file))
            return true;
    }
    return search->supplied && find_in(search->supplied, PATH_MAX, name, file);
}

static void hash_file(uint64_t *hash, const Search *search, const char *file, int depth,
                      int *count) {
    FILE *stream = depth <= MAX_INCLUDE_DEPTH && ++*count < MAX_INCLUDES ? fopen(file, "re") : NULL;
    if (!stream)
        return;
    char line[1024], included[PATH_MAX];
    while (fgets(line, sizeof line, stream)) {
        hash_text(hash, line);
        if (find_include(search, file, line, included))
            hash_file(hash, search, included, depth + 1, count);
    }
    fclose(stream);
}

void hash_source(uint64_t *hash, const Search *search) {
    hash_file(hash, search, search->source, 0, &(int){0});
}
