/* The files that Abaqus offers a law to include. */
#ifndef FOREIGN_LOAD_HEADERS_H
#define FOREIGN_LOAD_HEADERS_H

#include "core/error.h"

#include <stdint.h>

bool headers_write(const char *folder);
void headers_hash(uint64_t *hash);

#endif
