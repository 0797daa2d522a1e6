/* The built-in laws as a UMAT. STATEV holds the state of law.h, then a flag for "started". */
#include "matpoint/umat.h"

#include "core/text.h"
#include "laws/props.h"

#include <stdio.h>

typedef struct {
    const char *name;
    size_t name_length;
    int ndi, ntens, nstatv, nprops;
    const double *props;
} Card;

/* CMNAME begins with the law's name, with _ or - between its words: MOHR_COULOMB_SAND. */
static bool find_law(const Card *card, const Law **law, Error *error) {
    for (const Law *const *entry = LAWS; *entry; entry++) {
        const char *name = (*entry)->name;
        size_t i = 0;
        while (name[i] && i < card->name_length &&
               name[i] == (card->name[i] == '_' ? '-' : lower_case(card->name[i])))
            i++;
        if (!name[i] && (i == card->name_length || !is_letter(card->name[i]))) {
            *law = *entry;
            return true;
        }
    }
    return FAIL(error, "the material's name must begin with that of a law, such as MOHR-COULOMB");
}

static bool set_up(const Card *card, const double stress[6], double *statev, Material *material,
                   Error *error) {
    const Law *law;
    Values values;
    Start start = {.temperature = 0};
    if (card->ndi != 3)
        return FAIL(
            error,
            "plane stress is not supported; use solid, plane-strain or axisymmetric elements");
    TRY(find_law(card, &law, error) &&
        props_unpack(law, card->props, card->nprops, &values, &start, error));
    TRY(material_prepare(material, law, &values, INTEGRATOR_IMPLICIT, error));
    const int flag = flat_state_size(material);
    if (card->nstatv <= flag)
        return FAIL(error, "this material needs %d state variables, not %d", flag + 1,
                    card->nstatv);
    if (statev[flag] != 0)
        return true;
    State state;
    start.stress = stress_from_voigt(stress);
    TRY(material_start(material, &start, &state, error));
    flat_state_store(material, &state, statev);
    statev[flag] = 1;
    return true;
}

void matpoint_umat_(double *stress, double *statev, double *ddsdde, double *sse, double *spd,
                    double *scd, double *rpl, double *ddsddt, double *drplde, double *drpldt,
                    const double *stran, const double *dstran, const double *time,
                    const double *dtime, const double *temp, const double *dtemp,
                    const double *predef, const double *dpred, const char *cmname, const int *ndi,
                    const int *nshr, const int *ntens, const int *nstatv, const double *props,
                    const int *nprops, const double *coords, const double *drot, double *pnewdt,
                    const double *celent, const double *dfgrd0, const double *dfgrd1,
                    const int *noel, const int *npt, const int *layer, const int *kspt,
                    const int *kstep, const int *kinc, size_t cmname_length) {
    (void)sse, (void)spd, (void)scd, (void)rpl, (void)drplde, (void)drpldt, (void)stran, (void)time,
        (void)predef, (void)dpred;
    (void)nshr, (void)coords, (void)drot, (void)celent, (void)dfgrd0, (void)dfgrd1, (void)noel,
        (void)npt, (void)layer, (void)kspt, (void)kstep, (void)kinc;
    (void)cmname_length; /* compilers disagree on its width; the name always has 80 characters */
    const Card card = {cmname, 80, *ndi, *ntens, *nstatv, *nprops, props};
    const int count = *ntens < 6 ? *ntens : 6;
    double full_stress[6] = {0}, increment[6] = {0}, tangent[36];
    memcpy(full_stress, stress, (size_t)count * sizeof(double));
    memcpy(increment, dstran, (size_t)count * sizeof(double));
    Material material;
    Error error;
    const bool ready = set_up(&card, full_stress, statev, &material, &error);
    if (!ready)
        fprintf(stderr, "matpoint UMAT: %s\n", error.message);
    const Increment step = {
        .strain = strain_from_voigt(increment), .duration = *dtime, .heating = *dtemp};
    if (!ready || flat_update(&material, &step, *temp, full_stress, statev, tangent).failure) {
        *pnewdt = 0.25;
        return;
    }
    memcpy(stress, full_stress, (size_t)count * sizeof(double));
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            ddsdde[i + count * j] = tangent[6 * i + j];
    for (int i = 0; material.expansion != 0 && i < count; i++)
        ddsddt[i] =
            -material.expansion * (tangent[6 * i + XX] + tangent[6 * i + YY] + tangent[6 * i + ZZ]);
}

/* Weak, so that a program with a UMAT of its own still links with the static library. */
matpoint_umat_function umat_ __attribute__((weak, alias("matpoint_umat_")));
