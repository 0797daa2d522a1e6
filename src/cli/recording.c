/* Sends the rows of a run to its tables and its curve. */
#include "cli/job.h"

#include "core/text.h"
#include "report/csv.h"

static bool write_row(void *context, const Row *row) {
    const Recording *recording = context;
    const OutputFile *file = recording->files->table;
    if (!file && recording->job->study.plan.test_count > 1)
        csv_label(recording->table, recording->test->name);
    return csv_row(recording->table, recording->test, &recording->test->output, row) ||
           output_failed(file ? file->path : STANDARD_OUTPUT, recording->error);
}

static bool write_trace(void *context, const Row *row) {
    const Recording *recording = context;
    const OutputFile *file = recording->files->trace;
    if (row->breaks)
        fputc('\n', file->stream);
    return csv_row(file->stream, recording->test, &recording->trace, row) ||
           output_failed(file->path, recording->error);
}

static bool write_cycle(void *context, const double values[CYCLE_COLUMNS]) {
    const Recording *recording = context;
    const OutputFile *file = recording->job->cycles;
    curve_add_cycle(recording->curve, recording->test, values);
    if (file && recording->test->name)
        csv_label(file->stream, recording->test->name);
    return !file ||
           csv_values(file->stream, values, CYCLE_COLUMNS, (int)recording->test->output.digits,
                      '\n') ||
           output_failed(file->path, recording->error);
}

static void keep_solution(void *context, const Solution *solution) {
    const Recording *recording = context;
    curve_add_solution(recording->curve, recording->test, solution);
}

static Overlay *begin_overlay(Job *job, const Test *test, Error *error) {
    Arena *arena = &job->outputs.arena;
    const double **bands = NULL;
    if (job->study.fitted && job->options->mode == MODE_RUN) {
        bands = NEW(arena, const double *, test->comparison_count, error);
        if (!bands)
            return NULL;
        for (const Comparison *c = test->comparisons; c; c = c->next)
            bands[c->index] = study_band(&job->study, c);
    }
    return overlay_new(arena, test, picture_stride(test), bands, error);
}

bool recording_begin(Recording *recording, Job *job, const Test *test, const RunFiles *files,
                     Curve *curve, Error *error) {
    *recording =
        (Recording){.job = job, .test = test, .files = files, .curve = curve, .error = error};
    if (files->table) {
        TRY(output_open(&job->outputs, files->table, error));
        recording->table = files->table->stream;
        csv_header(recording->table, test, &test->output);
    } else if (job->options->mode == MODE_RUN) {
        recording->table = stdout;
    }
    if (files->trace) {
        TRY(output_open(&job->outputs, files->trace, error));
        recording->trace = picture_columns(test, recording->trace_columns);
        csv_header(files->trace->stream, test, &recording->trace);
    }
    Overlay *overlay = NULL;
    TRY(!test->comparisons || (overlay = begin_overlay(job, test, error)));
    recording->receivers = (Receivers){recording,
                                       recording->table ? write_row : NULL,
                                       files->trace ? write_trace : NULL,
                                       picture_stride(test),
                                       write_cycle,
                                       keep_solution,
                                       overlay};
    const OutputFile *drawn = files->trace ? files->trace : files->table;
    curve->file = drawn ? file_base(drawn->path) : "";
    return true;
}

bool recording_end(Recording *recording, const TestResult *result) {
    const RunFiles *files = recording->files;
    recording->curve->result = result;
    return (!files->table || output_close(files->table, recording->error)) &&
           (!files->trace || output_close(files->trace, recording->error));
}
