/* Messages go through shared memory, so that they cost no system call and outlive a crash. The
 * socket only says "full" and "emptied", and shows by closing that the child is gone. */
#include "os/guard.h"

#include "os/process.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAILBOX_BYTES = 1 << 18, ALIGNMENT = alignof(max_align_t), POLL_MILLISECONDS = 50 };

struct Mailbox {
    int socket;
    atomic_bool finished;
    atomic_int ending; /* a wait status, for a host that gets none */
    atomic_size_t used;
    alignas(ALIGNMENT) unsigned char bytes[MAILBOX_BYTES];
};

typedef struct {
    const Guard *guard;
    Mailbox *mailbox;
    size_t read;
    int socket, printed;
    char *chatter;
    double last_message;
} Watch;

void mailbox_send(Mailbox *mailbox, const void *head, size_t head_size, const void *body,
                  size_t body_size) {
    const size_t size = ALIGNMENT + (head_size + body_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    char token = 0;
    if (mailbox->used + size > MAILBOX_BYTES &&
        !(write_all(mailbox->socket, &token, 1) && read_all(mailbox->socket, &token, 1)))
        _exit(1);
    const size_t used = mailbox->used;
    memcpy(mailbox->bytes + used, &size, sizeof size);
    memcpy(mailbox->bytes + used + ALIGNMENT, head, head_size);
    if (body_size > 0)
        memcpy(mailbox->bytes + used + ALIGNMENT + head_size, body, body_size);
    atomic_store_explicit(&mailbox->used, used + size, memory_order_release);
}

/* In the child alone. */
static Mailbox *own_mailbox;

static void on_crash(int number) {
    own_mailbox->ending = W_EXITCODE(0, number);
    raise(number);
}

/* It runs before the handlers of the host, which are not for this process. */
static void on_stop(int status, void *unused) {
    (void)unused;
    own_mailbox->ending = W_EXITCODE(status & 0xFF, 0);
    fflush(NULL);
    _exit(status);
}

static void record_ending(Mailbox *mailbox) {
    static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    const struct sigaction action = {.sa_handler = on_crash, .sa_flags = (int)SA_RESETHAND};
    own_mailbox = mailbox;
    mailbox->ending = WAIT_LOST;
    for (int i = 0; i < COUNT(CRASHES); i++)
        sigaction(CRASHES[i], &action, NULL);
    on_exit(on_stop, NULL);
}

static void run_child(const Guard *guard, Mailbox *mailbox, int socket, int printed) {
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(printed, STDOUT_FILENO);
    dup2(printed, STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    record_ending(mailbox);
    mailbox->socket = socket;
    guard->work(guard->context, mailbox);
    mailbox->finished = true;
    fflush(stdout);
    _exit(0);
}

static bool deliver(Watch *watch) {
    const size_t used = atomic_load_explicit(&watch->mailbox->used, memory_order_acquire);
    const bool any = watch->read < used;
    while (watch->read < used) {
        const unsigned char *message = watch->mailbox->bytes + watch->read;
        size_t size;
        memcpy(&size, message, sizeof size);
        watch->read += size;
        TRY(watch->guard->receive(watch->guard->context, message + ALIGNMENT));
    }
    watch->last_message = any ? clock_now() : watch->last_message;
    return watch->guard->receive(watch->guard->context, NULL);
}

/* Keeps the end of what was printed. */
static bool listen_once(const Watch *watch) {
    char text[CHATTER_SIZE + 16384];
    const size_t kept = strlen(watch->chatter);
    memcpy(text, watch->chatter, kept);
    const ssize_t got = read(watch->printed, text + kept, sizeof text - CHATTER_SIZE);
    TRY(got > 0);
    const size_t length = kept + (size_t)got,
                 keep = length < CHATTER_SIZE ? length : CHATTER_SIZE - 1;
    for (size_t i = 0; i < keep; i++) {
        const char c = text[length - keep + i];
        watch->chatter[i] = (char)(c == '\n' || (c >= ' ' && c <= '~') ? c : ' ');
    }
    watch->chatter[keep] = '\0';
    return true;
}

typedef enum { CHILD_GONE, CHILD_SILENT, CHILD_UNWANTED } Ending;

static Ending watch_child(Watch *watch) {
    struct pollfd sources[2] = {{watch->socket, POLLIN, 0}, {watch->printed, POLLIN, 0}};
    for (;;) {
        const bool ready = poll(sources, 2, POLL_MILLISECONDS) > 0;
        if (ready && sources[1].revents && !listen_once(watch))
            sources[1].fd = -1;
        char token = 0;
        const bool signalled = ready && sources[0].revents,
                   full = signalled && read_all(watch->socket, &token, 1);
        if (!deliver(watch))
            return CHILD_UNWANTED;
        if (signalled && !full)
            return CHILD_GONE;
        if (full) {
            watch->mailbox->used = watch->read = 0;
            send(watch->socket, &token, 1, MSG_NOSIGNAL);
        }
        if (clock_now() - watch->last_message > watch->guard->timeout)
            return CHILD_SILENT;
    }
}

/* The loader ends a process that calls a routine which is nowhere, and prints its symbol. */
static bool name_missing_routine(char *chatter, Error *error) {
    static const char SIGN[] = "undefined symbol: ";
    char *name = strstr(chatter, SIGN);
    TRY(name);
    char *line = memrchr(chatter, '\n', (size_t)(name - chatter));
    name += strlen(SIGN);
    int length = (int)strcspn(name, ", \n");
    const bool fortran = length > 0 && name[length - 1] == '_';
    length -= fortran;
    for (int i = 0; fortran && i < length; i++)
        name[i] = (char)toupper(name[i]);
    error_set(
        error, STATUS_STOPPED, NULL,
        "the law calls %.*s, which neither its sources nor matpoint have; name that routine's "
        "file after `material umat`, or its library, as in `libraries = \"lapack\"`",
        length, name);
    *(line ? line : chatter) = '\0';
    return true;
}

static void describe_death(int status, char *chatter, Error *error) {
    if (name_missing_routine(chatter, error))
        return;
    if (status == WAIT_LOST)
        error_set(error, STATUS_STOPPED, NULL, "the law crashed, or stopped the program");
    else if (WIFSIGNALED(status))
        error_set(error, STATUS_STOPPED, NULL,
                  "the law crashed (%s); check its inputs, and the sizes of its arrays",
                  strsignal(WTERMSIG(status)));
    else
        error_set(error, STATUS_STOPPED, NULL,
                  "the law stopped the program (STOP, XIT or exit, with status %d)",
                  WEXITSTATUS(status));
}

static GuardResult finish(Watch *watch, pid_t child, Error *error) {
    const Ending ending = watch_child(watch);
    if (ending != CHILD_GONE)
        kill(child, SIGKILL);
    const int status = process_wait(child);
    while (listen_once(watch))
        continue;
    if (ending == CHILD_UNWANTED || watch->mailbox->finished)
        return ending == CHILD_UNWANTED ? GUARD_CANCELLED : GUARD_FINISHED;
    if (ending == CHILD_SILENT)
        error_set(error, STATUS_STOPPED, NULL,
                  "the law hung: no step finished within %g s; if it is only slow, raise `timeout` "
                  "in `solver`",
                  watch->guard->timeout);
    else
        describe_death(status == WAIT_LOST ? watch->mailbox->ending : status, watch->chatter,
                       error);
    return GUARD_DIED;
}

GuardResult guard_run(const Guard *guard, char chatter[CHATTER_SIZE], Error *error) {
    int sockets[2] = {-1, -1}, printed[2] = {-1, -1};
    Mailbox *mailbox = shared_allocate(sizeof *mailbox);
    const bool ready =
        mailbox && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 &&
        pipe2(printed, O_CLOEXEC) == 0 && fcntl(printed[0], F_SETFL, O_NONBLOCK) == 0;
    const pid_t child = ready ? process_fork() : -1;
    if (child == 0)
        run_child(guard, mailbox, sockets[1], printed[1]);
    if (child < 0)
        error_set(error, STATUS_STOPPED, NULL, "cannot start a process for the law: %s",
                  strerror(errno));
    close(sockets[1]);
    close(printed[1]);
    *chatter = '\0';
    Watch watch = {guard, mailbox, 0, sockets[0], printed[0], chatter, clock_now()};
    const GuardResult result = child > 0 ? finish(&watch, child, error) : GUARD_DIED;
    close(sockets[0]);
    close(printed[0]);
    shared_free(mailbox, sizeof *mailbox);
    return result;
}
