/* How long work talks to whoever waits for it. A zeroed Monitor does nothing. */
#ifndef STUDY_MONITOR_H
#define STUDY_MONITOR_H

#include "core/error.h"

#include "os/signals.h"

typedef struct {
    void (*show)(void *context, const char *activity, double fraction);
    void *context;
    const SignalFlag *interrupted;
    int workers; /* 0 for every core */
} Monitor;

static inline void monitor_show(const Monitor *monitor, const char *activity, double fraction) {
    if (monitor->show)
        monitor->show(monitor->context, activity, fraction);
}

static inline bool monitor_interrupted(const Monitor *monitor) {
    return monitor->interrupted && *monitor->interrupted;
}

/* Fails if the user has asked to stop. */
static inline bool monitor_poll(const Monitor *monitor, Error *error) {
    return !monitor_interrupted(monitor) ||
           FAIL_WITH(error, STATUS_STOPPED, "interrupted; earlier results are untouched");
}

/* The same, after showing progress. */
static inline bool monitor_go_on(const Monitor *monitor, const char *activity, double fraction,
                                 Error *error) {
    monitor_show(monitor, activity, fraction);
    return monitor_poll(monitor, error);
}

#endif
