/* A study as one file that needs no other: a page to sign, and the details behind it. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include "study/study.h"

#include <stdio.h>

enum { ALL_TESTS = -1 };

/* Writes the SVG of one test, or of ALL_TESTS, to the stream; or returns false. */
typedef struct {
    void *context;
    bool (*draw)(void *context, int test, FILE *svg);
} Illustrator;

void html_study(FILE *stream, const Study *study, const Illustrator *illustrator);

#endif
