/* One call of a UMAT, in Abaqus's terms. Private to this folder. */
#ifndef FOREIGN_UMAT_CALL_H
#define FOREIGN_UMAT_CALL_H

#include "foreign/umat/externaldb.h"
#include "foreign/umat/umat.h"
#include "matpoint/umat.h"

/* A law may overrun PROPS by MARGIN, and STATEV by WATCHED, and be seen; by OVERRUN_ROOM it does no
 * harm. */
enum { NAME_LENGTH = 80, ENERGIES = 3, MARGIN = 16, WATCHED = 1024, OVERRUN_ROOM = 4096 };

typedef void Sdvini(double *statev, double *coords, int *nstatv, int *ncrds, int *noel, int *npt,
                    int *layer, int *kspt);

typedef struct {
    const UmatSetup *setup;
    matpoint_umat_function *umat;
    Sdvini *sdvini;
    Externaldb *externaldb;
    char name[NAME_LENGTH];
} Umat;

/* A point's internal variables are the law's, then its energies, the strain since the start,
 * whatever has been zeroed, and what has been found out about the law. */
static inline int strain_slot(const UmatSetup *setup) {
    return (int)setup->statev_count + ENERGIES;
}

static inline int findings_slot(const UmatSetup *setup) {
    return strain_slot(setup) + 6;
}

/* Real UMATs overwrite their inputs, so every argument is a scratch copy. */
typedef struct {
    int ndi, nshr, ntens, nstatv, nprops, noel, npt, layer, kspt, jstep[4], kinc;
    double stress[6], ddsdde[36], energy[ENERGIES], rpl, ddsddt[6], drplde[6], drpldt;
    double stran[6], dstran[6], time[2], dtime, temp, dtemp, predef, dpred;
    double coords[3], drot[9], pnewdt, celent, dfgrd0[9], dfgrd1[9];
    char cmname[NAME_LENGTH];
} Arguments;

typedef struct {
    Tensor stress, strain; /* at the end */
    Arguments a;
    double statev[UMAT_MAX_STATEV + OVERRUN_ROOM];
} Answer;

/* How a call may differ from the usual one, to see whether the law notices. */
typedef enum { CALL_USUAL, CALL_PADDED_PROPS, CALL_LOGARITHMIC } Variant;

/* Past the given props lie signalling NaNs; or zeros, if they are padded. */
void umat_call(const Umat *law, const State *old, const Increment *increment, Variant variant,
               Answer *answer);

void umat_tangent(const UmatSetup *setup, const Answer *answer, Stiffness *tangent);

/* The number of the last state variable that was written past nstatv, or 0. */
int umat_overrun(const Answer *answer);

#endif
