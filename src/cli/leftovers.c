/* Which files of the earlier set of results go with it, though nothing new takes their names. */
#include "cli/job.h"

#include "core/text.h"

typedef struct {
    Job *job;
    Error *error;
} Search;

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

static bool is_picture(const char *name) {
    return word_index(PICTURE_FORMATS, strrchr(name, '.') + 1) >= 0;
}

/* The same run in another format leaves the first picture true. */
static bool tables_are_unchanged(const Job *job) {
    for (const OutputFile *file = job->outputs.files; file; file = file->next)
        if (file->state == OUTPUT_STAGED &&
            (ends_with(file->path, ".csv") || ends_with(file->path, ".dat")))
            TRY(same_contents(file->staged, file->path));
    return job->picture && job->picture->state == OUTPUT_STAGED;
}

static bool is_in_use(const Job *job, const OutputFile *file) {
    const FileIdentity identity = file_identity(file->path);
    for (int i = 0; i < job->options->file_count; i++) {
        for (const Input *input = job->all[i].study.plan.inputs; input; input = input->next)
            if (same_file(identity, input->identity))
                return true;
        for (const OutputFile *other = job->all[i].outputs.files; other; other = other->next)
            if (other != file && strcmp(other->path, file->path) == 0 &&
                (&job->all[i] != job || other->state != OUTPUT_NAMED))
                return true;
    }
    return same_file(identity, stream_identity(stdout));
}

/* A fitted material is dear, and is meant to be included later. A sweep and a plain run share only
 * their picture; `alike` says that the earlier set and the new are of one kind. */
static bool consider(const Search *search, const char *name, bool alike) {
    Job *job = search->job;
    if (strchr(name, '/') || !starts_with(name, job->stem) || name[strlen(job->stem)] != '.' ||
        ends_with(name, ".fitted.path") || !(alike || is_picture(name) || ends_with(name, ".gp")))
        return true;
    OutputFile *file = outputs_add(&job->outputs, search->error, "%s", name);
    TRY(file);
    if (file_kind(file->path) == FILE_REGULAR && !is_in_use(job, file))
        file->state =
            is_picture(name) && alike && tables_are_unchanged(job) ? OUTPUT_KEPT : OUTPUT_RETIRED;
    return true;
}

/* In place. Other escapes than those of write_json_string make a name that no file has. */
static char *unquote(char *line) {
    char *in = strchr(line, '"'), *out = line;
    for (in = in ? in + 1 : strchr(line, 0); *in && *in != '"'; in++) {
        const bool escaped = *in == '\\' && in[1];
        in += escaped;
        *out++ = (char)(escaped && *in == 'n' ? '\n' : escaped && *in == 't' ? '\t' : *in);
    }
    *out = '\0';
    return line;
}

/* Reads the `files` of the earlier JSON, as json.c lays them out. */
static bool consider_listed(Search *search, bool sweeps, bool *listed) {
    FILE *stream = fopen(search->job->json->path, "re");
    char line[PATH_MAX];
    bool good = true, listing = false, swept = false;
    while (good && stream && fgets(line, sizeof line, stream)) {
        listing &= starts_with(line, "    \"");
        good = !listing || consider(search, unquote(line), swept == sweeps);
        swept |= strcmp(line, "  \"sweep\": {\n") == 0;
        listing |= strcmp(line, "  \"files\": [\n") == 0;
        *listed |= listing;
    }
    if (stream)
        fclose(stream);
    return good;
}

/* Release 0.1.0 listed no files, so there those that come and go are looked for by name. */
bool retire_leftovers(Job *job, Error *error) {
    static const char *const OPTIONAL_FILES[] = {"cycles.csv", "plot.dat"};
    const bool sweeps = job->options->mode == MODE_SWEEP;
    Search search = {job, error};
    bool listed = false;
    if (job->json->state != OUTPUT_STAGED || file_kind(job->json->path) != FILE_REGULAR)
        return true;
    TRY(consider_listed(&search, sweeps, &listed));
    for (int i = 0; !sweeps && !listed && i < COUNT(OPTIONAL_FILES); i++) {
        const char *name =
            arena_printf(&job->outputs.arena, error, "%s.%s", job->stem, OPTIONAL_FILES[i]);
        TRY(name && consider(&search, name, true));
    }
    return true;
}
