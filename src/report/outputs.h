/* A set of result files. They are written aside, and then replace the earlier set: whole, or not
 * at all. */
#ifndef REPORT_OUTPUTS_H
#define REPORT_OUTPUTS_H

#include "core/arena.h"
#include "os/staging.h"

typedef enum {
    OUTPUT_NAMED,
    OUTPUT_STAGED,
    OUTPUT_DIRECT,  /* a device or a pipe, which is written to and not replaced */
    OUTPUT_RETIRED, /* of the earlier set, and to be removed with it */
    OUTPUT_KEPT,    /* of the earlier set, and still true */
} OutputState;

typedef struct OutputFile {
    const char *path;
    const char *staged; /* where it is written meanwhile */
    FILE *stream;       /* while it is open */
    OutputState state;
    struct OutputFile *next;
} OutputFile;

typedef struct {
    Arena arena;
    const char *folder; /* empty for the working folder */
    bool discards;      /* nothing is kept */
    int created_folders;
    Staging staging;
    OutputFile *files;
} Outputs;

/* Names a file, and creates nothing yet. NULL on failure. */
OutputFile *outputs_add(Outputs *outputs, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

bool output_open(Outputs *outputs, OutputFile *file, Error *error);

#define STANDARD_OUTPUT "standard output"

/* Each fails, with STATUS_NOT_WRITTEN, if anything written was lost. */
bool output_close(OutputFile *file, Error *error);
bool output_failed(const char *path, Error *error);

/* Leaves a file out of the set after all. */
void output_discard(OutputFile *file);

/* Puts the staged files in their places, and removes the retired ones. */
bool outputs_commit(Outputs *outputs, Error *error);

/* Removes what was not committed, and the folders that were made for nothing. */
void outputs_abandon(Outputs *outputs);
void outputs_free(Outputs *outputs);

#endif
