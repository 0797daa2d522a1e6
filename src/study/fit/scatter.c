#include "study/fit/scatter.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>

enum { SOBOL_DIMENSIONS = 40 };

/* `even` lies from 0 to 1. */
static double place(const Domain *all, int index, double even, const Candidate *candidate) {
    const Domain *domain = &all[index];
    const int base = domain->base_unknown;
    if (!is_expected(domain->unknown))
        return (1 - even) * domain_position(domain, domain->likely.low) +
               even * domain_position(domain, domain->likely.high);
    const double factor = !domain->base ? 1
                          : base >= 0   ? domain_value(&all[base], candidate->t[base])
                                        : *domain->base;
    return domain_position(domain, factor * expectation_value(&domain->unknown->expected,
                                                              gsl_cdf_ugaussian_Pinv(even)));
}

/* A ratio is placed after its base. */
static void place_all(const Domain *domain, int unknowns, const double *even,
                      Candidate *candidate) {
    for (int ratios = 0; ratios < 2; ratios++)
        for (int i = 0, k = 0; i < unknowns; k += domain[i++].free)
            if (domain[i].free && (domain[i].base != NULL) == ratios)
                candidate->t[i] = place(domain, i, even[k], candidate);
}

bool scatter(const Domain *domain, int unknowns, Candidate *candidate, long count) {
    gsl_qrng *points = gsl_qrng_alloc(gsl_qrng_sobol, SOBOL_DIMENSIONS);
    TRY(points);
    for (long k = 0; k < count; k++) {
        double even[MAX_UNKNOWNS];
        candidate[k].cost = INFINITY;
        for (int i = 0; i < unknowns; i++)
            candidate[k].t[i] = domain_position(&domain[i], domain[i].unknown->start);
        if (k == 0)
            continue;
        gsl_qrng_get(points, even);
        /* Past GSL's dimensions, multiples of irrational numbers fill the bounds. */
        for (int i = SOBOL_DIMENSIONS; i < MAX_UNKNOWNS; i++)
            even[i] = fmod((double)k * sqrt(M_PI * i), 1);
        place_all(domain, unknowns, even, &candidate[k]);
    }
    gsl_qrng_free(points);
    return true;
}
