/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "laws/law.h"
#include "report/picture.h"
#include "study/sweep.h"

typedef enum {
    MODE_RUN,
    MODE_SWEEP,
    MODE_CHECK_LAW,
    MODE_UMAT_CARD,
    MODE_DRAFT,
    MODE_HELP,
    MODE_LAWS,
    MODE_VERSION
} Mode;

typedef struct {
    Arena arena;
    Mode mode;
    bool for_calculix;  /* the card */
    const char *folder; /* NULL unless it is asked for */
    const char *junit;
    const char *drafted_law;
    bool report, validate;
    bool table_to_stdout, draw, quiet, verbose;
    PictureFormat format;
    int workers, starts;
    const char **sets, **sweeps;
    int set_count, sweep_count;
    long shard, shards;
    char **files;
    int file_count;
} Options;

/* Free the arena whether or not this succeeds. */
bool options_parse(int count, char **arguments, Options *options, Error *error);

void print_help(FILE *stream);
/* All of them, if `only` is NULL. */
void print_laws(FILE *stream, const Law *only);

#endif
