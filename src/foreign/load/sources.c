#include "foreign/load/sources.h"

#include "core/text.h"
#include "os/files.h"

enum { MAX_INCLUDE_DEPTH = 8, MAX_FILES = 1000 };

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

void hash_text(uint64_t *hash, const char *text) {
    do
        *hash = (*hash ^ (unsigned char)*text) * 0x100000001B3U;
    while (*text++);
}

typedef struct {
    Survey survey;
    const char *root, *links;
    int files;
} Walk;

static void read_source(Walk *walk, const char *file, int depth);

static void follow_include(Walk *walk, const char *holder, const char *line, int depth) {
    line += strspn(line, " \t#");
    const char *quote = strncasecmp(line, "include", 7) == 0 ? strpbrk(line, "\"'<") : NULL;
    const char *const bases[] = {holder, walk->root};
    for (int i = 0; quote && i < (holder == walk->root ? 1 : 2); i++) {
        char file[PATH_MAX], link[PATH_MAX];
        const int folder = quote[1] == '/' ? 0 : (int)(file_base(bases[i]) - bases[i]),
                  length = (int)strcspn(quote + 1, "\"'>");
        snprintf(file, sizeof file, "%.*s%.*s", folder, bases[i], length, quote + 1);
        const bool respelt = find_in_any_case(file);
        if (respelt && walk->links && !memchr(quote + 1, '/', (size_t)length)) {
            snprintf(link, sizeof link, "%s/%.*s", walk->links, length, quote + 1);
            make_link(file, link);
        }
        read_source(walk, file, depth + 1);
    }
}

static void read_source(Walk *walk, const char *file, int depth) {
    FILE *stream =
        depth <= MAX_INCLUDE_DEPTH && walk->files++ < MAX_FILES ? fopen(file, "re") : NULL;
    if (!stream)
        return;
    char line[1024];
    while (fgets(line, sizeof line, stream)) {
        const char *directive = strchr(line, '$');
        hash_text(&walk->survey.hash, line);
        walk->survey.preprocessed |= *line == '#';
        if (depth == 0 && walk->survey.language == FIXED_FORM && directive &&
            strncasecmp(directive + 1 + strspn(directive + 1, " "), "freeform", 8) == 0)
            walk->survey.language = FREE_FORM;
        follow_include(walk, file, line, depth);
    }
    fclose(stream);
}

Survey survey_source(const char *file, const char *links) {
    Walk walk = {{0xCBF29CE484222325U, language_of(file), false}, file, links, 0};
    read_source(&walk, file, 0);
    return walk.survey;
}
