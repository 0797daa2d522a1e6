#include "foreign/umat/umat.h"

#include "core/text.h"
#include "foreign/load/module.h"
#include "foreign/umat/probes.h"

#include <ctype.h>
#include <fenv.h>
#include <stdio.h>

CONSTANTS_FIT(Umat);

static bool start_variables(const Umat *law, State *state, Error *error) {
    const UmatSetup *setup = law->setup;
    const int count = (int)setup->statev_count;
    double statev[UMAT_MAX_STATEV + OVERRUN_ROOM] = {0}, coords[3];
    int nstatv = count, ncrds = 3, noel = (int)setup->noel, npt = 1, layer = 1, kspt = 1;
    memcpy(coords, setup->coords, sizeof coords);
    if (law->sdvini)
        law->sdvini(statev, coords, &nstatv, &ncrds, &noel, &npt, &layer, &kspt);
    for (int i = count; i < COUNT(statev); i++)
        if (statev[i] != 0)
            return FAIL(error, "SDVINI sets state variable %d, but nstatv = %d; raise nstatv",
                        i + 1, count);
    for (int i = 0; i < count; i++) {
        state->internal[i] = i < setup->statev_given ? setup->statev[i] : statev[i];
        if (!isfinite(state->internal[i]))
            return FAIL(error,
                        "SDVINI gives state variable %d no finite value; set it with `statev`",
                        i + 1);
    }
    return true;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    (void)initial;
    const Umat *law = constants_of(material);
    for (int i = 0; i < 6; i++)
        if (!umat_has_component(law->setup, i) && state->stress.v[i] != 0)
            return FAIL(error,
                        "the initial stress has a component that `ntens = %ld` leaves out; "
                        "make it 0",
                        law->setup->ntens);
    if (law->externaldb)
        externaldb_begin(law->externaldb);
    return start_variables(law, state, error);
}

/* An overrun must not be stepped round, as a NaN may be. */
static Update check_variables(const Answer *answer, int count) {
    static char lost[100], overrun[100]; /* the law has its process to itself */
    const int last = umat_overrun(answer);
    if (last > 0) {
        snprintf(overrun, sizeof overrun, "the law writes STATEV(%d); raise nstatv", last);
        return GIVE_UP(overrun);
    }
    for (int i = 0; i < count; i++)
        if (!isfinite(answer->statev[i])) {
            snprintf(lost, sizeof lost, "the law returned NaN or an infinite value in STATEV(%d)",
                     i + 1);
            return RETRY(lost);
        }
    return UPDATED;
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const Umat *law = constants_of(material);
    const UmatSetup *setup = law->setup;
    const int count = (int)setup->statev_count;
    Answer answer;
    if (fetestexcept(FE_INVALID))
        feclearexcept(FE_INVALID);
    umat_call(law, old, increment, CALL_USUAL, &answer);
    if (needs_more_props(law, old, increment, &answer))
        return RETRY(setup->too_few);
    if (answer.a.pnewdt < 1)
        return (Update){"the law keeps asking for a smaller step (PNEWDT)",
                        fmax(answer.a.pnewdt, 0)};
    const Update checked = check_variables(&answer, count);
    if (checked.failure)
        return checked;
    new->stress = answer.stress;
    memcpy(new->internal, answer.statev, (size_t)count * sizeof(double));
    for (int i = 0; i < ENERGIES; i++)
        new->internal[count + i] = isfinite(answer.a.energy[i]) ? answer.a.energy[i] : 0;
    memcpy(&new->internal[strain_slot(setup)], &answer.strain, sizeof answer.strain);
    if (tangent)
        umat_tangent(setup, &answer, tangent);
    const double findings = probe_law(law, old, increment, &answer);
    /* What the law keeps for itself must be of the usual call. */
    if (law->externaldb && findings != old->internal[findings_slot(setup)])
        umat_call(law, old, increment, CALL_USUAL, &answer);
    new->internal[findings_slot(setup)] = findings;
    return UPDATED;
}

static void commit(const Material *material, bool last) {
    const Umat *law = constants_of(material);
    (last ? externaldb_end : externaldb_commit)(law->externaldb);
}

static const char *remark(const Material *material, const State *state) {
    const UmatSetup *setup = ((const Umat *)constants_of(material))->setup;
    return describe_findings(setup, state->internal[findings_slot(setup)]);
}

static const Law LAW_UMAT = {.name = "umat",
                             .summary = "an Abaqus user material",
                             .traits = FOREIGN_TRAITS,
                             .start = start,
                             .update = update,
                             .commit = commit,
                             .remark = remark};

/* As gfortran, a C compiler and Windows sources spell it. */
static AnyFunction find_routine(void *module, const char *name) {
    char lower[256], upper[256];
    size_t i = 0;
    for (; name[i] && i + 1 < sizeof lower; i++) {
        lower[i] = (char)tolower((unsigned char)name[i]);
        upper[i] = (char)toupper((unsigned char)name[i]);
    }
    lower[i] = upper[i] = '\0';
    void *symbol = library_symbol(module, "%s_", lower);
    const char *const spellings[] = {name, lower, upper};
    for (int k = 0; !symbol && k < COUNT(spellings); k++)
        symbol = library_symbol(module, "%s", spellings[k]);
    return as_function(symbol);
}

bool umat_material(Arena *arena, const UmatSetup *setup, Material *material, Error *error) {
    *material = (Material){.law = &LAW_UMAT, .traits = LAW_UMAT.traits};
    Umat *law = constants_to_fill(material);
    const char *symbol = setup->symbol ? setup->symbol : "UMAT";
    *law = (Umat){.setup = setup,
                  .umat = (matpoint_umat_function *)find_routine(setup->module, symbol),
                  .externaldb = (Externaldb *)find_routine(setup->module, "UEXTERNALDB"),
                  .sdvini = (Sdvini *)find_routine(setup->module, "SDVINI")};
    material->traits.keeps_history = law->externaldb != NULL;
    if (!law->umat)

        return FAIL(error,
                    "there is no routine %s in this file; name the right one with `symbol = "
                    "\"...\"` (in a Fortran module: \"__module_MOD_routine\")",
                    symbol);
    if (strlen(setup->name) > NAME_LENGTH)
        return FAIL(error, "the material's name is longer than %d characters; shorten it",
                    NAME_LENGTH);
    memset(law->name, ' ', NAME_LENGTH);
    for (size_t i = 0; setup->name[i]; i++)
        law->name[i] = (char)toupper((unsigned char)setup->name[i]);
    Variable *variables = NEW(arena, Variable, setup->named_count, error);
    TRY(variables);
    for (int i = 0; i < setup->named_count; i++) {
        variables[i] = (Variable){arena_printf(arena, error, "statev_%d", i + 1), KIND_NUMBER};
        TRY(variables[i].name);
    }
    material->variables = variables;
    return true;
}

bool umat_resize(Material *material, Error *error) {
    const UmatSetup *setup = ((const Umat *)constants_of(material))->setup;
    if (setup->statev_count > setup->named_count)
        return FAIL(error, "nstatv cannot be fitted; give it a fixed value");
    if (setup->statev_given > setup->statev_count)
        return FAIL(error, "there are %d values for nstatv = %ld; raise nstatv",
                    setup->statev_given, setup->statev_count);
    if (setup->ntens != 3 && setup->ntens != 4 && setup->ntens != 6)
        return FAIL(
            error,
            "ntens is 6 for a solid, 4 for plane strain or axial symmetry, and 3 for plane stress");
    name_variables(material, material->variables, (int)setup->statev_count);
    material->internal_count = findings_slot(setup) + 1;
    return true;
}
