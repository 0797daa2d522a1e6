/* Opens a job's results, and puts them in place at its end. */
#include "cli/job.h"

#include "core/text.h"
#include "report/json.h"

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
        return output_failed(STANDARD_OUTPUT, error);
    for (OutputFile *file = job->outputs.files; file; file = file->next)
        TRY(!file->stream || file == job->json || output_close(file, error));
    TRY(!job->options->draw || !job->script || job->script->state != OUTPUT_STAGED ||
        draw_picture(job, error));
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
