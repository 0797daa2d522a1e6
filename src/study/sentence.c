#include "study/sentence.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void say(Sentence *sentence, const char *format, ...) {
    const size_t used = strlen(sentence->text), room = sizeof sentence->text - used;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(sentence->text + used, room, format, arguments);
    va_end(arguments);
    if (length > 0 && (size_t)length >= room)
        memcpy(sentence->text + sizeof sentence->text - sizeof "...", "...", sizeof "...");
}

void say_next(Sentence *sentence, Tone tone) {
    sentence->tone = tone > sentence->tone ? tone : sentence->tone;
    if (*sentence->text)
        say(sentence, " ");
}
