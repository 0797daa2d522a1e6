/* Errors are values: no function of the library prints or exits. */
#ifndef MATPOINT_STATUS_H
#define MATPOINT_STATUS_H

#include "version.h"

#ifdef __cplusplus
#define MATPOINT_API extern "C" __attribute__((visibility("default")))
#else
#define MATPOINT_API __attribute__((visibility("default")))
#endif

/* The first four are the program's exit codes too. */
typedef enum {
    MATPOINT_OK = 0,
    MATPOINT_CHECK_FAILED = 1,
    MATPOINT_BAD_INPUT = 2,
    MATPOINT_STOPPED = 3, /* a path could not be followed, or an increment must be cut */
} matpoint_status;

#define MATPOINT_MESSAGE_SIZE 4096

/* Wherever a function takes one of these, it may be NULL. */
typedef struct {
    char message[MATPOINT_MESSAGE_SIZE];
} matpoint_error;

/* The version of the library that is loaded. */
MATPOINT_API const char *matpoint_version(void);

#endif
