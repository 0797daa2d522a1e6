/* The work on one file named on the command line. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/options.h"
#include "cli/terminal.h"
#include "os/process.h"
#include "report/junit.h"
#include "report/outputs.h"
#include "study/study.h"

/* The files of one run. */
typedef struct {
    OutputFile *table; /* NULL if it goes to standard output, or nowhere */
    OutputFile *trace; /* a table for the picture, if `table` does not serve */
} RunFiles;

typedef struct Job {
    const struct Job *all; /* of the command line */
    const Options *options;
    Terminal *terminal;
    FILE *out; /* for the summary; NULL with -q */
    const char *stem;
    Study study;
    Sweep sweep;

    Outputs outputs;
    RunFiles *files;
    OutputFile *script, *picture, *json, *cycles, *fitted, *sweep_table, *html;
    long sweep_rows[STATUS_NOT_WRITTEN]; /* by their status */
    Suite suite;
    Status status;
} Job;

/* Each mode prepares, which reads the input and names the results, and then runs. */
bool run_prepare(Job *job, Error *error);
bool run_execute(Job *job, Error *error);
bool sweep_prepare(Job *job, Error *error);
bool sweep_execute(Job *job, Error *error);
bool check_law_execute(Job *job, Error *error);
bool umat_card_execute(Job *job, Error *error);

/* Fits the file's unknowns, if it has any. */
bool calibrate(Job *job, Error *error);

/* recording.c: runs a test into its files and its curve. */
typedef struct {
    Job *job;
    const Test *test;
    const RunFiles *files;
    Curve *curve;
    FILE *table;
    Output trace;
    Quantity trace_columns[PICTURE_COLUMNS];
    Receivers receivers;
    Error *error;
} Recording;

bool recording_begin(Recording *recording, Job *job, const Test *test, const RunFiles *files,
                     Curve *curve, Error *error);
bool recording_end(Recording *recording, const TestResult *result);

/* drawing.c */
bool name_picture(Job *job, Error *error);
ProgramResult run_gnuplot(const char *script, FILE *picture, char *printed, size_t size);
bool draw_picture(Job *job, Error *error);
bool write_script(Job *job, const Curve *curves, int count, Error *error);

/* delivery.c */

/* Opens the JSON, so that a folder that cannot be written is found before the work is done. */
bool begin_results(Job *job, Error *error);

/* Draws the picture, writes the JSON, commits the set, and says what was written. */
bool deliver(Job *job, Error *error);

/* reporting.c */
bool write_html(Job *job, const Curve *curves, Error *error);

/* leftovers.c */
bool retire_leftovers(Job *job, Error *error);

/* summary.c */
void print_warnings(const Warning *warning, const char *test);
void print_heading(const Job *job);
void print_fit(const Job *job);
void print_overall(const Job *job);
void print_result(const Job *job, int index);

#endif
