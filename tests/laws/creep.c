/* A UMAT that moves with time: a Maxwell body with Norton's dashpot, which also swells freely. It
 * gives no tangent, and keeps the books of its increments. */
#include <math.h>
#include <stdarg.h>

/* The creep rate is FLUIDITY q^EXPONENT; Poisson's ratio is 0. */
enum { YOUNG, FLUIDITY, EXPONENT, SWELLING };
enum { FIRST_STRESS, CLOCK, LAST_INCREMENT, MISCOUNTS };

void umat_(double *stress, double *statev, ...);

static void keep_books(double *statev, const double *stress, const double *time, double dtime,
                       int kstep, int kinc) {
    if (kstep == 1 && kinc == 1)
        statev[FIRST_STRESS] = stress[2];
    statev[MISCOUNTS] += kinc != (time[0] == 0 ? 1 : (int)statev[LAST_INCREMENT] + 1);
    statev[MISCOUNTS] += fabs(statev[CLOCK] - time[1]) > 1e-9 * time[1];
    statev[CLOCK] += dtime;
    statev[LAST_INCREMENT] = kinc;
}

/* Backward Euler: q + softness q^n = trial. */
static double relax(double trial, double softness, double n) {
    double q = softness > 0 ? fmin(trial, pow(trial / softness, 1 / n)) : trial;
    for (int i = 0; i < 12; i++)
        q -= (q + softness * pow(q, n) - trial) / (1 + softness * n * pow(q, n - 1));
    return q;
}

void umat_(double *stress, double *statev, ...) {
    void *argument[38];
    va_list list;
    va_start(list, statev);
    for (int i = 3; i <= 37; i++)
        argument[i] = va_arg(list, void *);
    va_end(list);
    const double *dstran = argument[12], dtime = *(double *)argument[14], *props = argument[24];
    keep_books(statev, stress, argument[13], dtime, *(int *)argument[36], *(int *)argument[37]);
    double mean = 0, squares = 0;
    for (int i = 0; i < 6; i++)
        stress[i] += props[YOUNG] * (i < 3 ? dstran[i] - props[SWELLING] * dtime : dstran[i] / 2);
    for (int i = 0; i < 3; i++)
        mean += stress[i] / 3;
    for (int i = 0; i < 6; i++)
        squares += i < 3 ? 1.5 * pow(stress[i] - mean, 2) : 3 * pow(stress[i], 2);
    const double trial = sqrt(squares), softness = 1.5 * props[YOUNG] * props[FLUIDITY] * dtime;
    const double kept = trial > 0 ? relax(trial, softness, props[EXPONENT]) / trial : 1;
    for (int i = 0; i < 6; i++)
        stress[i] = i < 3 ? mean + kept * (stress[i] - mean) : kept * stress[i];
}
