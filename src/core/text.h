/* Words compared as the path language compares them: ASCII letter case means nothing. */
#ifndef CORE_TEXT_H
#define CORE_TEXT_H

#include "core/error.h"

#include <stdint.h>
#include <string.h>

static inline int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

static inline bool same_word(const char *a, const char *b) {
    for (; lower_case(*a) == lower_case(*b); a++, b++)
        if (!*a)
            return true;
    return false;
}

static inline bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline const char *plural(long count) {
    return count == 1 ? "" : "s";
}

/* The index of a word in a list that ends with NULL, or -1. */
int word_index(const char *const *words, const char *word);

/* Appends "a, b or c" to a message. */
void append_words(Error *error, const char *const *words);

/* The search for the known name that a mistyped one is closest to. Start it as {.typed = name}. */
typedef struct {
    const char *typed;
    const char *best;
    int distance;
} NearName;

void near_consider(NearName *near, const char *candidate);

/* The search over a list that ends with NULL. */
NearName near_among(const char *typed, const char *const *words);

/* Appends "; did you mean `x`?" if there is a near name, and says whether there was. */
bool near_append(const NearName *near, Error *error);

/* The part of a file name after its last slash, and the length of that without its extension. */
const char *file_base(const char *path);
int file_stem_length(const char *base);

/* FNV-1a. */
void hash_text(uint64_t *hash, const char *text);

#endif
