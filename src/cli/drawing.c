/* A job's script and its picture. */
#include "cli/job.h"
#include "core/text.h"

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
                                    count, USE_ALONE});
    return true;
}

/* gnuplot ignores a failed write, so the picture comes back through a pipe. The script's name
 * starts with a dot or a slash, so that it is taken for no option or command. */
ProgramResult run_gnuplot(const char *script, FILE *picture, char *printed, size_t size) {
    char name[PATH_MAX + 2];
    snprintf(name, sizeof name, "%s%s", *script == '/' ? "" : "./", script);
    return program_run((const char *[]){"gnuplot", "-d", "-e", "piped = 1", name, NULL}, picture,
                       printed, size);
}

bool draw_picture(Job *job, Error *error) {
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
