#include "os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* What is waiting in a pipe. One that has closed is no longer polled. */
static size_t drain(struct pollfd *pipe, char *bytes, size_t size) {
    if (!pipe->revents)
        return 0;
    const ssize_t got = read(pipe->fd, bytes, size);
    pipe->revents = 0;
    pipe->fd = got > 0 ? pipe->fd : -1;
    return got > 0 ? (size_t)got : 0;
}

/* Until both pipes close. Keeps the start of the messages, and copies the product. */
static void read_output(int messages, int product, char *output, size_t size, FILE *copy) {
    struct pollfd pipes[2] = {{messages, POLLIN, 0}, {product, POLLIN, 0}};
    char bytes[16384];
    size_t length = 0;
    while ((pipes[0].fd >= 0 || pipes[1].fd >= 0) && (poll(pipes, 2, -1) > 0 || errno == EINTR)) {
        size_t count = drain(&pipes[0], bytes, sizeof bytes);
        count = count < size - 1 - length ? count : size - 1 - length;
        memcpy(output + length, bytes, count);
        length += count;
        count = drain(&pipes[1], bytes, sizeof bytes);
        if (count > 0)
            fwrite(bytes, 1, count, copy);
    }
    while (length > 0 && output[length - 1] == '\n')
        length--;
    output[length] = '\0';
}

ProgramResult program_run(const char *const *arguments, FILE *product, char *output, size_t size) {
    int ends[2], apart[2];
    *output = '\0';
    if (pipe2(ends, O_CLOEXEC) != 0)
        return PROGRAM_FAILED;
    if (pipe2(apart, O_CLOEXEC) != 0) {
        close(ends[0]);
        close(ends[1]);
        return PROGRAM_FAILED;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, product ? apart[1] : ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    pid_t child;
    const int failure =
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    close(apart[1]);
    read_output(ends[0], apart[0], output, size, product);
    close(apart[0]);
    close(ends[0]);
    if (failure)
        return PROGRAM_NOT_FOUND;
    const int status = process_wait(child);
    return status == 0 || (status == WAIT_LOST && !*output) ? PROGRAM_SUCCEEDED : PROGRAM_FAILED;
}

pid_t process_fork(void) {
    fflush(NULL); /* or a child that calls exit() writes the buffers a second time */
    const pid_t child = fork();
    if (child != 0)
        return child;
    static const int FATAL[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTERM};
    for (int i = 0; i < COUNT(FATAL); i++)
        signal(FATAL[i], SIG_DFL);
    signal(SIGINT, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return 0;
}

int process_wait(pid_t child) {
    int status = WAIT_LOST;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

bool write_all(int descriptor, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(descriptor, (const char *)bytes + done, size - done);
        TRY(count >= 0 || errno == EINTR);
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool read_all(int descriptor, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = read(descriptor, (char *)bytes + done, size - done);
        TRY(count > 0 || (count < 0 && errno == EINTR));
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

void *shared_allocate(size_t size) {
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void shared_free(void *memory, size_t size) {
    if (memory)
        munmap(memory, size);
}

double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool errors_go_to_terminal(void) {
    return isatty(STDERR_FILENO);
}
