/* A panel of the model against the measurement, for a `compare` of one number a test. */
#ifndef REPORT_PARITY_H
#define REPORT_PARITY_H

#include "report/panel.h"

typedef struct {
    const Test *owner;
    const Single *single;
} Parity;

/* Those that several tests share. Returns their number. */
int parity_gather(const Picture *picture, Parity found[MAX_SINGLES]);

/* `number` counts these panels, and `place` all those of the picture. */
void parity_write(FILE *stream, const Picture *picture, Parity parity, int number, int place);

#endif
