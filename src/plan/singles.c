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

static bool pool(const Plan *plan, const Test *owner, Single *single, Error *error) {
    double low = INFINITY, high = -INFINITY;
    single->peers = 0;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++) {
        const int k = single_peer(test, owner, single);
        single->peers += k >= 0;
        low = k < 0 ? low : smaller(low, test->single[k].measured);
        high = k < 0 ? high : larger(high, test->single[k].measured);
    }
    single->range = high > low ? high - low : fabs(high);
    return single->range > 0 ||
           FAIL_AT(error, &single->place,
                   "this is zero in every test, so a misfit has no scale; use `check` instead");
}

bool singles_pool(Plan *plan, Error *error) {
    for (Test *test = plan->test; test < plan->test + plan->test_count; test++)
        for (int i = 0; i < test->single_count; i++)
            TRY(pool(plan, test, &test->single[i], error));
    return true;
}
