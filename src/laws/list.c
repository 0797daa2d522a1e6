/* The built-in laws. */
#include "core/text.h"
#include "laws/material.h"

extern const Law LAW_ELASTIC, LAW_VON_MISES, LAW_MOHR_COULOMB, LAW_DRUCKER_PRAGER, LAW_CAM_CLAY,
    LAW_CASM, LAW_HARDENING_SOIL, LAW_HOEK_BROWN, LAW_HYPOPLASTIC, LAW_SANISAND;

const Law *const LAWS[] = {
    &LAW_ELASTIC, &LAW_VON_MISES,      &LAW_MOHR_COULOMB, &LAW_DRUCKER_PRAGER, &LAW_CAM_CLAY,
    &LAW_CASM,    &LAW_HARDENING_SOIL, &LAW_HOEK_BROWN,   &LAW_HYPOPLASTIC,    &LAW_SANISAND,
    NULL,
};

bool law_find(const char *name, const Law **law, Error *error) {
    for (int i = 0; LAWS[i]; i++)
        if (same_word(LAWS[i]->name, name)) {
            *law = LAWS[i];
            return true;
        }
    NearName near = {.typed = name};
    for (int i = 0; LAWS[i]; i++)
        near_consider(&near, LAWS[i]->name);
    (void)FAIL(error, "there is no law `%s`", name);
    if (!near_append(&near, error))
        for (int i = 0; LAWS[i]; i++)
            error_append(error, "%s%s", i ? ", " : "; the built-in laws are ", LAWS[i]->name);
    return false;
}
