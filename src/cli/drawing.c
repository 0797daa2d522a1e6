/* The last steps of a job: its script, the commit of its files, and gnuplot. */
#include "cli/job.h"

#include "core/text.h"
#include "os/process.h"
#include "report/escape.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

bool name_picture(Job *job, Error *error) {
    job->script = outputs_add(&job->outputs, error, "%s.gp", job->stem);
    job->picture = outputs_add(&job->outputs, error, "%s.%s", job->stem,
                               PICTURE_FORMATS[job->options->format]);
    return job->script && job->picture;
}

bool write_script(Job *job, const Curve *curves, int count, Error *error) {
    const Plan *plan = &job->study.plan;
    TRY(output_open(&job->outputs, job->script, error));
    picture_write_script(job->script->stream,
                         &(Picture){plan->source->title ? plan->source->title : job->stem,
                                    plan->stress_unit, file_base(job->picture->path),
                                    job->options->format, curves, count});
    return true;
}

/* The script's name starts with a dot or a slash, so gnuplot takes it for no option or command. */
static ProgramResult run_gnuplot(Job *job, char *printed, size_t size, Error *error) {
    char *setting = NULL;
    size_t length;
    FILE *stream = open_memstream(&setting, &length);
    if (!stream)
        return PROGRAM_FAILED;
    fputs("picture = ", stream);
    write_gnuplot_string(
        stream, file_base(job->picture->temporary ? job->picture->temporary : job->picture->path));
    const char *script = arena_printf(&job->outputs.arena, error, "%s%s",
                                      *job->script->path == '/' ? "" : "./", job->script->path);
    const ProgramResult result =
        fclose(stream) == 0 && script
            ? program_run((const char *[]){"gnuplot", "-d", "-e", setting, script, NULL}, printed,
                          size)
            : PROGRAM_FAILED;
    free(setting);
    return result;
}

static bool draw(Job *job, Error *error) {
    char printed[600] = "";
    TRY(output_open(&job->outputs, job->picture, error) && output_close(job->picture, error));
    const ProgramResult result = run_gnuplot(job, printed, sizeof printed, error);
    struct statvfs disk;
    if (statvfs(job->script->path, &disk) == 0 && disk.f_blocks > 0 && disk.f_bfree == 0) {
        errno = ENOSPC;
        return output_failed(job->picture->path, error);
    }
    struct stat status;
    if (result == PROGRAM_SUCCEEDED &&
        (!job->picture->temporary ||
         (stat(job->picture->temporary, &status) == 0 && status.st_size > 0)))
        return outputs_commit(&job->outputs, error);
    output_discard(job->picture);
    if (result != PROGRAM_NOT_FOUND)
        fprintf(stderr, "matpoint: no picture, because gnuplot failed on %s:\n%s\n",
                job->script->path, printed);
    else
        fprintf(job->out ? job->out : stderr,
                "no picture, because gnuplot is not installed; install it, then run `gnuplot %s`\n",
                job->script->path);
    return true;
}

/* Of many files, the first and the last few. */
static void print_written(const Job *job) {
    enum { ALL_LISTED = 7, LAST_LISTED = 4 };
    int count = 0, total = 0;
    for (const OutputFile *file = job->outputs.files; file; file = file->next)
        total += file->written;
    fprintf(job->out, "wrote %d file%s in %s:", total, plural(total), job->outputs.folder);
    for (const OutputFile *file = job->outputs.files; file; file = file->next) {
        if (!file->written)
            continue;
        if (++count == 1 || total <= ALL_LISTED || count > total - LAST_LISTED)
            fprintf(job->out, "%s %s", count > 1 ? "," : "", file_base(file->path));
        else if (count == 2)
            fputs(", ...", job->out);
    }
    fputc('\n', job->out);
}

bool deliver(Job *job, Error *error) {
    if (job->options->table_to_stdout && (fflush(stdout) != 0 || ferror(stdout)))
        return output_failed("standard output", error);
    TRY(outputs_commit(&job->outputs, error));
    TRY(!job->options->draw || !job->script || !job->script->written || draw(job, error));
    if (job->out)
        print_written(job);
    return true;
}
