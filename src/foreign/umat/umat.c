/* Real UMATs overwrite their inputs, so every argument is a scratch copy. */
#include "foreign/umat/umat.h"

#include "core/principal.h"
#include "core/text.h"
#include "foreign/load/module.h"
#include "matpoint/umat.h"

#include <ctype.h>
#include <fenv.h>
#include <stdio.h>

enum { NAME_LENGTH = 80, ENERGIES = 3, MARGIN = 16, OVERRUN_ROOM = 4096 };

typedef void Sdvini(double *statev, double *coords, int *nstatv, int *ncrds, int *noel, int *npt,
                    int *layer, int *kspt);

typedef void Externaldb(int *lop, int *lrestart, double *time, double *dtime, int *kstep,
                        int *kinc);

typedef struct {
    const UmatSetup *setup;
    Externaldb *externaldb;
    matpoint_umat_function *umat;
    Sdvini *sdvini;
    char name[NAME_LENGTH];
} Umat;
CONSTANTS_FIT(Umat);

/* Element 2 silences the laws that greet element 1. */
typedef struct {
    int ndi, nshr, ntens, nstatv, nprops, noel, npt, layer, kspt, jstep[4], kinc;
    double stress[6], ddsdde[36], energy[ENERGIES], rpl, ddsddt[6], drplde[6], drpldt;
    double stran[6], dstran[6], time[2], dtime, temp, dtemp, predef, dpred;
    double coords[3], drot[9], pnewdt, celent, dfgrd0[9], dfgrd1[9];
    char cmname[NAME_LENGTH];
} Arguments;

typedef enum {
    ANALYSIS_BEGINS,
    INCREMENT_BEGINS,
    INCREMENT_ENDS,
    STEP_BEGINS = 5,
    STEP_ENDS
} Occasion;

typedef struct {
    int step, increment;
    double time[2], dtime;
} Moment;

/* The last increment that began. Like the law's own common blocks, it belongs to the process. */
static Moment begun;

static void announce(const Umat *law, Occasion occasion, Moment at) {
    law->externaldb(&(int){(int)occasion}, &(int){0}, at.time, &at.dtime, &at.step, &at.increment);
}

/* That an increment was accepted shows when a later one begins. */
static void announce_increment(const Umat *law, const Arguments *a) {
    const Moment now = {a->jstep[0], a->kinc, {a->time[0], a->time[1]}, a->dtime};
    const bool same = now.step == begun.step && now.increment == begun.increment;
    Moment end = begun;
    end.time[0] += begun.dtime;
    end.time[1] += begun.dtime;
    if (begun.step > 0 && (now.step > begun.step || now.increment > begun.increment))
        announce(law, INCREMENT_ENDS, end);
    if (begun.step > 0 && now.step > begun.step)
        announce(law, STEP_ENDS, end);
    if (now.step > begun.step)
        announce(law, STEP_BEGINS, now);
    if (!same || now.dtime != begun.dtime)
        announce(law, INCREMENT_BEGINS, now);
    begun = now;
}

static bool start(const Material *material, const Values *initial, State *state, Error *error) {
    (void)initial;
    const Umat *law = constants_of(material);
    const UmatSetup *setup = law->setup;
    const int count = (int)setup->statev_count;
    double statev[UMAT_MAX_STATEV + OVERRUN_ROOM] = {0}, coords[3] = {0};
    int nstatv = count, ncrds = 3, noel = 2, npt = 1, layer = 1, kspt = 1;
    if (law->externaldb)
        announce(law, ANALYSIS_BEGINS, begun = (Moment){.step = 0});
    if (law->sdvini)
        law->sdvini(statev, coords, &nstatv, &ncrds, &noel, &npt, &layer, &kspt);
    for (int i = count; i < COUNT(statev); i++)
        if (statev[i] != 0)
            return FAIL(error, "SDVINI sets state variable %d, but nstatv = %d; raise nstatv",
                        i + 1, count);
    for (int i = 0; i < setup->statev_count; i++) {
        state->internal[i] = i < setup->statev_given ? setup->statev[i] : statev[i];
        if (!isfinite(state->internal[i]))
            return FAIL(error,
                        "SDVINI gives state variable %d no finite value; set it with `statev`",
                        i + 1);
    }
    return true;
}

static void deformation_gradient(const Tensor *strain, bool finite, double gradient[9]) {
    Tensor stretch = plus(&IDENTITY, 1, strain);
    if (finite) {
        Principal axes;
        principal_decompose(strain, &axes);
        stretch = principal_compose(
            &axes, (double[]){exp(axes.value[0]), exp(axes.value[1]), exp(axes.value[2])});
    }
    const Matrix3 matrix = tensor_matrix(&stretch);
    memcpy(gradient, matrix.m, sizeof matrix.m);
}

/* After its own variables and energies: the strain since the start, whatever has been zeroed. */
static size_t strain_slot(const Umat *law) {
    return (size_t)law->setup->statev_count + ENERGIES;
}

static void fill(const Umat *law, const State *old, const Increment *increment, Arguments *a) {
    *a = (Arguments){.ndi = 3,
                     .nshr = 3,
                     .ntens = 6,
                     .nstatv = (int)law->setup->statev_count,
                     .nprops = law->setup->prop_count,
                     .noel = 2,
                     .npt = 1,
                     .layer = 1,
                     .kspt = 1,
                     .jstep = {old->stage, 1, law->setup->finite, 0},
                     .kinc = old->increment + 1,
                     .time = {old->elapsed, old->time},
                     .dtime = increment->duration > 0 ? increment->duration : 1e-12,
                     .temp = old->temperature,
                     .dtemp = increment->heating,
                     .drot = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                     .pnewdt = 1e36,
                     .celent = law->setup->celent};
    Tensor strain;
    memcpy(&strain, &old->internal[strain_slot(law)], sizeof strain);
    const Tensor end = plus(&strain, 1, &increment->strain);
    stress_to_voigt(&old->stress, a->stress);
    strain_to_voigt(&strain, a->stran);
    strain_to_voigt(&increment->strain, a->dstran);
    deformation_gradient(&strain, law->setup->finite, a->dfgrd0);
    deformation_gradient(&end, law->setup->finite, a->dfgrd1);
    memcpy(a->energy, &old->internal[a->nstatv], sizeof a->energy);
    memcpy(a->cmname, law->name, sizeof a->cmname);
}

/* `beyond` is what lies past the given props. */
static void call(const Umat *law, const State *old, Arguments *a, double *statev,
                 const double beyond[MARGIN]) {
    const size_t count = (size_t)law->setup->statev_count;
    double props[UMAT_MAX_PROPS + MARGIN];
    memcpy(statev, old->internal, count * sizeof(double));
    memset(statev + count, 0, MARGIN * sizeof(double));
    for (int i = 0; i < a->nprops; i++)
        props[i] = law->setup->props[i];
    memcpy(props + a->nprops, beyond, MARGIN * sizeof(double));
    law->umat(a->stress, statev, a->ddsdde, &a->energy[0], &a->energy[1], &a->energy[2], &a->rpl,
              a->ddsddt, a->drplde, &a->drpldt, a->stran, a->dstran, a->time, &a->dtime, &a->temp,
              &a->dtemp, &a->predef, &a->dpred, a->cmname, &a->ndi, &a->nshr, &a->ntens, &a->nstatv,
              props, &a->nprops, a->coords, a->drot, &a->pnewdt, &a->celent, a->dfgrd0, a->dfgrd1,
              &a->noel, &a->npt, &a->layer, &a->kspt, a->jstep, &a->kinc, NAME_LENGTH);
}

#define FOUR(x) x, x, x, x
static const double TRAPS[MARGIN] = {FOUR(__builtin_nans("")), FOUR(__builtin_nans("")),
                                     FOUR(__builtin_nans("")), FOUR(__builtin_nans(""))};
static const double ZEROS[MARGIN];

/* To compute with a signalling NaN raises a flag. So may much else; a second call, with zeros in
 * their place, tells whether the missing props mattered. */
static bool needs_more_props(const Umat *law, const State *old, const Increment *increment,
                             const Arguments *first) {
    Arguments a;
    double statev[UMAT_MAX_STATEV + OVERRUN_ROOM];
    TRY(fetestexcept(FE_INVALID));
    fill(law, old, increment, &a);
    call(law, old, &a, statev, ZEROS);
    for (int i = 0; i < 6; i++)
        if (isfinite(a.stress[i]) &&
            !(fabs(a.stress[i] - first->stress[i]) <= 1e-9 * fabs(a.stress[i])))
            return true;
    return false;
}

static Update update(const Material *material, const State *old, const Increment *increment,
                     State *new, Stiffness *tangent) {
    const Umat *law = constants_of(material);
    const int count = (int)law->setup->statev_count;
    Arguments a;
    double statev[UMAT_MAX_STATEV + OVERRUN_ROOM];
    fill(law, old, increment, &a);
    if (law->externaldb)
        announce_increment(law, &a);
    if (fetestexcept(FE_INVALID))
        feclearexcept(FE_INVALID);
    call(law, old, &a, statev, TRAPS);
    if (needs_more_props(law, old, increment, &a))
        return RETRY(law->setup->too_few);
    if (a.pnewdt < 1)
        return (Update){"the law keeps asking for a smaller step (PNEWDT)", a.pnewdt};
    for (int i = 0; i < MARGIN; i++)
        if (statev[count + i] != 0)
            return RETRY("the law writes more state variables than nstatv allows; raise nstatv");
    new->stress = stress_from_voigt(a.stress);
    memcpy(new->internal, statev, (size_t)count * sizeof(double));
    for (int i = 0; i < ENERGIES; i++)
        new->internal[count + i] = isfinite(a.energy[i]) ? a.energy[i] : 0;
    for (size_t i = 0; i < 6; i++)
        new->internal[strain_slot(law) + i] += increment->strain.v[i];
    for (int i = 0; tangent && i < 6; i++)
        for (int j = 0; j < 6; j++)
            tangent->m[i][j] = isfinite(a.ddsdde[i + 6 * j])
                                   ? a.ddsdde[i + 6 * j] * mandel_weight(i) * mandel_weight(j)
                                   : 0;
    return UPDATED;
}

static const Law LAW_UMAT = {.name = "umat",
                             .summary = "an Abaqus user material",
                             .traits = FOREIGN_TRAITS,
                             .start = start,
                             .update = update};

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
    name_variables(material, material->variables, (int)setup->statev_count);
    material->internal_count += ENERGIES + 6;
    return true;
}
