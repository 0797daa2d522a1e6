/* A statement about a study in plain words, built piece by piece. */
#ifndef STUDY_SENTENCE_H
#define STUDY_SENTENCE_H

#include "core/error.h"

/* Ordered by gravity. */
typedef enum { TONE_PLAIN, TONE_GOOD, TONE_CARE, TONE_BAD } Tone;

typedef struct {
    Tone tone;
    char text[1200];
} Sentence;

/* Appends. What has no room ends in "...". */
void say(Sentence *sentence, const char *format, ...) PRINTF_LIKE(2, 3);

/* Starts a further statement in it: adds a space if there is one already, and raises the tone. */
void say_next(Sentence *sentence, Tone tone);

/* A longer list is cut short. */
enum { MOST_NAMED = 6 };

/* What comes before item `index` of `count` in "a, b and c". */
static inline const char *list_joint(int index, int count) {
    return index == 0 ? "" : index + 1 < count ? ", " : " and ";
}

#endif
