#include "study/sets.h"

static bool same_numbers(const double *a, int a_count, const double *b, int b_count) {
    TRY(a_count == b_count);
    for (int i = 0; i < a_count; i++)
        TRY(a[i] == b[i]);
    return true;
}

bool same_set(const Test *a, const Test *b) {
    const Law *law = a->material.law, *other = b->material.law;
    TRY(strcmp(law->name, other->name) == 0 && !a->law_file == !b->law_file &&
        (!a->law_file || strcmp(a->law_file, b->law_file) == 0) && !a->umat == !b->umat);
    if (a->umat)
        return same_numbers(a->umat->props, a->umat->prop_count, b->umat->props,
                            b->umat->prop_count);
    /* A formula of temperature has another value in a test that starts at another one. */
    Values values = b->values;
    double list[MAX_LIST];
    for (int i = 0; i < values.list_count; i++)
        list[i] = values.list[i];
    const int varied = a->variations ? a->variations->count : 0;
    TRY(varied == (b->variations ? b->variations->count : 0) &&
        a->values.list_count == values.list_count);
    for (int i = 0; i < varied; i++) {
        const Variation *entry = &a->variations->entry[i];
        const Written *own = entry->formula, *theirs = b->variations->entry[i].formula;
        TRY(own->place.line == theirs->place.line);
        if (entry->item < 0)
            values.value[entry->parameter] = a->values.value[entry->parameter];
        else
            list[entry->item] = a->values.list[entry->item];
    }
    return same_numbers(a->values.value, law->parameters.count, values.value,
                        other->parameters.count) &&
           same_numbers(a->values.list, a->values.list_count, list, values.list_count);
}

bool begins_set(const Plan *plan, const Test *test) {
    for (const Test *earlier = plan->test; earlier < test; earlier++)
        TRY(!same_set(earlier, test));
    return true;
}

int count_sets(const Plan *plan) {
    int count = 0;
    for (int i = 0; i < plan->test_count; i++)
        count += begins_set(plan, &plan->test[i]);
    return count;
}
