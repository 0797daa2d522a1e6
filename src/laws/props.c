#include "laws/props.h"

#include "matpoint/umat.h"

/* Where a parameter stands. Those that came later follow the `initial` table. */
static int position(const Law *law, int parameter) {
    return law->leading > 0 && parameter >= law->leading ? parameter + law->initial.count
                                                         : parameter;
}

static int first_initial(const Law *law) {
    return law->leading > 0 ? law->leading : law->parameters.count;
}

int props_pack(const Law *law, const Values *values, const Start *start, double *props,
               const char **names) {
    const Values initial = start_values(law, start);
    for (int i = 0; i < law->parameters.count; i++) {
        props[position(law, i)] = values->given[i] ? values->value[i] : MATPOINT_NOT_GIVEN;
        names[position(law, i)] = law->parameters.entry[i].name;
    }
    for (int i = 0; i < law->initial.count; i++) {
        props[first_initial(law) + i] = initial.given[i] ? initial.value[i] : MATPOINT_NOT_GIVEN;
        names[first_initial(law) + i] = law->initial.entry[i].name;
    }
    int count = law->parameters.count + law->initial.count;
    while (count > 0 && props[count - 1] == MATPOINT_NOT_GIVEN)
        count--;
    return count;
}

/* A solver that keeps its input in single precision does not hand back exactly 1e30. */
static void unpack(const double *props, int count, int from, Values *values, int to) {
    values->given[to] = from < count && !(props[from] >= 0.99 * MATPOINT_NOT_GIVEN);
    values->value[to] = values->given[to] ? props[from] : 0;
}

bool props_unpack(const Law *law, const double *props, int count, Values *values, Start *start,
                  Error *error) {
    const int most = law->parameters.count + law->initial.count;
    if (count > most)
        return FAIL(error, "%s takes at most %d constants, not %d", law->name, most, count);
    *values = start->values = (Values){.pascal = 0};
    for (int i = 0; i < law->parameters.count; i++)
        unpack(props, count, position(law, i), values, i);
    for (int i = 0; i < law->initial.count; i++)
        unpack(props, count, first_initial(law) + i, &start->values, i);
    start->void_ratio = law_takes_void_ratio(law) ? start->values.value[INITIAL_E] : 0;
    return true;
}
