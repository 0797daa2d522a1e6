/* The last steps of a job: its script, its picture, and the commit of its files. */
#include "cli/job.h"

#include "core/text.h"
#include "report/json.h"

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
                         &(Picture){plan->title ? plan->title : job->stem, plan->stress_unit,
                                    file_base(job->picture->path), job->options->format, curves,
                                    count});
    return true;
}

bool begin_results(Job *job, Error *error) {
    if (output_open(&job->outputs, job->json, error))
        return true;
    /* The table is what was asked for, and it needs no folder. */
    TRY(job->options->table_to_stdout && !job->options->folder &&
        error->status == STATUS_NOT_WRITTEN);
    if (job->out)
        fprintf(job->out, "only the table is written: %s, with -o\n", error->message);
    outputs_abandon(&job->outputs);
    job->outputs.discards = true;
    return output_open(&job->outputs, job->json, error);
}

/* gnuplot ignores a failed write, so the picture comes back through a pipe. The script's name
 * starts with a dot or a slash, so that it is taken for no option or command. */
ProgramResult run_gnuplot(const char *script, FILE *picture, char *printed, size_t size) {
    char name[PATH_MAX + 2];
    snprintf(name, sizeof name, "%s%s", *script == '/' ? "" : "./", script);
    return program_run((const char *[]){"gnuplot", "-d", "-e", "piped = 1", name, NULL}, picture,
                       printed, size);
}

static bool draw(Job *job, Error *error) {
    char printed[600];
    TRY(output_open(&job->outputs, job->picture, error));
    const ProgramResult result =
        run_gnuplot(job->script->staged, job->picture->stream, printed, sizeof printed);
    if (ferror(job->picture->stream) ||
        (result == PROGRAM_SUCCEEDED && ftell(job->picture->stream) != 0))
        return output_close(job->picture, error);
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

static bool is_written(const OutputFile *file) {
    return file->state == OUTPUT_STAGED || file->state == OUTPUT_DIRECT;
}

/* Of many files, the first and the last few. */
static void print_written(const Job *job) {
    enum { ALL_LISTED = 7, LAST_LISTED = 4 };
    int count = 0, total = 0;
    for (const OutputFile *file = job->outputs.files; file; file = file->next)
        total += is_written(file);
    fprintf(job->out, "wrote %d file%s in %s:", total, plural(total), job->outputs.folder);
    for (const OutputFile *file = job->outputs.files; file; file = file->next) {
        if (!is_written(file))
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
    for (OutputFile *file = job->outputs.files; file; file = file->next)
        TRY(!file->stream || file == job->json || output_close(file, error));
    TRY(!job->options->draw || !job->script || job->script->state != OUTPUT_STAGED ||
        draw(job, error));
    TRY(monitor_poll(&job->terminal->monitor, error));
    staging_exclude_others(&job->outputs.staging);
    TRY(retire_leftovers(job, error));
    if (job->options->mode == MODE_SWEEP)
        json_sweep(job->json->stream, &job->sweep, job->status, job->sweep_rows, &job->outputs);
    else
        json_study(job->json->stream, &job->study, &job->outputs);
    TRY(outputs_commit(&job->outputs, error));
    if (job->out && !job->outputs.discards)
        print_written(job);
    return true;
}
