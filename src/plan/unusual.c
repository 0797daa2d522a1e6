#include "plan/unusual.h"

#include "core/number.h"

#include <stdio.h>

static const char *remedy(const Plan *plan, const Test *test, int index, bool fitted) {
    const int unknown = test->parameters.unknown[index] - 1;
    return !fitted ? "check it and its unit"
           : unknown >= 0 && is_expected(&plan->unknown[unknown])
               ? "check the data and their units, and whether the law suits them"
               : "check the data and their units, or add an expectation, as in `fit usual`";
}

static bool doubt_range(Plan *plan, const Test *test, int index, bool fitted) {
    const Parameter *parameter = &test->law->parameters.entry[index];
    const Usual *usual = law_usual(test->law, index);
    const bool is_stress = parameter->kind == KIND_STRESS;
    const double size = is_stress ? test->values.pascal : 1, value = test->values.value[index];
    TRY(size > 0 && !limits_hold(usual->range, value * size));
    char unit[32] = "";
    if (is_stress)
        snprintf(unit, sizeof unit, " %s", plan->stress_unit ? plan->stress_unit : "Pa");
    warn(&plan->arena, &plan->warnings, &test->parameters.place[index],
         "%s%s = %s%s is outside the usual range for %s, %s to %s%s; %s",
         fitted ? "the fitted " : "", parameter->name, number_rounded(value, 4).text, unit,
         test->law->name, number_rounded(usual->range.low / size, 3).text,
         number_rounded(usual->range.high / size, 3).text, unit, remedy(plan, test, index, fitted));
    return true;
}

static void doubt_ratio(Plan *plan, const Test *test, int index, bool fitted) {
    const Usual *usual = law_usual(test->law, index);
    const int base = parameter_index(&test->law->parameters, usual->base);
    const double ratio = test->values.value[index] / test->values.value[base];
    if (fitted == (test->parameters.varies[index] || test->parameters.varies[base]) &&
        isfinite(ratio) && !limits_hold(usual->ratio, ratio))
        warn(&plan->arena, &plan->warnings, &test->parameters.place[index],
             "%s%s / %s = %s is outside the usual range, %g to %g; %s", fitted ? "the fitted " : "",
             test->law->parameters.entry[index].name, usual->base, number_rounded(ratio, 3).text,
             usual->ratio.low, usual->ratio.high, remedy(plan, test, index, fitted));
}

bool may_be_unusual(const Test *test, int parameter) {
    const double value = test->values.value[parameter];
    return test->parameters.values.given[parameter] && value != 0 &&
           value != test->material.law->parameters.entry[parameter].fallback;
}

void doubt_unusual(Plan *plan, const Test *test, bool fitted) {
    /* Tests that share a line share its warning. */
    const int before = warning_count(plan->warnings);
    for (int i = 0; test->law && i < test->law->parameters.count; i++) {
        const Usual *usual = law_usual(test->law, i);
        if (!usual || !may_be_unusual(test, i))
            continue;
        if (!(fitted == test->parameters.varies[i] && doubt_range(plan, test, i, fitted)) &&
            usual->base)
            doubt_ratio(plan, test, i, fitted);
    }
    plan->unusual_count += warning_count(plan->warnings) - before;
}
