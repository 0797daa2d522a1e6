#include "report/umat_card.h"

#include "core/number.h"
#include "core/text.h"
#include "laws/flat.h"
#include "laws/props.h"
#include "matpoint/umat.h"

bool check_umat_card(const Test *test, Error *error) {
    const ParameterTable *table = &test->material.law->parameters;
    for (int i = 0; i < table->count; i++)
        if (table->entry[i].need == OPTIONAL_CURVE && test->values.given[i])
            return FAIL_AT(
                error, &test->parameters.place[i],
                "a card cannot carry `%s`; fit the other terms to it, or use the C library",
                table->entry[i].name);
    if (!test->variations)
        return true;
    const int varied = test->variations->entry[0].parameter;
    return FAIL_AT(error, &test->parameters.place[varied],
                   "a card cannot carry `%s` as a function of temperature; give it one value, or "
                   "use the C library",
                   table->entry[varied].name);
}

void write_umat_card(FILE *stream, const Plan *plan, const Test *test, bool for_calculix) {
    enum { PER_LINE = 8 };
    const Law *law = test->material.law;
    double props[MAX_PROPS];
    const char *names[MAX_PROPS];
    const int count = props_pack(law, &test->values, &test->start, props, names);
    fprintf(stream, "** Stresses in %s; %g stands for \"not given\".\n*MATERIAL, NAME=",
            plan->stress_unit ? plan->stress_unit : "the unit of the path file",
            MATPOINT_NOT_GIVEN);
    fputs(for_calculix ? "ABAQUS" : "", stream);
    for (const char *c = law->name; *c; c++)
        fputc(is_letter(*c) ? *c - 'a' + 'A' : *c, stream);
    fprintf(stream, "\n*USER MATERIAL, CONSTANTS=%d%s\n", count, for_calculix ? "" : ", UNSYMM");
    for (int from = 0; from < count; from += PER_LINE) {
        const int to = from + PER_LINE < count ? from + PER_LINE : count;
        for (int i = from; i < to; i++)
            fprintf(stream, "%s%s%s", i == from ? "** " : "", names[i], i + 1 < to ? ", " : "\n");
        for (int i = from; i < to; i++) /* Abaqus reads twenty characters of a number */
            fprintf(stream, "%s%s", number_text(props[i], 13).text, i + 1 < to ? ", " : "\n");
    }
    if (for_calculix && count % PER_LINE == 0)
        fputs("** the temperature that these are for\n0\n", stream);
    fprintf(stream, "*DEPVAR\n%d\n", flat_state_size(&test->material) + 1);
}
