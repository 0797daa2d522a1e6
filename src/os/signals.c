#include "os/signals.h"

#include "core/error.h"

#include <unistd.h>

/* A signal handler has no other way to speak. */
static SignalFlag caught;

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

const SignalFlag *signals_catch(void) {
    caught = 0;
    catch_once();
    /* A closed pipe or a full quota is then an error of the write, and is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* it may be inherited as ignored */
    return &caught;
}

void signals_obey(void) {
    if (caught)
        raise(caught);
}
