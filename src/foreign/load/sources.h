/* What a law's source files say of themselves: language, form and includes. */
#ifndef FOREIGN_LOAD_SOURCES_H
#define FOREIGN_LOAD_SOURCES_H

#include "core/error.h"

#include <stdint.h>

typedef enum { NOT_SOURCE, FIXED_FORM, FREE_FORM, C_SOURCE, CXX_SOURCE } Language;

/* By the extension alone. */
Language language_of(const char *file);

typedef struct {
    uint64_t hash; /* FNV-1a, of it and of all that it includes */
    Language language;
    bool preprocessed; /* it has lines for the C preprocessor */
} Survey;

void hash_text(uint64_t *hash, const char *text);

/* If `links` names a folder, each include that is spelt in another letter case gets a link there.
 */
Survey survey_source(const char *file, const char *links);

#endif
