/* The two parts of the HTML report. Private to its writer. */
#ifndef REPORT_PAGES_H
#define REPORT_PAGES_H

#include "report/html.h"

/* With more tests than these the first page has their ranges. */
enum { MOST_LISTED_TESTS = 8 };

void write_first_page(FILE *stream, const Study *study, const Illustrator *illustrator);
void write_details(FILE *stream, const Study *study, const Illustrator *illustrator);

void write_picture(FILE *stream, int test, const Illustrator *illustrator);

/* The law's name, and the file of a user's own. */
void write_law_name(FILE *stream, const Test *test);

#endif
