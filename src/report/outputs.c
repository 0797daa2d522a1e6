#include "report/outputs.h"

#include "core/text.h"
#include "os/files.h"

#include <errno.h>
#include <stdarg.h>

OutputFile *outputs_add(Outputs *outputs, Error *error, const char *format, ...) {
    char name[PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    const char *folder = outputs->folder;
    const bool joined = *folder && folder[strlen(folder) - 1] != '/';
    const OutputFile file = {
        .path = arena_printf(&outputs->arena, error, "%s%s%s", folder, joined ? "/" : "", name)};
    OutputFile **link = &outputs->files;
    while (*link)
        link = &(*link)->next;
    *link = file.path ? arena_copy(&outputs->arena, &file, sizeof file, error) : NULL;
    return *link;
}

bool output_failed(const char *path, Error *error) {
    const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    if (errno == EPIPE && strcmp(path, STANDARD_OUTPUT) == 0) /* as after `| head`: no news */
        return FAIL_WITH(error, STATUS_NOT_WRITTEN, "%s", "");
    if (errno == EPIPE)
        return FAIL_WITH(error, STATUS_NOT_WRITTEN, "the reader of %s stopped before its end",
                         path);
    return FAIL_WITH(error, STATUS_NOT_WRITTEN, "cannot write %s: %s; %s", path, strerror(errno),
                     full ? "free some space, or write fewer rows with `every`"
                          : "choose another place");
}

static bool stage(Outputs *outputs, OutputFile *file, Error *error) {
    int created = 0;
    const bool ready = *outputs->staging.path || (make_folders(outputs->folder, &created) &&
                                                  staging_open(&outputs->staging, outputs->folder));
    outputs->created_folders += created;
    if (!ready)
        return output_failed(file->path, error);
    file->staged =
        arena_printf(&outputs->arena, error, "%s/%s", outputs->staging.path, file_base(file->path));
    return file->staged != NULL;
}

bool output_open(Outputs *outputs, OutputFile *file, Error *error) {
    const bool direct = outputs->discards || file_kind(file->path) == FILE_OTHER;
    TRY(direct || stage(outputs, file, error));
    file->stream = fopen(outputs->discards ? "/dev/null"
                         : direct          ? file->path
                                           : file->staged,
                         "we");
    if (!file->stream)
        return output_failed(file->path, error);
    file->state = direct ? OUTPUT_DIRECT : OUTPUT_STAGED;
    return true;
}

bool output_close(OutputFile *file, Error *error) {
    const bool intact = !ferror(file->stream), closed = fclose(file->stream) == 0;
    file->stream = NULL;
    return (intact && closed) || output_failed(file->path, error);
}

void output_discard(OutputFile *file) {
    if (file->stream)
        fclose(file->stream);
    file->stream = NULL;
    file->state = OUTPUT_NAMED;
}

bool outputs_commit(Outputs *outputs, Error *error) {
    int count = 0, failed;
    for (OutputFile *file = outputs->files; file; file = file->next, count++)
        TRY(!file->stream || output_close(file, error));
    Replacement *list = NEW(&outputs->arena, Replacement, count, error);
    TRY(list);
    count = 0;
    for (const OutputFile *file = outputs->files; file; file = file->next)
        if (file->state == OUTPUT_STAGED || file->state == OUTPUT_RETIRED)
            list[count++] = (Replacement){file_base(file->path), file->state == OUTPUT_STAGED};
    staging_exclude_others(&outputs->staging);
    if (count > 0 && !staging_replace(&outputs->staging, list, count, &failed))
        return output_failed(list[failed].name, error);
    staging_close(&outputs->staging);
    outputs->created_folders = 0;
    return true;
}

void outputs_abandon(Outputs *outputs) {
    for (OutputFile *file = outputs->files; file; file = file->next)
        output_discard(file);
    staging_close(&outputs->staging);
    if (outputs->created_folders > 0)
        unmake_folders(outputs->folder, outputs->created_folders);
    outputs->created_folders = 0;
}

void outputs_free(Outputs *outputs) {
    outputs_abandon(outputs);
    arena_free(&outputs->arena);
}
