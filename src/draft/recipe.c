#include "draft/recipe.h"

#include "core/number.h"
#include "core/text.h"

/* A parameter is `text`; without that it is fitted, from `factor` times a reading if there is one.
 */
typedef struct {
    const char *laws, *parameter, *text;
    ReadingName from;
    double factor;
} Entry;

#define FRICTIONAL "mohr-coulomb drucker-prager "
#define CLAYS "cam-clay casm "
#define FREE NULL, READINGS, 0
#define FIXED(text) text, READINGS, 0

static const Entry ENTRIES[] = {
    {"elastic von-mises ", "E", NULL, READ_E, 1},
    {FRICTIONAL "hoek-brown ", "E", NULL, READ_E50, 1},
    {"elastic von-mises " FRICTIONAL CLAYS "hoek-brown ", "nu",
     FIXED("0.3     # usual; not fitted")},
    {"von-mises ", "sigma_y", NULL, READ_RP02, 0.8},
    {"von-mises ", "Q", NULL, READ_RM, 0.1},
    {"von-mises ", "b", FREE},
    {"von-mises ", "C1", NULL, READ_E, 0.1},
    {"von-mises ", "gamma1", FREE},
    {"hardening-soil ", "E50_ref", NULL, READ_E50, 1},
    {"hardening-soil ", "Eoed_ref", NULL, READ_E50, 0.9},
    {"hardening-soil ", "Eur_ref", NULL, READ_E50, 4},
    {"hardening-soil ", "m", FREE},
    {FRICTIONAL "hardening-soil ", "phi", NULL, READ_PHI_PEAK, 1},
    {FRICTIONAL "hardening-soil hoek-brown ", "psi", NULL, READ_PSI, 1},
    {FRICTIONAL, "c", FREE},
    {"hardening-soil ", "Rf", FREE},
    {CLAYS, "lambda", FREE},
    {CLAYS, "kappa", FREE},
    {CLAYS, "M", NULL, READ_M, 1},
    {"casm ", "r", FREE},
    {"casm ", "n", FREE},
    {"hoek-brown ", "sigma_ci", FREE},
    {"hoek-brown ", "mi", FREE},
    {"hoek-brown ", "GSI", FIXED("100     # intact rock")},
    {"hypoplastic ", "phi_c", NULL, READ_PHI_FINAL, 1},
    {"hypoplastic ", "hs", FREE},
    {"hypoplastic ", "n", FREE},
    {"hypoplastic ", "ed0",
     FIXED("0.6 * critical     # usual ratios; give measured limits if you have them")},
    {"hypoplastic ", "ec0", FIXED("critical")},
    {"hypoplastic ", "ei0", FIXED("1.15 * critical")},
    {"hypoplastic ", "alpha", FREE},
    {"hypoplastic ", "beta", FREE},
    {"sanisand ", "G0", FREE},
    {"sanisand ", "nu", FIXED("0.05     # this, c and m are usual values; not fitted")},
    {"sanisand ", "c", FIXED("0.712")},
    {"sanisand ", "m", FIXED("0.05")},
    {"sanisand ", "Mc", NULL, READ_M, 1},
    {"sanisand ", "e0", NULL, READ_LOOSEST, 1},
    {"sanisand ", "lambda_c", FREE},
    {"sanisand ", "xi", FREE},
    {"sanisand ", "h0", FREE},
    {"sanisand ", "ch", FREE},
    {"sanisand ", "nb", FREE},
    {"sanisand ", "A0", FREE},
    {"sanisand ", "nd", FREE},
};

/* Without a unit, a stress has no usual range. */
static void write_entry(FILE *stream, const Law *law, const Entry *entry, const double *reading,
                        bool has_units) {
    const double start = entry->from == READINGS ? NAN : entry->factor * reading[entry->from];
    const bool needs_bounds =
        !has_units &&
        law->parameters.entry[parameter_index(&law->parameters, entry->parameter)].kind ==
            KIND_STRESS;
    fprintf(stream, "  %s = ", entry->parameter);
    if (entry->text)
        fputs(entry->text, stream);
    else if (!(start > 0 && isfinite(start)))
        fputs(needs_bounds ? "fit in " MARK "     # give bounds, or add `units` above" : "fit",
              stream);
    else if (needs_bounds)
        fprintf(stream, "fit %s in %s .. %s", number_rounded(start, 4).text,
                number_rounded(start / 20, 2).text, number_rounded(start * 20, 2).text);
    else
        fprintf(stream, "fit %s", number_rounded(start, 4).text);
    fputc('\n', stream);
}

void write_material(FILE *stream, const Law *law, const double reading[READINGS], bool has_units) {
    const double loosest = isnan(reading[READ_LOOSEST]) ? 0.9 : reading[READ_LOOSEST];
    if (same_word(law->name, "hypoplastic"))
        fprintf(stream, "let critical = fit %.3g in %.3g .. %.3g\n\n", 1.03 * loosest,
                0.9 * loosest, 1.6 * loosest);
    fprintf(stream, "material %s\n", law->name);
    for (int i = 0; i < COUNT(ENTRIES); i++)
        if (strstr(ENTRIES[i].laws, law->name))
            write_entry(stream, law, &ENTRIES[i], reading, has_units);
}
