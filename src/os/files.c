#include "os/files.h"
#include "core/text.h"

#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FileIdentity file_identity(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (FileIdentity){status.st_dev, status.st_ino}
                                    : (FileIdentity){0, 0};
}

bool make_folders(const char *path, int *created) {
    char partial[PATH_MAX];
    const size_t length = strlen(path);
    *created = 0;
    errno = ENAMETOOLONG;
    TRY(length < sizeof partial);
    for (size_t end = 1; end <= length; end++) {
        if ((end < length && path[end] != '/') || path[end - 1] == '/')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        const bool made = mkdir(partial, 0777) == 0;
        TRY(made || errno == EEXIST);
        *created += made;
    }
    return true;
}
void unmake_folders(const char *path, int count) {
    char partial[PATH_MAX];
    snprintf(partial, sizeof partial, "%s", path);
    for (size_t end = strlen(partial); end > 0 && count > 0; end--)
        if (partial[end] == '/' || partial[end] == '\0') {
            partial[end] = '\0';
            count -= rmdir(partial) == 0;
        }
}

FileIdentity stream_identity(FILE *stream) {
    struct stat status;
    return fstat(fileno(stream), &status) == 0 ? (FileIdentity){status.st_dev, status.st_ino}
                                               : (FileIdentity){0, 0};
}

FileKind file_kind(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return FILE_ABSENT;
    return S_ISREG(status.st_mode) ? FILE_REGULAR : FILE_OTHER;
}

bool same_contents(const char *a, const char *b) {
    FILE *first = fopen(a, "rb"), *second = fopen(b, "rb");
    bool same = first && second && stream_size(first) == stream_size(second);
    char one[BUFSIZ], other[BUFSIZ];
    for (size_t got; same && (got = fread(one, 1, sizeof one, first)) > 0;)
        same = fread(other, 1, got, second) == got && memcmp(one, other, got) == 0;
    if (first)
        fclose(first);
    if (second)
        fclose(second);
    return same;
}

size_t stream_size(FILE *stream) {
    struct stat status;
    return fstat(fileno(stream), &status) == 0 ? (size_t)status.st_size : 0;
}

bool file_is_readable(const char *path) {
    return access(path, R_OK) == 0;
}

void remove_folder(const char *folder) {
    DIR *directory = opendir(folder);
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));)
        unlinkat(dirfd(directory), entry->d_name, 0);
    closedir(directory);
    rmdir(folder);
}

bool find_private_folder(char *folder, size_t size) {
    const char *const roots[] = {getenv("XDG_CACHE_HOME"), getenv("HOME"), getenv("TMPDIR"),
                                 "/tmp"};
    for (int i = 0; i < COUNT(roots); i++) {
        if (!roots[i] || *roots[i] != '/')
            continue;
        if (i < 2)
            snprintf(folder, size, "%s/%smatpoint", roots[i], i == 1 ? ".cache/" : "");
        else
            snprintf(folder, size, "%s/matpoint-%u", roots[i], (unsigned)getuid());
        struct stat status;
        int created;
        if (make_folders(folder, &created) && lstat(folder, &status) == 0 &&
            S_ISDIR(status.st_mode) && status.st_uid == getuid() && chmod(folder, 0700) == 0)
            return true;
    }
    return false;
}

bool make_scratch_folder(char *path) {
    return mkdtemp(path) != NULL;
}

static int in_natural_order(const void *a, const void *b) {
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

bool visit_matches(const char *folder, const char *pattern, FileVisitor visit, void *context,
                   size_t *count) {
    char full[2 * PATH_MAX];
    size_t length = 0;
    for (; *folder && length + 2 < sizeof full; folder++) {
        if (strchr("*?[]{}\\", *folder))
            full[length++] = '\\';
        full[length++] = *folder;
    }
    snprintf(full + length, sizeof full - length, "%s", pattern);
    glob_t found;
    *count = glob(full, GLOB_NOSORT | GLOB_BRACE, NULL, &found) == 0 ? found.gl_pathc : 0;
    if (*count > 0)
        qsort(found.gl_pathv, *count, sizeof(char *), in_natural_order);
    bool good = true;
    for (size_t i = 0; good && i < *count; i++)
        good = visit(context, found.gl_pathv[i]);
    globfree(&found);
    return good;
}

bool find_in_any_case(char *path) {
    char *base = path + (file_base(path) - path), folder[PATH_MAX];
    if (file_kind(path) != FILE_ABSENT)
        return true;
    snprintf(folder, sizeof folder, "%.*s", (int)(base - path) - 1, base > path ? path : ".");
    DIR *listing = find_in_any_case(folder) ? opendir(folder) : NULL;
    TRY(listing);
    const struct dirent *entry = readdir(listing);
    while (entry && !same_word(entry->d_name, base))
        entry = readdir(listing);
    if (entry) {
        memcpy(path, folder, base > path ? (size_t)(base - path) - 1 : 0);
        memcpy(base, entry->d_name, strlen(base) + 1);
    }
    closedir(listing);
    return entry != NULL;
}

bool full_name(const char *path, char full[PATH_MAX]) {
    return realpath(path, full) != NULL;
}

static const char *skip_dots(const char *path) {
    while (starts_with(path, "./"))
        path += 1 + strspn(path + 1, "/");
    return path;
}

bool same_place(const char *a, const char *b) {
    char folder[2][PATH_MAX];
    TRY(strcmp(file_base(a), file_base(b)) == 0);
    snprintf(folder[0], PATH_MAX, "%.*s.", (int)(file_base(a) - a), a);
    snprintf(folder[1], PATH_MAX, "%.*s.", (int)(file_base(b) - b), b);
    return strcmp(skip_dots(a), skip_dots(b)) == 0 ||
           same_file(file_identity(folder[0]), file_identity(folder[1]));
}
