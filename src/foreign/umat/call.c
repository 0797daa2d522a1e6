#include "foreign/umat/call.h"

#include "foreign/stretch.h"

#define FOUR(x) x, x, x, x
static const double TRAPS[MARGIN] = {FOUR(__builtin_nans("")), FOUR(__builtin_nans("")),
                                     FOUR(__builtin_nans("")), FOUR(__builtin_nans(""))};
static const double ZEROS[WATCHED];

/* Abaqus never holds a stressed point exactly still, and laws divide by the increment, or skip
 * their creep without one. */
static const double TREMOR[6] = {-1e-30, 4e-31};

/* Plane stress has xx, yy and xy. */
static int component_of(int place, int ntens) {
    return ntens == 3 && place == 2 ? XY : place;
}

static void pack(double voigt[6], int ntens) {
    for (int i = 0; i < 6; i++)
        voigt[i] = i < ntens ? voigt[component_of(i, ntens)] : 0;
}

static void fill_strains(const UmatSetup *setup, const State *old, const Increment *increment,
                         bool logarithmic, Answer *answer) {
    Arguments *a = &answer->a;
    Tensor strain;
    memcpy(&strain, &old->internal[strain_slot(setup)], sizeof strain);
    answer->strain = plus(&strain, 1, &increment->strain);
    const Matrix3 before = stretch_of(&strain, logarithmic),
                  after = stretch_of(&answer->strain, logarithmic);
    memcpy(a->dfgrd0, before.m, sizeof a->dfgrd0);
    memcpy(a->dfgrd1, after.m, sizeof a->dfgrd1);
    strain_to_voigt(&strain, a->stran);
    strain_to_voigt(&increment->strain, a->dstran);
    if (largest_component(&increment->strain) == 0 && largest_component(&old->stress) > 0)
        memcpy(a->dstran, TREMOR, sizeof TREMOR);
    pack(a->stran, a->ntens);
    pack(a->dstran, a->ntens);
}

static void fill(const Umat *law, const State *old, const Increment *increment, Arguments *a) {
    const UmatSetup *setup = law->setup;
    const int ntens = (int)setup->ntens, ndi = ntens == 3 ? 2 : 3;
    *a = (Arguments){.ndi = ndi,
                     .nshr = ntens - ndi,
                     .ntens = ntens,
                     .nstatv = (int)setup->statev_count,
                     .nprops = setup->prop_count,
                     .noel = (int)setup->noel,
                     .npt = 1,
                     .layer = 1,
                     .kspt = 1,
                     .jstep = {old->stage, 1, setup->finite, 0},
                     .kinc = old->increment + 1,
                     .time = {old->elapsed, old->time},
                     .dtime = increment->duration > 0 ? increment->duration : 1e-12,
                     .temp = old->temperature,
                     .dtemp = increment->heating,
                     .drot = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                     .pnewdt = 1e36,
                     .celent = setup->celent};
    stress_to_voigt(&old->stress, a->stress);
    pack(a->stress, ntens);
    memcpy(a->coords, setup->coords, sizeof a->coords);
    memcpy(a->energy, &old->internal[a->nstatv], sizeof a->energy);
    memcpy(a->cmname, law->name, sizeof a->cmname);
}

void umat_call(const Umat *law, const State *old, const Increment *increment, Variant variant,
               Answer *answer) {
    const UmatSetup *setup = law->setup;
    const size_t count = (size_t)setup->statev_count;
    Arguments *a = &answer->a;
    double props[UMAT_MAX_PROPS + MARGIN], stress[6] = {0};
    fill(law, old, increment, a);
    fill_strains(setup, old, increment, setup->finite || variant == CALL_LOGARITHMIC, answer);
    memcpy(answer->statev, old->internal, count * sizeof(double));
    memset(answer->statev + count, 0, sizeof ZEROS);
    for (int i = 0; i < a->nprops; i++)
        props[i] = setup->props[i];
    memcpy(props + a->nprops, variant == CALL_PADDED_PROPS ? ZEROS : TRAPS, sizeof TRAPS);
    if (law->externaldb)
        externaldb_try(law->externaldb,
                       (Moment){a->jstep[0], a->kinc, {a->time[0], a->time[1]}, a->dtime});
    law->umat(a->stress, answer->statev, a->ddsdde, &a->energy[0], &a->energy[1], &a->energy[2],
              &a->rpl, a->ddsddt, a->drplde, &a->drpldt, a->stran, a->dstran, a->time, &a->dtime,
              &a->temp, &a->dtemp, &a->predef, &a->dpred, a->cmname, &a->ndi, &a->nshr, &a->ntens,
              &a->nstatv, props, &a->nprops, a->coords, a->drot, &a->pnewdt, &a->celent, a->dfgrd0,
              a->dfgrd1, &a->noel, &a->npt, &a->layer, &a->kspt, a->jstep, &a->kinc, NAME_LENGTH);
    for (int i = 0; i < setup->ntens; i++)
        stress[component_of(i, (int)setup->ntens)] = a->stress[i];
    answer->stress = stress_from_voigt(stress);
}

int umat_overrun(const Answer *answer) {
    const int count = answer->a.nstatv;
    /* The bytes are compared first, as that is far quicker than the search. */
    if (memcmp((const char *)(answer->statev + count), (const char *)ZEROS, sizeof ZEROS) == 0)
        return 0;
    for (int last = count + WATCHED; last > count; last--)
        if (answer->statev[last - 1] != 0)
            return last;
    return 0;
}

void umat_tangent(const UmatSetup *setup, const Answer *answer, Stiffness *tangent) {
    const int ntens = (int)setup->ntens;
    *tangent = (Stiffness){{{0}}};
    for (int i = 0; i < ntens; i++)
        for (int j = 0; j < ntens; j++) {
            const int row = component_of(i, ntens), column = component_of(j, ntens);
            const double term = answer->a.ddsdde[i + ntens * j];
            if (isfinite(term))
                tangent->m[row][column] = term * mandel_weight(row) * mandel_weight(column);
        }
    if (setup->finite && ntens == 6)
        tangent_from_jaumann(&answer->strain, &answer->stress, tangent);
}
