/* The panels that suit a test, for a file that names none. */
#ifndef PLAN_PANELS_H
#define PLAN_PANELS_H

#include "plan/test.h"

void choose_panels(Test *test);

#endif
