/* Small laws of a user's, and paths for them. */
#ifndef TESTS_SUPPORT_FOREIGN_H
#define TESTS_SUPPORT_FOREIGN_H

#include "laws/habit.h"
#include "support/runs.h"

/* The material blocks of the laws in tests/laws. */
const char *skew_umat(int habit, double onset);
const char *skew_mfront(const char *name);

#define SKEW_VALUES "YoungModulus = 1000; PoissonRatio = 0; Coupling_0 = 400; "
#define PULL "stage uniaxial; eps_zz = 1 %%; steps = 10; "
#define PULLED                                                                                     \
    "check sig_zz = 10 within 1e-7; check eps_xx = -0.004 within 1e-7; check eps_zz = 0.01 "       \
    "within 1e-12"
#define SHEARS "stage mixed; gamma_xy = 0.01; gamma_xz = 0.02; gamma_yz = 0.03; steps = 2; "

#define UMAT_HEAD                                                                                  \
    "      subroutine "                                                                            \
    "umat(s,sv,d,a,b,c,r,dt,de,dr,e0,de0,t,dtm,tp,dtp,pf,dp,cm,n1,n2,n3,n4,p,np,co,ro,pn,ce,f0,"   \
    "f1)\n      include 'aba_param.inc'\n"
#define UMAT_ARRAYS "      dimension s(6),de0(6),p(*),f1(3,3)\n"
#define STRETCH                                                                                    \
    "stage mixed; eps_xx = 0; eps_yy = 0; eps_zz = 1 %%; gamma_xy = 0; gamma_xz = 0; gamma_yz = "  \
    "0; steps = 2"

/* A Fortran law whose stress is `e` times the strain; `lines` set e, and `after` follows the
 * routine. */
void write_spring(const char *file, const char *lines, const char *after);

/* sig_zz after STRETCH. */
double spring_force(const char *material);

#endif
