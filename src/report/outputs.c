#include "report/outputs.h"

#include "core/text.h"
#include "os/files.h"
#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

OutputFile *outputs_add(Outputs *outputs, Error *error, const char *format, ...) {
    char name[PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    const char *folder = outputs->folder ? outputs->folder : "";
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
    if (errno == EPIPE)
        return FAIL_WITH(error, STATUS_NOT_WRITTEN, "the reader of %s stopped before its end",
                         path);
    return FAIL_WITH(error, STATUS_NOT_WRITTEN, "cannot write %s: %s; %s", path, strerror(errno),
                     full ? "free some space, or write fewer rows with `every`"
                          : "choose another place");
}

bool output_open(Outputs *outputs, OutputFile *file, Error *error) {
    int created = 0;
    const bool has_folder = !outputs->folder || make_folders(outputs->folder, &created);
    outputs->created_folders += created;
    if (!has_folder)
        return output_failed(outputs->folder, error);
    struct stat status;
    if (stat(file->path, &status) == 0 &&
        !S_ISREG(status.st_mode)) { /* a device or a pipe is not replaced */
        file->stream = fopen(file->path, "w");
        return file->stream || output_failed(file->path, error);
    }
    const char *base = file_base(file->path);
    char *temporary = arena_printf(&outputs->arena, error, "%.*s.%s.%ld.part",
                                   (int)(base - file->path), file->path, base, (long)getpid());
    TRY(temporary);
    unlink(temporary);
    file->stream = fopen(temporary, "wxe");
    file->temporary = file->stream ? temporary : NULL;
    return file->stream || output_failed(file->path, error);
}

bool output_close(OutputFile *file, Error *error) {
    const bool intact = !ferror(file->stream), closed = fclose(file->stream) == 0;
    file->stream = NULL;
    return (intact && closed) || output_failed(file->path, error);
}

bool outputs_commit(Outputs *outputs, Error *error) {
    for (OutputFile *file = outputs->files; file; file = file->next)
        TRY(!file->stream || output_close(file, error));
    for (OutputFile *file = outputs->files; file; file = file->next) {
        if (!file->temporary)
            continue;
        if (rename(file->temporary, file->path) != 0)
            return output_failed(file->path, error);
        file->temporary = NULL;
        file->written = true;
        outputs->created_folders = 0;
    }
    return true;
}

void output_discard(OutputFile *file) {
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    file->stream = NULL;
    file->temporary = NULL;
}

void outputs_free(Outputs *outputs) {
    for (OutputFile *file = outputs->files; file; file = file->next)
        output_discard(file);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", outputs->folder ? outputs->folder : "");
    for (size_t end = strlen(folder); end > 0 && outputs->created_folders > 0; end--)
        if (folder[end] == '/' || folder[end] == '\0') {
            folder[end] = '\0';
            outputs->created_folders -= rmdir(folder) == 0;
        }
    arena_free(&outputs->arena);
}
