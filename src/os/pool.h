/* Independent jobs on several cores. Workers are processes, not threads, because a user's law
 * need not be thread-safe. Replies are collected in the order of the jobs, whatever the count. */
#ifndef OS_POOL_H
#define OS_POOL_H

#include "core/error.h"

#include <stdio.h>

enum { MAX_WORKERS = 256 };

typedef struct {
    long count;
    int workers; /* 0 for every core */
    void *context;
    void (*work)(void *context, long job, FILE *reply); /* in a worker */
    /* These two run in the caller. To stop the pool they set the error and return false. */
    bool (*collect)(void *context, long job, const char *reply, size_t size);
    bool (*attend)(void *context); /* at least ten times a second; may be NULL */
} Pool;

bool pool_run(const Pool *pool, Error *error);

#endif
