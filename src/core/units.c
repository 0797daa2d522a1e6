#include "core/units.h"

#include "core/text.h"

#include <math.h>
#include <stddef.h>

#define PSI 6894.757293168361

static const Unit LANGUAGE[] = {
    {"Pa", KIND_STRESS, 1},          {"kPa", KIND_STRESS, 1e3}, {"MPa", KIND_STRESS, 1e6},
    {"GPa", KIND_STRESS, 1e9},       {"bar", KIND_STRESS, 1e5}, {"psi", KIND_STRESS, PSI},
    {"ksi", KIND_STRESS, 1e3 * PSI}, {"%", KIND_STRAIN, 0.01},  {"deg", KIND_ANGLE, 1},
    {"rad", KIND_ANGLE, 180 / M_PI}, {"s", KIND_TIME, 1},       {"min", KIND_TIME, 60},
    {"h", KIND_TIME, 3600},
};

#define YEAR (365.25 * 86400)

static const Unit RAW[] = {
    {"d", KIND_TIME, 86400},    {"year", KIND_TIME, YEAR}, {"mm", KIND_LENGTH, 1e-3},
    {"cm", KIND_LENGTH, 1e-2},  {"m", KIND_LENGTH, 1},     {"mm2", KIND_AREA, 1e-6},
    {"cm2", KIND_AREA, 1e-4},   {"m2", KIND_AREA, 1},      {"mm3", KIND_VOLUME, 1e-9},
    {"cm3", KIND_VOLUME, 1e-6}, {"ml", KIND_VOLUME, 1e-6}, {"N", KIND_FORCE, 1},
    {"kN", KIND_FORCE, 1e3},
};

static const Unit RAW_IN_TABLES[] = {
    {"day", KIND_TIME, 86400},
    {"years", KIND_TIME, YEAR},
    {"um", KIND_LENGTH, 1e-6},
    {"in", KIND_LENGTH, 0.0254},
    {"inch", KIND_LENGTH, 0.0254},
    {"in2", KIND_AREA, 0.0254 * 0.0254},
    {"cc", KIND_VOLUME, 1e-6},
    {"ccm", KIND_VOLUME, 1e-6},
    {"m3", KIND_VOLUME, 1},
    {"lbf", KIND_FORCE, PSI * 0.0254 * 0.0254},
    {"kip", KIND_FORCE, 1e3 * PSI * 0.0254 * 0.0254},
    {"kgf", KIND_FORCE, 9.80665},
};

/* Compared after normalise(): no spaces or carets, plain digits for superscripts, u for micro. */
static const Unit LABORATORY[] = {
    {"N/m2", KIND_STRESS, 1},
    {"kN/m2", KIND_STRESS, 1e3},
    {"MN/m2", KIND_STRESS, 1e6},
    {"N/mm2", KIND_STRESS, 1e6},
    {"kN/mm2", KIND_STRESS, 1e9},
    {"N/cm2", KIND_STRESS, 1e4},
    {"kN/cm2", KIND_STRESS, 1e7},
    {"hPa", KIND_STRESS, 100},
    {"mbar", KIND_STRESS, 100},
    {"kgf/cm2", KIND_STRESS, 98066.5},
    {"kg/cm2", KIND_STRESS, 98066.5},
    {"lbf/in2", KIND_STRESS, PSI},
    {"lb/in2", KIND_STRESS, PSI},
    {"kp/cm2", KIND_STRESS, 98066.5},
    {"t/m2", KIND_STRESS, 9806.65},
    {"kNm-2", KIND_STRESS, 1e3},
    {"Nmm-2", KIND_STRESS, 1e6},
    {"tsf", KIND_STRESS, PSI / 0.072},
    {"psf", KIND_STRESS, PSI / 144},
    {"ksf", KIND_STRESS, PSI / 0.144},
    {"-", KIND_STRAIN, 1},
    {"–", KIND_STRAIN, 1},
    {"1", KIND_STRAIN, 1},
    {"mm/mm", KIND_STRAIN, 1},
    {"m/m", KIND_STRAIN, 1},
    {"in/in", KIND_STRAIN, 1},
    {"percent", KIND_STRAIN, 0.01},
    {"pct", KIND_STRAIN, 0.01},
    {"‰", KIND_STRAIN, 1e-3},
    {"mm/m", KIND_STRAIN, 1e-3},
    {"um/m", KIND_STRAIN, 1e-6},
    {"uε", KIND_STRAIN, 1e-6},
    {"ustrain", KIND_STRAIN, 1e-6},
    {"microstrain", KIND_STRAIN, 1e-6},
    {"°", KIND_ANGLE, 1},
    {"sec", KIND_TIME, 1},
    {"seconds", KIND_TIME, 1},
    {"minutes", KIND_TIME, 60},
    {"hr", KIND_TIME, 3600},
    {"hours", KIND_TIME, 3600},
    {"days", KIND_TIME, 86400},
    {"ms", KIND_TIME, 1e-3},
};

static const Unit *find_among(const Unit *units, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (same_word(units[i].name, name))
            return &units[i];
    return NULL;
}

const Unit *unit_find(const char *name) {
    const Unit *unit = find_among(LANGUAGE, COUNT(LANGUAGE), name);
    return unit ? unit : find_among(RAW, COUNT(RAW), name);
}

static void normalise(const char *name, char *plain, size_t size) {
    size_t length = 0;
    for (; *name && length + 1 < size; name++) {
        if (starts_with(name, "²") || starts_with(name, "³"))
            plain[length++] = (char)(starts_with(name++, "²") ? '2' : '3');
        else if (starts_with(name, "µ") || starts_with(name, "μ"))
            plain[length++] = (char)(name++, 'u');
        else if (*name != ' ' && *name != '^')
            plain[length++] = *name;
    }
    plain[length] = '\0';
}

const Unit *unit_find_in_table(const char *name) {
    char plain[32];
    normalise(name, plain, sizeof plain);
    const Unit *unit = find_among(LANGUAGE, COUNT(LANGUAGE), plain);
    return unit ? unit : find_among(LABORATORY, COUNT(LABORATORY), plain);
}

const Unit *unit_find_raw(const char *name) {
    char plain[32];
    normalise(name, plain, sizeof plain);
    const Unit *unit = find_among(RAW, COUNT(RAW), plain);
    return unit ? unit : find_among(RAW_IN_TABLES, COUNT(RAW_IN_TABLES), plain);
}

const char *kind_phrase(Kind kind) {
    static const char *const phrases[] = {"a plain number", "a strain", "a stress", "an angle",
                                          "a time",         "a count",  "a length", "an area",
                                          "a volume",       "a force"};
    return phrases[kind];
}
