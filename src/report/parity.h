/* A panel of the model against the measurement, for a `compare` of one number a test. */
#ifndef REPORT_PARITY_H
#define REPORT_PARITY_H

#include "report/panel.h"

/* Whether this one of the first curve's test has peers to be drawn with. */
bool parity_applies(const Picture *picture, int single);

void parity_write(FILE *stream, const Picture *picture, int single);

#endif
