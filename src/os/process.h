/* Child processes, shared memory and a clock. */
#ifndef OS_PROCESS_H
#define OS_PROCESS_H

#include "core/error.h"

#include <stddef.h>
#include <stdio.h>
#include <sys/types.h>

typedef enum { PROGRAM_SUCCEEDED, PROGRAM_FAILED, PROGRAM_NOT_FOUND } ProgramResult;

/* Runs a program from the search path, without a shell. `output` receives the start of what it
 * prints, terminated; but its standard output goes to `product`, unless that is NULL. */
ProgramResult program_run(const char *const *arguments, FILE *product, char *output, size_t size);

/* Forks a child that ignores Ctrl-C and dies with its parent. */
pid_t process_fork(void);

/* Returns the wait status, which is lost in a host that ignores SIGCHLD. */
enum { WAIT_LOST = -1 };
int process_wait(pid_t child);

/* These retry after a signal; the reader fails at the end of the file too. */
bool write_all(int descriptor, const void *bytes, size_t size);
bool read_all(int descriptor, void *bytes, size_t size);

/* Zeroed memory that children share, or NULL. */
void *shared_allocate(size_t size);
void shared_free(void *memory, size_t size);

/* Seconds on a clock that only advances. */
double clock_now(void);

bool errors_go_to_terminal(void);

#endif
