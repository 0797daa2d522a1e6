#include "support/foreign.h"

const char *skew_umat(int habit, double onset) {
    return text_of(
        "material umat \"%s\"; props = 1000, 400, %d, %g; nstatv = 2; solver; timeout = %g; ",
        source_file("tests/laws/umats.c"), habit, onset, habit == HANGS ? 0.3 : 30);
}

const char *skew_mfront(const char *name) {
    return text_of("material mfront \"%s\" \"%s\"; ", source_file("tests/laws/behaviours.c"), name);
}

void write_spring(const char *file, const char *lines, const char *after) {
    write_file(file, text_of(UMAT_HEAD UMAT_ARRAYS "%s\n      s = s + e*de0\n      end\n%s", lines,
                             after));
}

double spring_force(const char *material) {
    return final(run_path("material umat %s; " STRETCH, material), "sig_zz");
}
