/* Whole commands: a short run, a long one, sweeps, a large table, and the fits. */
#include "bench.h"

#include "os/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const char *name;
    const char *command;
    int trials;
    bool needs_lab;
} Command;

static const Command COMMANDS[] = {
    {"`triaxial.path` without its picture", "paths/triaxial.path", 20, false},
    {"the same in ten million steps, all rows written", "--csv - --set n=1e7 paths/triaxial.path",
     1, false},
    {"10,000 triaxial tests of 100 steps, `-j 1`",
     "-j 1 --set n=100 --sweep phi=30:40:100 --sweep c=0:9:100 sweep.path", 3, false},
    {"the same, `-j 2`", "-j 2 --set n=100 --sweep phi=30:40:100 --sweep c=0:9:100 sweep.path", 3,
     false},
    {"replay of 100,000 rows", "replay.100000.path", 3, false},
    {"replay of 1,000,000 rows", "replay.1000000.path", 3, false},
    {"fit: `calibration.path`", "paths/calibration.path", 1, false},
    {"fit: cyclic steel", "steel.path", 1, true},
    {"fit: loose sand, Mohr-Coulomb", "loose-mohr-coulomb.path", 1, true},
    {"fit: loose sand, CASM", "loose-casm.path", 1, true},
    {"fit: dense sand, Hardening Soil", "dense-hardening-soil.path", 1, true},
    {"fit: undrained clay, Cam-Clay", "gds.path", 1, true},
    {"fit: Hochstetten sand, hypoplastic", "hochstetten.path", 1, true},
    {"fit: 37 Karlsruhe tests, hypoplastic", "karlsruhe-hypoplastic.path", 1, true},
    {"fit: the same, SANISAND", "karlsruhe-sanisand.path", 1, true},
};

static const char SET_UP[] =
    "ln -s \"$MATPOINT_SOURCE/paths\" . && cp \"$MATPOINT_SOURCE\"/tests/lab/*.* . && ln -s "
    "\"${MATPOINT_LAB_DATA:-none}\" lab &&"
    "grep -v '^check' paths/triaxial.path >sweep.path && for n in 100000 1000000; do"
    "  awk -v n=$n 'BEGIN { print \"strain,stress\"; for (i = 0; i < n; i++) print i / n / 50 "
    "\",\" i }' >$n.csv;"
    "  printf 'material von-mises\\nE = 2e5\\nnu = 0.3\\nsigma_y = 400\\ndata "
    "\"%s.csv\"\\noutput\\nevery = 100\\n"
    "stage uniaxial\\neps_zz = column 1\\ncompare sig_zz = column 2\\n' $n >replay.$n.path; done";

static bool shell(const char *command) {
    char printed[1024];
    const bool done = program_run((const char *[]){"sh", "-c", command, NULL}, NULL, printed,
                                  sizeof printed) == PROGRAM_SUCCEEDED;
    if (!done)
        fprintf(stderr, "%s\n%s\n", command, printed);
    return done;
}

static bool time_command(const Command *command) {
    char line[512];
    double best = INFINITY;
    snprintf(line, sizeof line, "exec \"$MATPOINT_BUILD/matpoint\" -q --no-plot %s >/dev/null",
             command->command);
    for (int trial = 0; trial < command->trials; trial++) {
        const double began = clock_now();
        TRY(shell(line));
        best = smaller(best, clock_now() - began);
    }
    printf("| %s | %.3g |\n", command->name, best);
    return true;
}

bool bench_programs(void) {
    char folder[] = "/tmp/matpoint-bench-XXXXXX";
    const char *lab = getenv("MATPOINT_LAB_DATA");
    TRY(mkdtemp(folder) && chdir(folder) == 0);
    bool good = shell(SET_UP);
    puts("\n| Command | Seconds |\n|---|--:|");
    for (int i = 0; good && i < COUNT(COMMANDS); i++) {
        if (COMMANDS[i].needs_lab && !(lab && *lab))
            printf("| %s | skipped: set MATPOINT_LAB_DATA |\n", COMMANDS[i].name);
        else
            good = time_command(&COMMANDS[i]);
    }
    char printed[256];
    return program_run((const char *[]){"rm", "-r", folder, NULL}, NULL, printed, sizeof printed) ==
               PROGRAM_SUCCEEDED &&
           good;
}
