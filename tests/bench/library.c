/* The cost of an update through each door of the library. */
#include "bench/bench.h"
#include "matpoint/law.h"
#include "matpoint/umat.h"
#include "os/process.h"

#include <stdio.h>

enum { UPDATES = 400000, REVERSAL = 2000, TRIES = 5 };
typedef enum { PLAIN, CONTROLLED, UMAT, DOORS } Door;

typedef struct {
    const char *name;
    int count;
    matpoint_value value[7];
} Case;

#define NONE MATPOINT_NOT_GIVEN

/* In the order of PROPS. */
static const Case CASES[] = {
    {"von-mises",
     6,
     {{"E", 2e5, NULL},
      {"nu", 0.3, NULL},
      {"K", NONE, NULL},
      {"G", NONE, NULL},
      {"sigma_y", 200, NULL},
      {"H_iso", 1000, NULL}}},
    {"mohr-coulomb",
     7,
     {{"E", 2e5, NULL},
      {"nu", 0.3, NULL},
      {"K", NONE, NULL},
      {"G", NONE, NULL},
      {"phi", 30, NULL},
      {"psi", 0, NULL},
      {"c", 5, NULL}}},
};

static double time_door(const Case *c, const matpoint_law *law, Door door) {
    double stress[6] = {-100, -100, -100}, state[64] = {0}, tangent[36], props[7], spare[9] = {0};
    const int one = 1, three = 3, six = 6, size = 64;
    char name[81];
    snprintf(name, sizeof name, "%-80s", c->name);
    for (int i = 0; i < c->count; i++)
        props[i] = c->value[i].value;
    matpoint_law_start(law, stress, NULL, 0, state, NULL);
    const double began = clock_now();
    for (int i = 0; i < UPDATES; i++) {
        const double x = i / REVERSAL % 2 ? -5e-6 : 5e-6;
        const matpoint_increment step = {.strain = {x, 0, -x, 0, x, 0}};
        if (door == PLAIN)
            matpoint_law_update(law, step.strain, stress, state, tangent, NULL);
        else if (door == CONTROLLED)
            matpoint_law_integrate(law, 1, &step, 1e-3, stress, state, tangent, NULL);
        else
            umat_(stress, state, tangent, spare, spare, spare, spare, spare, spare, spare, spare,
                  step.strain, spare, spare, spare, spare, spare, spare, name, &three, &three, &six,
                  &size, props, &c->count, spare, spare, &spare[8], spare, spare, spare, &one, &one,
                  &one, &one, &one, &one, 80);
    }
    return 1e9 * (clock_now() - began) / UPDATES;
}

void bench_library(void) {
    puts("\n| Update, ns | `matpoint_law_update` | `matpoint_law_integrate` | UMAT "
         "|\n|---|--:|--:|--:|");
    for (const Case *c = CASES; c < CASES + COUNT(CASES); c++) {
        matpoint_value given[7];
        matpoint_law *law;
        size_t count = 0;
        for (int i = 0; i < c->count; i++)
            if (c->value[i].value != NONE)
                given[count++] = c->value[i];
        if (matpoint_law_create(c->name, given, count, &law, NULL) != MATPOINT_OK)
            continue;
        printf("| %s |", c->name);
        for (int door = 0; door < DOORS; door++) {
            double best = INFINITY;
            for (int k = 0; k < TRIES; k++)
                best = fmin(best, time_door(c, law, (Door)door));
            printf(" %.0f |", best);
        }
        putchar('\n');
        matpoint_law_free(law);
    }
}
