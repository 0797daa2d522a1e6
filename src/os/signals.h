/* Ctrl-C and its kin, for the program; the library catches nothing. */
#ifndef OS_SIGNALS_H
#define OS_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

typedef volatile sig_atomic_t SignalFlag;

/* Forgets any signal so far, and returns the flag that the next will set. */
const SignalFlag *signals_catch(void);

/* If a signal was caught, dies by it, as a shell expects. */
void signals_obey(void);

#endif
