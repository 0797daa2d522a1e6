/* What the parts of the HTML report share. */
#ifndef REPORT_MARKUP_H
#define REPORT_MARKUP_H

#include "core/number.h"
#include "core/units.h"
#include "report/escape.h"
#include "study/sentence.h"

#include <stddef.h>

/* `before` and `after` are markup. */
static inline void put(FILE *stream, const char *before, const char *text, const char *after) {
    fputs(before, stream);
    write_xml_text(stream, text);
    fputs(after, stream);
}

static inline const char *tone_class(Tone tone) {
    static const char *const CLASSES[] = {"plain", "good", "care", "bad"};
    return CLASSES[tone];
}

/* Empty for a bare number. Strains are fractions, as in a path file. */
static inline const char *unit_of(Kind kind, const char *stress_unit) {
    if (kind == KIND_STRESS)
        return stress_unit ? stress_unit : "";
    return kind == KIND_ANGLE ? "°" : kind == KIND_TIME ? "s" : "";
}

#endif
