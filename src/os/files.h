/* Files and folders. Where one of these fails, errno says why. */
#ifndef OS_FILES_H
#define OS_FILES_H

#include "core/error.h"

#include <limits.h>
#include <stdio.h>
#include <sys/types.h>

/* What makes two names one file. Both are 0 if it does not exist. */
typedef struct {
    dev_t device;
    ino_t inode;
} FileIdentity;

FileIdentity file_identity(const char *path);

static inline bool same_file(FileIdentity a, FileIdentity b) {
    return a.inode != 0 && a.inode == b.inode && a.device == b.device;
}

/* Whether two names would be one file, though it and its folders need not exist yet. */
bool same_place(const char *a, const char *b);

/* Creates a folder with its parents; `created` receives how many of them were new. */
bool make_folders(const char *path, int *created);

FileIdentity stream_identity(FILE *stream);

typedef enum { FILE_ABSENT, FILE_REGULAR, FILE_OTHER } FileKind;
FileKind file_kind(const char *path);

/* Whether two files can be read, and have the same bytes. */
bool same_contents(const char *a, const char *b);

/* Removes so many of the last folders of a path, if they are empty. */
void unmake_folders(const char *path, int count);

/* 0 if it is not known, as for a pipe. */
size_t stream_size(FILE *stream);

/* From the root, and without links. The file must exist. */
bool full_name(const char *path, char full[PATH_MAX]);

bool file_is_readable(const char *path);

/* Whether there is such a file, but for letter case. `path` then becomes its name. */
bool find_in_any_case(char *path);

/* Removes a folder with the files in it. */
void remove_folder(const char *folder);

/* A folder for this program's cache, which only the user can write to. */
bool find_private_folder(char *folder, size_t size);

/* Makes a folder with a new name, in place of the XXXXXX that ends `path`. */
bool make_scratch_folder(char *path);

typedef bool (*FileVisitor)(void *context, const char *path);

/* Visits the files that match `pattern` in `folder`, which is itself no pattern, in natural order:
 * 2 before 10. False if a visit is; `count` receives the number that match. */
bool visit_matches(const char *folder, const char *pattern, FileVisitor visit, void *context,
                   size_t *count);

#endif
