#include "laws/preconsolidation.h"

const Parameter PRECONSOLIDATION[PRECONSOLIDATION_COUNT] = {
    VOID_RATIO_PARAMETER(OPTIONAL, "void ratio; the clays need it"),
    {"pc", KIND_STRESS, POSITIVE, OPTIONAL, 0, "preconsolidation pressure; give pc or OCR", NULL},
    {"OCR",
     KIND_NUMBER,
     {1, INFINITY, false, true},
     OPTIONAL,
     1,
     "pc over the smallest pc that admits the stress",
     NULL},
};

bool preconsolidation_read(const Values *initial, double least, double *pc, Error *error) {
    if (initial->given[INITIAL_PC] && initial->given[INITIAL_OCR])
        return FAIL_ON(error, "OCR", "pc and OCR say the same thing; keep one");
    *pc = initial->given[INITIAL_PC] ? initial->value[INITIAL_PC]
                                     : initial->value[INITIAL_OCR] * least;
    if (!isfinite(*pc))
        return FAIL(error, "no finite pc admits the initial stress; lower its deviator");
    if (*pc < least * (1 - 1e-9))
        return FAIL_ON(error, "pc",
                       "the initial stress is outside the yield surface, by %.6g: it needs pc >= "
                       "%.10g, not %.10g; raise pc or give OCR",
                       least - *pc, least, *pc);
    *pc = fmax(*pc, least);
    return true;
}
