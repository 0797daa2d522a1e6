#include "os/pool.h"

#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Room for a worker to run ahead while the caller waits for a slower one. */
enum { PIPE_BYTES = 1 << 18 };

typedef struct {
    pid_t process;
    int replies;
    char *buffer; /* holds bytes `from` to `to` of what has come and is not yet collected */
    size_t from, to, capacity;
} Worker;

static int available_cores(void) {
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

/* Each reply goes out behind its size. Quick ones go in batches, to spare the reader's wake-ups. */
static void serve(const Pool *pool, int first, int stride, int descriptor) {
    char *reply = NULL;
    size_t size = 0;
    FILE *out = fdopen(descriptor, "wb"), *buffer = open_memstream(&reply, &size);
    double flushed = clock_now();
    /* Sent to the whole group, these are for the caller to answer. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    for (long job = first; out && buffer && job < pool->count; job += stride) {
        fseek(buffer, 0, SEEK_SET);
        pool->work(pool->context, job, buffer);
        if (fflush(buffer) != 0 || fwrite(&size, sizeof size, 1, out) != 1 ||
            fwrite(reply, 1, size, out) != size)
            break;
        if (clock_now() > flushed + 0.01 && fflush(out) == 0)
            flushed = clock_now();
    }
    _exit(out && fflush(out) == 0 ? 0 : 1);
}

static bool launch(const Pool *pool, int index, int count, Worker *worker) {
    int ends[2];
    TRY(pipe2(ends, O_CLOEXEC) == 0);
    fcntl(ends[0], F_SETPIPE_SZ, PIPE_BYTES);
    *worker = (Worker){.process = process_fork(), .replies = ends[0]};
    if (worker->process == 0)
        serve(pool, index, count, ends[1]);
    close(ends[1]);
    if (worker->process < 0)
        close(ends[0]);
    return worker->process > 0;
}

/* Waits until so many bytes are in the buffer, taking in one read all that are ready. */
static bool receive(const Pool *pool, Worker *worker, size_t size, Error *error) {
    if (worker->to - worker->from >= size)
        return true;
    if (worker->capacity < size + PIPE_BYTES) {
        char *grown = realloc(worker->buffer, size + PIPE_BYTES);
        if (!grown)
            return OUT_OF_MEMORY(error);
        worker->buffer = grown;
        worker->capacity = size + PIPE_BYTES;
    }
    memmove(worker->buffer, worker->buffer + worker->from, worker->to - worker->from);
    worker->to -= worker->from;
    worker->from = 0;
    struct pollfd waiting = {.fd = worker->replies, .events = POLLIN};
    while (worker->to < size) {
        TRY(!pool->attend || pool->attend(pool->context));
        if (poll(&waiting, 1, 50) <= 0)
            continue;
        const ssize_t got =
            read(worker->replies, worker->buffer + worker->to, worker->capacity - worker->to);
        if (got <= 0)
            return FAIL_WITH(error, STATUS_STOPPED,
                             "a worker process was killed, or ran out of memory; for the latter, "
                             "try a lower -j");
        worker->to += (size_t)got;
    }
    return true;
}

static bool collect(const Pool *pool, long job, Worker *worker, Error *error) {
    size_t size;
    TRY(receive(pool, worker, sizeof size, error));
    memcpy(&size, worker->buffer + worker->from, sizeof size);
    TRY(receive(pool, worker, sizeof size + size, error));
    worker->from += sizeof size + size;
    return pool->collect(pool->context, job, worker->buffer + worker->from - size, size);
}

bool pool_run(const Pool *pool, Error *error) {
    Worker workers[MAX_WORKERS];
    const int wanted = pool->workers > 0 ? pool->workers : available_cores();
    const int asked = wanted < MAX_WORKERS ? wanted : MAX_WORKERS;
    const int count = pool->count < asked ? (int)pool->count : asked;
    int started = 0;
    while (started < count && launch(pool, started, count, &workers[started]))
        started++;
    bool good =
        started == count ||
        FAIL_WITH(error, STATUS_STOPPED, "cannot start %d worker processes: %s; try a lower -j",
                  count, strerror(errno));
    for (long job = 0; good && started > 0 && job < pool->count; job++)
        good = collect(pool, job, &workers[job % started], error);
    for (int i = 0; i < started; i++) {
        kill(workers[i].process, SIGKILL);
        close(workers[i].replies);
        free(workers[i].buffer);
        process_wait(workers[i].process);
    }
    return good;
}
