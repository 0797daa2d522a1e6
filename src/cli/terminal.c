#include "cli/terminal.h"

#include "os/process.h"
#include "os/signals.h"

#include <stdio.h>

static void show(void *context, const char *activity, double fraction) {
    Terminal *terminal = context;
    const double now = clock_now();
    if (now < terminal->next_time)
        return;
    terminal->next_time = now + 0.1;
    terminal->drawn = true;
    fprintf(stderr, "\r%3.0f %%  %.70s\033[K", 100 * fraction, activity);
}

void terminal_open(Terminal *terminal, bool quiet, int workers) {
    *terminal = (Terminal){.monitor = {!quiet && errors_go_to_terminal() ? show : NULL, terminal,
                                       signals_catch(), workers},
                           .next_time = clock_now() + 0.3};
}

void terminal_clear(Terminal *terminal) {
    if (terminal->drawn)
        fputs("\r\033[K", stderr);
    terminal->drawn = false;
}
