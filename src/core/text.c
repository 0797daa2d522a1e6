#include "core/text.h"

enum { LONGEST_NAME = 63 };

int word_index(const char *const *words, const char *word) {
    for (int i = 0; words[i]; i++)
        if (same_word(words[i], word))
            return i;
    return -1;
}

void append_words(Error *error, const char *const *words) {
    for (int i = 0; words[i]; i++) {
        const char *joint = words[i + 1] ? ", " : " or ";
        error_append(error, "%s%s", i ? joint : "", words[i]);
    }
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, int n, const char *b, int m) {
    int d[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (int i = 0; i <= n; i++)
        for (int j = 0; j <= m; j++) {
            d[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            const int replace = lower_case(a[i - 1]) != lower_case(b[j - 1]);
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + replace);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[n][m];
}

void near_consider(NearName *near, const char *candidate) {
    const size_t n = strlen(near->typed), m = strlen(candidate);
    if (n > LONGEST_NAME || m > LONGEST_NAME)
        return;
    const int distance = edit_distance(near->typed, (int)n, candidate, (int)m);
    const int allowed = least(1 + (int)n / 5, (int)(n > m ? n : m) - 1);
    if (distance <= allowed && (!near->best || distance < near->distance)) {
        near->best = candidate;
        near->distance = distance;
    }
}

NearName near_among(const char *typed, const char *const *words) {
    NearName near = {.typed = typed};
    for (int i = 0; words[i]; i++)
        near_consider(&near, words[i]);
    return near;
}

/* A laboratory's words that are spelt like the wrong name here, or like none. */
static const char *meaning_of(const char *typed) {
    static const struct {
        const char *words[5], *meaning;
    } WORDS[] = {
        {{"cu", "su", "c_u", "s_u"}, "an undrained strength is `c`, with phi = 0"},
        {{"sig_3", "sigma3", "sigma_3", "sig3"},
         "the cell pressure is `sig_r`, or `p` if it is all round"},
        {{"Cc", "Cs", "Cr"}, "lambda is Cc / 2.303, and kappa is Cs / 2.303"},
        {{"e0", "e_0"}, "did you mean `e`, in `initial`?"},
    };
    for (int i = 0; i < COUNT(WORDS); i++)
        if (word_index(WORDS[i].words, typed) >= 0)
            return WORDS[i].meaning;
    return NULL;
}

bool near_append(const NearName *near, Error *error) {
    const char *meaning = meaning_of(near->typed);
    if (meaning)
        error_append(error, "; %s", meaning);
    else if (near->best)
        error_append(error, "; did you mean `%s`?", near->best);
    return meaning || near->best;
}

const char *file_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

int file_stem_length(const char *base) {
    const char *dot = strrchr(base, '.');
    return (int)(dot && dot != base ? (size_t)(dot - base) : strlen(base));
}

void hash_text(uint64_t *hash, const char *text) {
    do
        *hash = (*hash ^ (unsigned char)*text) * 0x100000001B3U;
    while (*text++);
}
