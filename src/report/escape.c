#include "report/escape.h"

#include <stdbool.h>
#include <string.h>

/* The bytes of the UTF-8 character here, or 0 if there is none: a file name may be anything. */
static int character_length(const unsigned char *at) {
    const int length = (*at >= 0xC2) + (*at >= 0xE0) + (*at >= 0xF0) + 1;
    if (*at < 0x80)
        return 1;
    const bool overlong = (*at == 0xE0 && at[1] < 0xA0) || (*at == 0xF0 && at[1] < 0x90);
    const bool unassigned =
        (*at == 0xED && at[1] >= 0xA0) || (*at == 0xF4 && at[1] >= 0x90) || *at > 0xF4;
    for (int i = 1; i < length; i++)
        if ((at[i] & 0xC0U) != 0x80)
            return 0;
    return length == 1 || overlong || unassigned ? 0 : length;
}

/* `special` lists the characters that `spelling` replaces; other control characters become spaces.
 */
static void write_escaped(FILE *stream, const char *text, const char *special,
                          const char *const *spelling) {
    while (*text) {
        const int length = character_length((const unsigned char *)text);
        const char *found = strchr(special, *text);
        if (found)
            fputs(spelling[found - special], stream);
        else if (length == 0)
            fputs("\uFFFD", stream);
        else
            fwrite((unsigned char)*text < ' ' ? " " : text, 1, (size_t)length, stream);
        text += length > 0 ? length : 1;
    }
}

void write_json_string(FILE *stream, const char *text) {
    static const char *const SPELLING[] = {"\\\"", "\\\\", "\\n", "\\t"};
    fputc('"', stream);
    write_escaped(stream, text, "\"\\\n\t", SPELLING);
    fputc('"', stream);
}

/* In single quotes gnuplot expands nothing. Its scanners for macros and for strings disagree about
 * a backslash or a doubled quote there, so those go in as separate strings, by their codes. */
void write_gnuplot_string(FILE *stream, const char *text) {
    static const char *const SPELLING[] = {"'.\"\\047\".'", "'.\"\\134\".'", "'.\"\\140\".'",
                                           "'.\"\\100\".'"};
    fputc('\'', stream);
    write_escaped(stream, text, "'\\`@", SPELLING);
    fputc('\'', stream);
}

/* A file's name must keep every byte, text or not. */
void write_gnuplot_file(FILE *stream, const char *name) {
    fputc('\'', stream);
    while (*name) {
        const unsigned char *at = (const unsigned char *)name;
        const int length = *at < ' ' || strchr("'\\`@", *name) ? 0 : character_length(at);
        if (length > 0)
            fwrite(name, 1, (size_t)length, stream);
        else
            fprintf(stream, "'.\"\\%03o\".'", *at);
        name += length > 0 ? length : 1;
    }
    fputc('\'', stream);
}

void write_xml_text(FILE *stream, const char *text) {
    static const char *const SPELLING[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#10;"};
    write_escaped(stream, text, "&<>\"\n", SPELLING);
}
