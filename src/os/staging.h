/* A hidden folder in which files are written before they replace others, all or none. It is locked
 * while in use, so one that a killed process left is told from a live one, and cleared away. Where
 * one of these fails, errno says why. */
#ifndef OS_STAGING_H
#define OS_STAGING_H

#include "os/files.h"

typedef struct {
    const char *folder;  /* of the results; empty for the working folder */
    char path[PATH_MAX]; /* empty until it is made */
    int lock, folder_lock;
} Staging;

bool staging_open(Staging *staging, const char *folder);

/* Keeps other processes from replacing files in the folder, until staging_close. */
void staging_exclude_others(Staging *staging);

typedef struct {
    const char *name;
    bool staged; /* else the file of that name is only removed */
} Replacement;

/* On failure `failed` receives the index at fault, and the folder is as it was. */
bool staging_replace(const Staging *staging, const Replacement *files, int count, int *failed);

/* Removes the hidden folder, with what is left in it. */
void staging_close(Staging *staging);

#endif
