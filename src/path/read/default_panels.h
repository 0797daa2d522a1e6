/* The panels that suit a test, for a file that names none. */
#ifndef PATH_READ_DEFAULT_PANELS_H
#define PATH_READ_DEFAULT_PANELS_H

#include "plan/test.h"

void choose_panels(Test *test);

#endif
