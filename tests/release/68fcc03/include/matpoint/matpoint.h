/* All of libmatpoint. */
#ifndef MATPOINT_MATPOINT_H
#define MATPOINT_MATPOINT_H

#include "law.h"
#include "run.h"
#include "umat.h"

#endif
