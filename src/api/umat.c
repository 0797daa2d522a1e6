/* The built-in laws as a UMAT. STATEV holds the state of law.h, then a flag for "started". */
#include "matpoint/umat.h"

#include "core/text.h"
#include "laws/flat.h"
#include "laws/props.h"

#include <stdio.h>

#define ACCURACY 1e-3

enum { NAME_LENGTH = 80, CARDS = 8, MOST_PROPS = 48 };

/* A material as the solver gives it, and what was made of that. */
typedef struct {
    char name[NAME_LENGTH];
    int count;
    double props[MOST_PROPS];
    bool valid, complained;
    Material material;
    Start start;
} Card;

/* The interface has nowhere to keep a prepared material, so each thread keeps its last few. */
static _Thread_local struct {
    int count, last;
    Card card[CARDS];
} known;

/* CMNAME begins with the law's name, with _ or - between its words: MOHR_COULOMB_SAND. */
static bool find_law(const char *name, const Law **law, Error *error) {
    name += strncasecmp(name, "ABAQUS", 6) == 0 ? 6 : 0;
    for (const Law *const *entry = LAWS; *entry; entry++) {
        const char *own = (*entry)->name;
        size_t i = 0;
        while (own[i] && own[i] == (name[i] == '_' ? '-' : lower_case(name[i])))
            i++;
        if (!own[i] && !is_letter(name[i])) {
            *law = *entry;
            return true;
        }
    }
    return FAIL(error, "the material's name must begin with that of a law, such as MOHR-COULOMB");
}

static bool complain(Card *card, const Error *error) {
    const char *blank = memchr(card->name, ' ', NAME_LENGTH);
    if (!card->complained)
        fprintf(stderr, "matpoint UMAT, material %.*s: %s\n",
                (int)(blank ? blank - card->name : NAME_LENGTH), card->name, error->message);
    card->complained = true;
    return false;
}

static Card *prepare(const char *name, const double *props, int count) {
    known.last = known.count < CARDS ? known.count++ : (known.last + 1) % CARDS;
    Card *card = &known.card[known.last];
    const Law *law;
    Values values;
    Error error;
    *card = (Card){.count = count};
    memcpy(card->name, name, NAME_LENGTH);
    memcpy(card->props, props, (size_t)clamp(count, 0, MOST_PROPS) * sizeof *props);
    card->valid = (find_law(name, &law, &error) &&
                   props_unpack(law, props, count, &values, &card->start, &error) &&
                   material_prepare(&card->material, law, &values, INTEGRATOR_IMPLICIT, &error)) ||
                  complain(card, &error);
    return card;
}

static Card *card_for(const char *name, const double *props, int count) {
    for (int k = 0, i = known.last; k < known.count; k++, i = i + 1 < known.count ? i + 1 : 0) {
        Card *card = &known.card[i];
        if (card->count == count && memcmp(card->name, name, NAME_LENGTH) == 0 &&
            memcmp((const void *)card->props, props,
                   (size_t)clamp(count, 0, MOST_PROPS) * sizeof *props) == 0) {
            known.last = i;
            return card;
        }
    }
    return prepare(name, props, count);
}

static bool start_point(Card *card, int ndi, int nstatv, const double stress[6], double *statev) {
    const int flag = flat_state_size(&card->material);
    if (ndi == 3 && nstatv > flag && statev[flag] != 0)
        return true;
    Error error;
    State state;
    card->start.stress = stress_from_voigt(stress);
    if (ndi != 3)
        (void)FAIL(
            &error,
            "plane stress is not supported; use solid, plane-strain or axisymmetric elements");
    else if (nstatv <= flag)
        (void)FAIL(&error, "this material needs %d state variables, not %d", flag + 1, nstatv);
    else if (material_start(&card->material, &card->start, &state, &error)) {
        flat_state_store(&card->material, &state, statev);
        statev[flag] = 1;
        return true;
    }
    return complain(card, &error);
}

/* A solver may assemble what it gets before it looks at PNEWDT, so the matrix is regular even then.
 */
static void refusal_matrix(const Material *started, const double stress[6], const double *statev,
                           double tangent[36]) {
    for (int i = 0; i < 36; i++)
        tangent[i] = i % 7 == 0;
    if (started)
        flat_stiffness(started, stress, statev, 0, tangent);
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
    Card *card = card_for(cmname, props, *nprops);
    const int count = *ntens < 6 ? *ntens : 6;
    double full_stress[6], strain[6], tangent[36];
    for (int i = 0; i < 6; i++) {
        full_stress[i] = i < count ? stress[i] : 0;
        strain[i] = i < count ? dstran[i] : 0;
    }
    const Material *material = card->valid && start_point(card, *ndi, *nstatv, full_stress, statev)
                                   ? &card->material
                                   : NULL;
    const Increment step = {
        .strain = strain_from_voigt(strain), .duration = *dtime, .heating = *dtemp};
    if (!material ||
        flat_update(material, &step, *temp, ACCURACY, full_stress, statev, tangent).failure) {
        *pnewdt = 0.25;
        refusal_matrix(material, full_stress, statev, tangent);
    }
    for (int i = 0; i < count; i++)
        stress[i] = full_stress[i];
    for (int j = 0; j < count; j++)
        for (int i = 0; i < count; i++)
            ddsdde[i + count * j] = tangent[6 * i + j];
    for (int i = 0; material && material->expansion != 0 && i < count; i++)
        ddsddt[i] = -material->expansion *
                    (tangent[6 * i + XX] + tangent[6 * i + YY] + tangent[6 * i + ZZ]);
}

/* Weak, so that a program with a UMAT of its own still links with the static library. */
matpoint_umat_function umat_ __attribute__((weak, alias("matpoint_umat_")));
