/* Runs work that calls a user's law in a child process. Whatever the law does (STOP, a crash, an
 * endless loop, chatter), the parent lives, and has every message sent before. */
#ifndef OS_GUARD_H
#define OS_GUARD_H

#include "core/error.h"

#include <stddef.h>

typedef struct Mailbox Mailbox;

/* One message, in two parts. Sending also shows that the child is alive. */
void mailbox_send(Mailbox *mailbox, const void *head, size_t head_size, const void *body,
                  size_t body_size);

typedef struct {
    void *context;
    void (*work)(void *context, Mailbox *mailbox);       /* in the child */
    bool (*receive)(void *context, const void *message); /* in the parent; NULL while waiting */
    double timeout;                                      /* seconds without a message */
} Guard;

enum { CHATTER_SIZE = 600 };

typedef enum { GUARD_FINISHED, GUARD_CANCELLED, GUARD_DIED } GuardResult;

/* On GUARD_DIED the error says how. `chatter` receives the end of what the child printed. */
GuardResult guard_run(const Guard *guard, char chatter[CHATTER_SIZE], Error *error);

#endif
