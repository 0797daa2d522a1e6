/* A law's source files: their language, and the files that they include. */
#ifndef FOREIGN_LOAD_SOURCES_H
#define FOREIGN_LOAD_SOURCES_H

#include "core/error.h"

#include <limits.h>
#include <stdint.h>

typedef enum { NOT_SOURCE, FIXED_FORM, FREE_FORM, C_SOURCE, CXX_SOURCE } Language;

/* By the extension alone. */
Language language_of(const char *file);

/* Includes may be circular; these bound a walk through them. */
enum { MAX_INCLUDE_DEPTH = 16, MAX_INCLUDES = 10000 };

/* An include is sought beside the file that has it, and then in these places. */
typedef struct {
    const char *source;       /* beside this file */
    const char *const *flags; /* in the folders of their -I */
    const char *supplied;     /* in this folder, unless it is NULL */
} Search;

/* Whether a line includes a file that can be found. It may be spelt as on Windows: in any letter
 * case, and with backslashes. */
bool find_include(const Search *search, const char *holder, const char *line, char file[PATH_MAX]);

/* The text of the source, and of all that it includes. */
void hash_source(uint64_t *hash, const Search *search);

#endif
