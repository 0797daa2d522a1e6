#include "cli/terminal.h"

#include "os/process.h"

#include <stdio.h>
#include <unistd.h>

/* The one mutable global: a signal handler has no other way to speak. */
static volatile sig_atomic_t caught;

static void on_signal(int number) {
    caught = number;
}

/* A second signal is not caught, and ends the program at once. */
static void catch_once(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = on_signal,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    for (int i = 0; i < COUNT(SIGNALS); i++) {
        struct sigaction old;
        if (sigaction(SIGNALS[i], &action, &old) == 0 && old.sa_handler == SIG_IGN &&
            SIGNALS[i] == SIGHUP)
            sigaction(SIGHUP, &old, NULL); /* under nohup */
    }
}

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
    *terminal = (Terminal){
        .monitor = {!quiet && isatty(STDERR_FILENO) ? show : NULL, terminal, &caught, workers},
        .next_time = clock_now() + 0.3};
    catch_once();
    /* A closed pipe or a full quota is then an error of the write, and is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void terminal_clear(Terminal *terminal) {
    if (terminal->drawn)
        fputs("\r\033[K", stderr);
    terminal->drawn = false;
}

void terminal_resume(void) {
    caught = 0;
    catch_once();
}

void terminal_close(void) {
    if (caught)
        raise(caught);
}
