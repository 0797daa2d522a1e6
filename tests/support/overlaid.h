/* Studies whose tests are run with an overlay, as the program runs them. */
#ifndef TESTS_SUPPORT_OVERLAID_H
#define TESTS_SUPPORT_OVERLAID_H

#include "support/runs.h"

/* The path must not be refused; it may stop or fail a check. It lasts as long as a Run. */
Study *overlaid(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
