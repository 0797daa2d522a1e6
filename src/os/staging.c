#include "os/staging.h"

#include "core/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX ".matpoint.part-"

/* Returns a descriptor, or -1. */
static int lock_folder(const char *path, int how) {
    const int descriptor = open(*path ? path : ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, how) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static bool join(char path[PATH_MAX], const char *folder, const char *name) {
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s%s%s", folder, *folder ? "/" : "", name) < PATH_MAX;
}

/* Release 0.1.0 wrote .NAME.EXTENSION.PID.part beside each result. */
static bool is_orphaned_part(const char *name) {
    const char *suffix = strrchr(name, '.'), *digits = suffix;
    TRY(*name == '.' && strcmp(suffix, ".part") == 0);
    while (digits > name && is_digit(digits[-1]))
        digits--;
    return digits < suffix && digits > name + 2 && digits[-1] == '.' &&
           memchr(name + 1, '.', (size_t)(digits - name - 2)) &&
           kill((pid_t)strtol(digits, NULL, 10), 0) != 0 && errno == ESRCH;
}

static void clear_abandoned(const char *folder) {
    DIR *directory = opendir(*folder ? folder : ".");
    char path[PATH_MAX];
    for (const struct dirent *entry; directory && (entry = readdir(directory));) {
        if (is_orphaned_part(entry->d_name))
            unlinkat(dirfd(directory), entry->d_name, 0);
        struct stat status;
        if (!starts_with(entry->d_name, PREFIX) || !join(path, folder, entry->d_name) ||
            lstat(path, &status) != 0 || !S_ISDIR(status.st_mode))
            continue;
        const int lock = lock_folder(path, LOCK_EX | LOCK_NB);
        if (lock >= 0) {
            remove_folder(path);
            close(lock);
        }
    }
    if (directory)
        closedir(directory);
}

bool staging_open(Staging *staging, const char *folder) {
    /* Or another process could find the new folder before it is locked. */
    const int turn = lock_folder(folder, LOCK_EX);
    clear_abandoned(folder);
    *staging = (Staging){.folder = folder, .folder_lock = -1};
    const bool made = join(staging->path, folder, PREFIX "XXXXXX") && mkdtemp(staging->path);
    const int cause = errno;
    staging->lock = made ? lock_folder(staging->path, LOCK_EX) : -1;
    if (!made)
        *staging->path = '\0';
    if (turn >= 0)
        close(turn);
    errno = cause;
    return made;
}

void staging_exclude_others(Staging *staging) {
    if (*staging->path && staging->folder_lock < 0)
        staging->folder_lock = lock_folder(staging->folder, LOCK_EX);
}

typedef struct {
    char place[PATH_MAX], fresh[PATH_MAX], kept[PATH_MAX];
} Paths;

static bool paths_of(const Staging *staging, const Replacement *files, int index, Paths *paths) {
    char kept[32];
    snprintf(kept, sizeof kept, "earlier-%d", index);
    return join(paths->place, staging->folder, files[index].name) &&
           join(paths->fresh, staging->path, files[index].name) &&
           join(paths->kept, staging->path, kept);
}

/* A second link keeps the earlier file in its place meanwhile; not every file system has them. */
static bool replace(const Paths *paths, bool staged) {
    TRY((staged && link(paths->place, paths->kept) == 0) ||
        rename(paths->place, paths->kept) == 0 || errno == ENOENT);
    return !staged || rename(paths->fresh, paths->place) == 0;
}

bool staging_replace(const Staging *staging, const Replacement *files, int count, int *failed) {
    sigset_t all, before;
    Paths paths;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    for (*failed = 0; *failed < count; ++*failed)
        if (!paths_of(staging, files, *failed, &paths) || !replace(&paths, files[*failed].staged))
            break;
    const int cause = errno;
    for (int i = *failed; *failed < count && i >= 0; i--)
        if (paths_of(staging, files, i, &paths) && rename(paths.kept, paths.place) != 0 &&
            errno == ENOENT && i < *failed)
            unlink(paths.place);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return *failed == count;
}

void staging_close(Staging *staging) {
    if (!*staging->path)
        return;
    remove_folder(staging->path);
    *staging->path = '\0';
    if (staging->lock >= 0)
        close(staging->lock);
    if (staging->folder_lock >= 0)
        close(staging->folder_lock);
}
