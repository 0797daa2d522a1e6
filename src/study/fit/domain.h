/* Where a fit looks for each unknown. The search sees a position from 0 to 1 between its bounds. */
#ifndef STUDY_FIT_DOMAIN_H
#define STUDY_FIT_DOMAIN_H

#include "plan/plan.h"

typedef struct {
    const Unknown *unknown;
    Limits bounds;
    double knee;        /* a size below which it hardly differs from zero */
    bool free;          /* else only held-out tests use it, and it stays at its start */
    const double *base; /* the value that its expectation is a ratio to, or NULL */
    int base_unknown;   /* the unknown that is that value, or -1 */
    Limits likely;      /* where a search begins */
} Domain;

/* One for each unknown. Bounds that the file does not give follow the stresses of its tests. */
void domains_find(const Plan *plan, Domain *domain);

double domain_value(const Domain *domain, double t);
double domain_position(const Domain *domain, double value);
double domain_slope(const Domain *domain, double t);

static inline bool is_at_bound(double t) {
    return t <= 1e-9 || t >= 1 - 1e-9;
}

/* Moves out the bound at `t`. Fails if the file gave it, or the law allows no more. */
bool domain_widen(Domain *domain, double t);

#endif
