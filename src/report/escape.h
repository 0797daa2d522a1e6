/* The user's text inside other languages. Whatever it holds, it stays text. */
#ifndef REPORT_ESCAPE_H
#define REPORT_ESCAPE_H

#include <stdio.h>

/* These three add their quotes. */
void write_json_string(FILE *stream, const char *text);
void write_gnuplot_string(FILE *stream, const char *text);
void write_gnuplot_file(FILE *stream, const char *name);

void write_xml_text(FILE *stream, const char *text);

#endif
