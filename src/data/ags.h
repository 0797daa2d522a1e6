/* One group of an AGS4 file, as a plain table on the same lines. */
#ifndef DATA_AGS_H
#define DATA_AGS_H

#include "data/encoding.h"

bool is_ags(const Text *text);

/* In place. `group` may be NULL, and is then asked for. */
bool ags_keep_group(const char *file, Text *text, const char *group, Error *error);

#endif
