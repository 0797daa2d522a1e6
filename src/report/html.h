/* A study as one page that needs no other file. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include "study/study.h"

#include <stdio.h>

/* Writes the SVG of one test to the stream, or returns false. */
typedef struct {
    void *context;
    bool (*draw)(void *context, int test, FILE *svg);
} Illustrator;

void html_study(FILE *stream, const Study *study, const Illustrator *illustrator);

#endif
