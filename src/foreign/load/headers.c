#include "foreign/load/headers.h"

#include "core/text.h"

#include <limits.h>
#include <stdio.h>

/* The Fortran is valid in fixed and in free form. */
#define PARAMETERS "      implicit real*8(a-h,o-z)\n      parameter (nprecd=2)\n"
#define THREADS "      integer, external :: get_thread_id, getnumthreads\n"
#define ARRAY(name) "      integer(8), external :: SMA" name "ArrayCreate, SMA" name "ArrayAccess\n"
#define ARRAYS ARRAY("Int") ARRAY("Float") ARRAY("Real") ARRAY("LocalInt") ARRAY("LocalFloat")
#define NAMES "#define FOR_NAME(lower, upper) lower##_\n#define CALL_NAME(lower, upper) lower##_\n"

static const struct {
    const char *name, *text;
} HEADERS[] = {
    {"aba_param.inc", PARAMETERS},
    {"SMAAspUserSubroutines.hdr", THREADS ARRAYS},
    {"SMAAspUserUtilities.hdr", THREADS},
    {"SMAAspUserArrays.hdr", ARRAYS},
    {"aba_for_c.h", NAMES},
    {"omi_for_c.h", NAMES},
};

bool headers_write(const char *folder) {
    for (int i = 0; i < COUNT(HEADERS); i++) {
        char file[PATH_MAX];
        snprintf(file, sizeof file, "%s/%s", folder, HEADERS[i].name);
        FILE *stream = fopen(file, "we");
        TRY(stream);
        fputs(HEADERS[i].text, stream);
        TRY(fclose(stream) == 0);
    }
    return true;
}

void headers_hash(uint64_t *hash) {
    for (int i = 0; i < COUNT(HEADERS); i++)
        hash_text(hash, HEADERS[i].text);
}
