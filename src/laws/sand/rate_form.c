/* Dormand and Prince's pair of orders 5 and 4. GSL's would allocate, and its step lengths jump with
 * each rejection; these are continuous in the increment, and so is the result. */
#include "laws/sand/rate_form.h"

#include "core/principal.h"
#include "core/root.h"

#define TOLERANCE 1e-8

/* Differences below this share of a tensor are rounding. */
#define ASYMMETRY 1e-9

enum {
    STAGES = 7,
    SIZE = sizeof(RatePoint) / sizeof(double),
    MOST_STEPS = 200000,
    HASTY_STEPS = 500,
    MOST_CUTS = 60
};

static const double WEIGHTS[STAGES - 1][STAGES - 1] = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}};
static const double ERROR_WEIGHTS[STAGES] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

typedef struct {
    RateProblem *problem;
    RatePoint from, to, rate[STAGES];
    double error; /* over the tolerance */
} Stepper;

/* From twice the floor down, a fall of p fades out. The stress ratio changes as it would have. */
static void find_rates(const RateProblem *problem, const Tensor *strain, const RatePoint *point,
                       RatePoint *rate) {
    const double p = pressure(point->tensor);
    *rate = (RatePoint){.e = (1 + point->e) * trace(strain)};
    problem->rates(problem, strain, point, rate);
    if (p >= 2 * problem->floor || pressure(rate->tensor) >= 0)
        return;
    const double faded = 2 - p / problem->floor;
    rate->tensor[0] = plus(rate->tensor, -faded * pressure(rate->tensor) / p, point->tensor);
    rate->floored = faded * norm(strain);
}

static inline void combine(const RatePoint *from, double length, const double *weights,
                           const RatePoint *rate, int count, RatePoint *sum) {
    RatePoint total = *from;
    for (int k = 0; k < count; k++)
        for (int i = 0; i < SIZE; i++)
            total.v[i] += length * weights[k] * rate[k].v[i];
    *sum = total;
}

/* The first rate is known. */
static void try_step(Stepper *s, double length) {
    const RateProblem *problem = s->problem;
    RatePoint error;
    for (int k = 1; k < STAGES; k++) {
        combine(&s->from, length, WEIGHTS[k - 1], s->rate, k, &s->to);
        find_rates(problem, &problem->strain, &s->to, &s->rate[k]);
    }
    combine(&(RatePoint){.e = 0}, length, ERROR_WEIGHTS, s->rate, STAGES, &error);
    const double p = pressure(s->from.tensor);
    double squares = dot(error.tensor, error.tensor) / (p * p) + error.e * error.e;
    for (int k = 1; k < RATE_TENSORS; k++)
        squares +=
            problem->weight[k] * problem->weight[k] * dot(&error.tensor[k], &error.tensor[k]);
    s->error =
        isnan(squares) ? INFINITY : sqrt(squares) / (problem->hasty ? HASTY_TOLERANCE : TOLERANCE);
}

static bool take_step(Stepper *s, double *length) {
    try_step(s, *length);
    for (int cuts = 0; s->error > 1 + 1e-9 && cuts < MOST_CUTS; cuts++) {
        *length *= larger(0.1, larger(1 / s->error, 0.75 * pow(s->error, -0.2)));
        try_step(s, *length);
    }
    return s->error < 2;
}

/* Newton's method from the far side, so that an event at the start is not the one found. */
static void land_on_event(Stepper *s, double *length) {
    const RateProblem *problem = s->problem;
    Bracket bracket = bracket_between(0, *length);
    const double whole = *length;
    double value = problem->event(problem, &s->to);
    for (int i = 0; i < ROOT_ITERATIONS && (i == 0 ? value : fabs(value)) > 1e-12 &&
                    !bracket_settled(&bracket, 1e3 * whole);
         i++) {
        RatePoint ahead;
        const double nudge = 1e-6 * *length;
        combine(&s->to, nudge, (double[]){1}, &s->rate[STAGES - 1], 1, &ahead);
        *length =
            larger(1e-9 * whole, bracket_newton(&bracket, *length, value,
                                                (problem->event(problem, &ahead) - value) / nudge));
        try_step(s, *length);
        value = *length > 1e-9 * whole ? problem->event(problem, &s->to) : 0;
    }
}

static bool is_axisymmetric(const Tensor *a, double size) {
    return off_axis(a) <= ASYMMETRY * size;
}

/* Turning away from a triaxial state is by far the stiffest mode. Unless rounding is kept out of
 * it, it sets the length of every step. */
static void keep_symmetry(RateProblem *problem, RatePoint *point) {
    bool symmetric = is_axisymmetric(&problem->strain, norm(&problem->strain) + 1e-4) &&
                     is_axisymmetric(point->tensor, pressure(point->tensor));
    for (int k = 1; k < RATE_TENSORS; k++)
        symmetric = symmetric && (problem->weight[k] == 0 ||
                                  is_axisymmetric(&point->tensor[k], 1 / problem->weight[k]));
    for (int k = 0; symmetric && k < RATE_TENSORS; k++)
        if (k == 0 || problem->weight[k] > 0)
            make_axisymmetric(&point->tensor[k]);
    if (symmetric)
        make_axisymmetric(&problem->strain);
}

static void rate_tangent(const RateProblem *problem, const RatePoint *point, Stiffness *tangent) {
    const double change = 1e-6 * norm(&problem->strain);
    RatePoint rate, moved;
    find_rates(problem, &problem->strain, point, &rate);
    for (int j = 0; j < 6; j++) {
        Tensor strain = problem->strain;
        strain.v[j] += change;
        find_rates(problem, &strain, point, &moved);
        for (int i = 0; i < 6; i++)
            tangent->m[i][j] = (moved.tensor[0].v[i] - rate.tensor[0].v[i]) / change;
    }
}

Update rate_integrate(RateProblem *problem, RatePoint *point, Stiffness *tangent) {
    Stepper s;
    double left = 1, length = 1;
    s.problem = problem;
    s.from = *point;
    keep_symmetry(problem, &s.from);
    if (norm(&problem->strain) == 0)
        return UPDATED;
    for (int count = 0; left > 0; count++) {
        if (problem->settle)
            problem->settle(problem, &s.from);
        if (count == 0 || problem->settle)
            find_rates(problem, &problem->strain, &s.from, s.rate);
        if (s.rate[0].impossible > 0)
            return RETRY("its equations have no solution there: the sand collapses faster than it "
                         "can be strained; check its parameters");
        length = smaller(length, left);
        if (count == (problem->hasty ? HASTY_STEPS : MOST_STEPS) || !take_step(&s, &length))
            return RETRY("its rate equations cannot be integrated");
        const double next =
            length * (length < left ? smaller(5, 0.8 * pow(s.error + 1e-300, -0.2)) : 1);
        if (problem->event)
            land_on_event(&s, &length);
        left -= length;
        length = next;
        s.from = s.to;
        s.rate[0] = s.rate[STAGES - 1];
    }
    *point = s.from;
    if (problem->settle)
        problem->settle(problem, point);
    if (tangent)
        rate_tangent(problem, point, tangent);
    return point->e > 0 ? UPDATED : RETRY("the void ratio has fallen to zero");
}

bool require_compression(const Material *material, const State *state, Error *error) {
    Principal stress;
    principal_decompose(&state->stress, &stress);
    return stress.value[0] < 0 ||
           FAIL(error,
                "%s has no stiffness unless every principal stress is a compression; start from a "
                "mean stress p > 0, with a smaller deviator",
                material->law->name);
}
