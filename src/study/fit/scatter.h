/* The points from which a fit may begin. */
#ifndef STUDY_FIT_SCATTER_H
#define STUDY_FIT_SCATTER_H

#include "study/fit/objective.h"

/* The first is the file's own start. The rest fill the bounds, or follow the expectations. */
bool scatter(const Domain *domain, int unknowns, Candidate *candidate, long count);

#endif
