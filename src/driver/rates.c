#include "driver/rates.h"

/* Plastic strain rates are commonly up to a thousand times the elastic ones. */
static const double AMPLIFICATIONS[] = {3, 30, 1000};

enum { SCATTERED = 4 };

typedef struct {
    Newton *newton;
    const Estimator *estimator;
    const State *from;
    const Goal *goal;
    State *to;
    Tensor elastic;
    RateVerdict verdict;
} Search;

static bool solves_from(Search *search, double factor, const Tensor *direction) {
    const Tensor guess = plus(&search->elastic, factor, direction);
    TRY(newton_solve(search->newton, search->from, search->goal, &guess, search->to).status ==
        NEWTON_CONVERGED);
    const bool near = estimator_distance(search->estimator, search->newton, search->from,
                                         search->to) <= search->estimator->accuracy;
    search->verdict = near ? RATE_BOUNDED : RATE_UNBOUNDED;
    return near;
}

static bool solves_along(Search *search, const Tensor *direction, double size) {
    const double length = norm(direction);
    for (int k = 0; length > 0 && k < COUNT(AMPLIFICATIONS); k++)
        if (solves_from(search, AMPLIFICATIONS[k] * size / length, direction))
            return true;
    return false;
}

/* Fractional parts of multiples of roots: spread evenly, and the same in every run. */
static Tensor scattered(const Control *control, int number) {
    static const double PRIMES[6] = {2, 3, 5, 7, 11, 13};
    Tensor amounts;
    for (int j = 0; j < 6; j++)
        amounts.v[j] = fmod(number * sqrt(PRIMES[j]), 1) - 0.5;
    return control_strain(control, &amounts);
}

/* The elastic branch comes first: where both it and further softening meet the conditions,
 * unloading is what a specimen does. Then come the directions that keep the state's symmetry. */
RateVerdict rates_solve(Newton *newton, const Estimator *estimator, const State *from,
                        const Goal *goal, State *to) {
    Change elastic;
    if (newton_predict_elastic(newton, from, goal, &elastic).failure)
        return RATE_NONE;
    Search search = {newton, estimator, from, goal, to, elastic.strain, RATE_NONE};
    const Tensor natural[] = {elastic.strain, deviator(&elastic.strain), deviator(&from->stress),
                              IDENTITY};
    if (solves_from(&search, 0, &IDENTITY) || newton->control->open_count == 0)
        return search.verdict;
    for (int k = 0; k < 2 * (COUNT(natural) + SCATTERED); k++) {
        const Tensor direction =
            k / 2 < COUNT(natural) ? natural[k / 2] : scattered(newton->control, k / 2);
        if (solves_along(&search, &direction, (k % 2 ? -1 : 1) * norm(&elastic.strain)))
            break;
    }
    return search.verdict;
}
