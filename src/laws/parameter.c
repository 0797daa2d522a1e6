#include "laws/parameter.h"

#include "core/text.h"

#include <stdio.h>

int value_word(const Parameter *parameter, double value) {
    for (int k = 0; parameter->words && parameter->words[k]; k++)
        if (value == word_value(k))
            return k;
    return -1;
}

int parameter_index(const ParameterTable *table, const char *name) {
    /* A user's own law may have names that differ in letter case alone. */
    int found = -1;
    for (int i = table->count - 1; i >= 0; i--)
        if (same_word(table->entry[i].name, name)) {
            found = i;
            if (strcmp(table->entry[i].name, name) == 0)
                break;
        }
    return found;
}

bool parameter_find(const ParameterTable *table, const char *owner, const char *name, int *index,
                    Error *error) {
    *index = parameter_index(table, name);
    if (*index >= 0)
        return true;
    NearName near = {.typed = name};
    for (int i = 0; i < table->count; i++)
        near_consider(&near, table->entry[i].name);
    (void)FAIL(error, "%s has no parameter `%s`", owner, name);
    if (!near_append(&near, error))
        for (int i = 0; i < table->count; i++)
            error_append(error, "%s%s", i ? ", " : "; it takes ", table->entry[i].name);
    return false;
}

void range_describe(const Range *range, char *text, size_t size) {
    if (isinf(range->low) && isinf(range->high))
        snprintf(text, size, "%s", range->low < range->high ? "finite" : "a word");
    else if (isinf(range->high))
        snprintf(text, size, "%s %g", range->open_low ? ">" : ">=", range->low);
    else
        snprintf(text, size, "in %c%g, %g%c", range->open_low ? '(' : '[', range->low, range->high,
                 range->open_high ? ')' : ']');
}

static bool in_range(const Range *range, double x) {
    return (range->open_low ? x > range->low : x >= range->low) &&
           (range->open_high ? x < range->high : x <= range->high);
}

static bool check_value(const Parameter *parameter, double value, Error *error) {
    if (in_range(&parameter->range, value) || value_word(parameter, value) >= 0)
        return true;
    char range[64];
    range_describe(&parameter->range, range, sizeof range);
    return FAIL_ON(error, parameter->name, "%s = %.10g is out of range: it must be %s (%s)",
                   parameter->name, value, range, parameter->meaning);
}

static bool check_curve(const Parameter *parameter, const Values *values, Error *error) {
    const double *list = values->list;
    if (values->list_count < 2 || values->list_count % 2 != 0)
        return FAIL_ON(error, parameter->name,
                       "%s is a list of pairs in a path file, as in `%s = 0, 250, 2 %%, 300`",
                       parameter->name, parameter->name);
    for (int i = 0; i < values->list_count; i += 2) {
        if (i == 0 ? list[0] != 0 : !(list[i] > list[i - 2]))
            return FAIL_ON(error, parameter->name,
                           "the strains of %s must start at 0 and rise, and that of point %d is "
                           "%g; correct it",
                           parameter->name, i / 2 + 1, list[i]);
        TRY(check_value(parameter, list[i + 1], error));
    }
    return true;
}

bool values_complete(const ParameterTable *table, const char *owner, Values *values, Error *error) {
    for (int i = 0; i < table->count; i++)
        if (values->given[i])
            TRY(table->entry[i].need == OPTIONAL_CURVE
                    ? check_curve(&table->entry[i], values, error)
                    : check_value(&table->entry[i], values->value[i], error));
    for (int i = 0; i < table->count; i++) {
        const Parameter *parameter = &table->entry[i];
        if (values->given[i])
            continue;
        if (parameter->need == REQUIRED)
            return FAIL(error, "%s needs `%s` (%s); add it", owner, parameter->name,
                        parameter->meaning);
        values->value[i] = parameter->fallback;
    }
    return true;
}

void values_rescale(const ParameterTable *table, Values *values, double factor,
                    double list[MAX_LIST]) {
    for (int i = 0; i < table->count; i++)
        values->value[i] *= table->entry[i].kind == KIND_STRESS ? factor : 1;
    for (int i = 0; i < values->list_count; i++)
        list[i] = values->list[i] * (i % 2 ? factor : 1);
    values->list = list;
    values->pascal /= factor;
}
