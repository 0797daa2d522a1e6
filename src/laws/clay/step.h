/* The elastic part of a step of clay, with the lines in e against ln p integrated exactly. */
#ifndef LAWS_CLAY_STEP_H
#define LAWS_CLAY_STEP_H

#include "laws/clay/clay.h"

typedef struct {
    const Clay *clay;
    double p, log_ratio; /* at the start; the latter is ln(pc / p) */
    Tensor s, shear;     /* the old deviator, and the deviatoric strain increment */
    Sloped volume;       /* the mean of 1 + e over the step; slopes are by the volume strain */
    Sloped closure;      /* the fall of e */
} Step;

/* The end of the step for a given plastic fall of e. */
typedef struct {
    double plastic;
    double p, G;
    double G_by_log_p;
    Tensor trial; /* the deviator without plastic shear */
    double trial_q;
} Unloaded;

/* (exp(z) - 1) / z */
static inline Sloped mean_exponential(double z) {
    if (fabs(z) < 1e-4)
        return (Sloped){1 + z * (0.5 + z * (1.0 / 6 + z / 24)), 0.5 + z * (1.0 / 3 + z / 8)};
    const double mean = expm1(z) / z;
    return (Sloped){mean, mean + (1 - mean) / z};
}

static inline Step step_begin(const Clay *clay, const State *old, const Tensor *strain) {
    const double p = pressure(&old->stress), v = old->internal[CLAY_VOLUME],
                 compression = -trace(strain);
    const Sloped mean = clay->constant_volume ? (Sloped){1, 0} : mean_exponential(-compression);
    const Sloped volume = {v * mean.value, -v * mean.slope};
    return (Step){clay,
                  p,
                  log(old->internal[CLAY_PC] / p),
                  deviator(&old->stress),
                  deviator(strain),
                  volume,
                  {volume.value * compression, volume.value + volume.slope * compression}};
}

/* G is the secant over the step, which is exact along a straight elastic strain path. */
static inline void unload(const Step *step, double plastic, Unloaded *end) {
    const Clay *clay = step->clay;
    const double z = (step->closure.value - plastic) / clay->kappa;
    const double modulus = clay->shear_ratio * step->volume.value * step->p / clay->kappa;
    const Sloped mean = mean_exponential(z);
    end->plastic = plastic;
    end->p = step->p * (z > -0.5 ? 1 + z * mean.value : exp(z));
    end->G = clay->G + modulus * mean.value;
    end->G_by_log_p = modulus * mean.slope;
    end->trial = plus(&step->s, 2 * end->G, &step->shear);
    end->trial_q = SQRT_3_2 * norm(&end->trial);
}

static inline double elastic_log_ratio(const Step *step) {
    return step->log_ratio - step->closure.value / step->clay->kappa;
}

/* The plastic fall of e that adds one to ln(pc / p). */
static inline double plastic_compliance(const Clay *clay) {
    return clay->kappa * (clay->lambda - clay->kappa) / clay->lambda;
}

/* `kept` is the share of the trial deviator that plastic shear leaves. */
static inline void step_finish(const Step *step, const Unloaded *end, double kept, State *new) {
    const Tensor s = scaled(kept, &end->trial);
    new->stress = plus(&s, -end->p, &IDENTITY);
    if (!step->clay->constant_volume)
        new->internal[CLAY_VOLUME] -= step->closure.value;
    if (kept == 1 && end->plastic == 0)
        return;
    Tensor plastic = scaled((1 - kept) / (2 * end->G), &end->trial);
    plastic = plus(&plastic, -end->plastic / (3 * step->volume.value), &IDENTITY);
    add_plastic_strain(new, &plastic);
}

#endif
