/* Progress on a terminal, and Ctrl-C. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "os/signals.h"
#include "study/monitor.h"

typedef struct {
    Monitor monitor;
    double next_time; /* of the next update */
    bool drawn;
} Terminal;

/* Catches the signals. Progress is shown only if standard error is a terminal. */
void terminal_open(Terminal *terminal, bool quiet, int workers);

/* Wipes the progress line, before anything else is printed. */
void terminal_clear(Terminal *terminal);

#endif
