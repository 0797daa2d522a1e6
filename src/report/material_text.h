/* A fitted material, written out for other path files. */
#ifndef REPORT_MATERIAL_TEXT_H
#define REPORT_MATERIAL_TEXT_H

#include "study/study.h"

#include <stdio.h>

/* NAME.fitted.path: the fitted material as a block to include. */
void write_fitted(FILE *stream, const Study *study);

#endif
