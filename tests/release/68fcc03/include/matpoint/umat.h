/* The built-in laws behind Abaqus's UMAT interface. `matpoint --umat-card FILE` prints the
 * material name, PROPS and NSTATV for the material of a path file. */
#ifndef MATPOINT_UMAT_H
#define MATPOINT_UMAT_H

#include "status.h"

#include <stddef.h>

/* In PROPS: a parameter that is left to its default. */
#define MATPOINT_NOT_GIVEN 1e30

/* UMAT as gfortran calls it. */
typedef void matpoint_umat_function(double *stress, double *statev, double *ddsdde, double *sse,
                                    double *spd, double *scd, double *rpl, double *ddsddt,
                                    double *drplde, double *drpldt, const double *stran,
                                    const double *dstran, const double *time, const double *dtime,
                                    const double *temp, const double *dtemp, const double *predef,
                                    const double *dpred, const char *cmname, const int *ndi,
                                    const int *nshr, const int *ntens, const int *nstatv,
                                    const double *props, const int *nprops, const double *coords,
                                    const double *drot, double *pnewdt, const double *celent,
                                    const double *dfgrd0, const double *dfgrd1, const int *noel,
                                    const int *npt, const int *layer, const int *kspt,
                                    const int *kstep, const int *kinc, size_t cmname_length);

/* These integrate as matpoint_law_integrate does at an accuracy of 1e-3. Bad constants give one
 * message on standard error, PNEWDT < 1, a regular DDSDDE and an unchanged stress. The second name
 * is for a UMAT of your own that passes the call on. */
MATPOINT_API matpoint_umat_function umat_;
MATPOINT_API matpoint_umat_function matpoint_umat_;

#endif
