#include "plan/singles.h"

/* A line in a `for` occurs several times; its peer is the same occurrence. */
int single_like(const Test *test, const Test *owner, const Single *single) {
    int earlier = 0;
    for (const Single *own = owner->single; own < single; own++)
        earlier += own->place.text == single->place.text;
    for (int i = 0; i < test->single_count; i++)
        if (test->single[i].place.text == single->place.text && earlier-- == 0)
            return i;
    return -1;
}

int single_peer(const Test *test, const Test *owner, const Single *single) {
    return test->held_out == owner->held_out ? single_like(test, owner, single) : -1;
}

static void pool(const Plan *plan, const Test *owner, Single *single) {
    double low = INFINITY, high = -INFINITY;
    single->peers = 0;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++) {
        const int k = single_peer(test, owner, single);
        single->peers += k >= 0;
        low = k < 0 ? low : smaller(low, test->single[k].measured);
        high = k < 0 ? high : larger(high, test->single[k].measured);
    }
    single->range = high > low ? high - low : high != 0 ? fabs(high) : single->range;
}

void singles_count_peers(Plan *plan) {
    for (Test *test = plan->test; test < plan->test + plan->test_count; test++)
        for (int i = 0; i < test->single_count; i++)
            pool(plan, test, &test->single[i]);
}

bool singles_pool(Plan *plan, Error *error) {
    singles_count_peers(plan);
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++)
        for (int i = 0; i < test->single_count; i++)
            if (!(test->single[i].range > 0))
                return FAIL_AT(
                    error, &test->single[i].place,
                    "this is zero in every test, so a misfit has no scale; use `check` instead");
    return true;
}
