#include "report/material_text.h"

#include "core/number.h"
#include "core/text.h"
#include "laws/props.h"
#include "matpoint/umat.h"
#include "report/formula_text.h"

#include <limits.h>
#include <stdlib.h>

/* With their unit the stresses mean the same in a file that has other units. */
static void write_value(FILE *stream, const Plan *plan, Kind kind, double value) {
    const bool suffixed = kind == KIND_STRESS && plan->stress_unit;
    fprintf(stream, "%s%s%s", number_exact(value).text, suffixed ? " " : "",
            suffixed ? plan->stress_unit : "");
}

static void write_quoted(FILE *stream, const char *before, const char *text) {
    fprintf(stream, "%s\"", before);
    for (; *text; text++)
        fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
    fputc('"', stream);
}

static void write_list(FILE *stream, const char *name, const double *values, int count) {
    for (int i = 0; i < count; i++)
        fprintf(stream, "%s%s%s%s", i ? "" : "\n  ", i ? "" : name, i ? ", " : " = ",
                number_exact(values[i]).text);
}

static void write_umat(FILE *stream, const UmatSetup *setup) {
    fprintf(stream, "\n  nstatv = %ld", setup->statev_count);
    write_list(stream, "props", setup->props, setup->prop_count);
    write_list(stream, "statev", setup->statev, setup->statev_given);
    if (setup->symbol)
        write_quoted(stream, "\n  symbol = ", setup->symbol);
    write_quoted(stream, "\n  name = ", setup->name);
}

/* The block will be included from another folder, so a law's file is named in full. */
static void write_law(FILE *stream, const Test *test) {
    char absolute[PATH_MAX];
    const char *name = test->material.law->name;
    fprintf(stream, "material %s", test->law_file && !test->umat ? "mfront" : name);
    if (test->law_file)
        write_quoted(stream, " ", realpath(test->law_file, absolute) ? absolute : test->law_file);
    if (test->umat)
        write_umat(stream, test->umat);
    else if (test->law_file)
        write_quoted(stream, " ", name);
    fputc('\n', stream);
}

/* `item` is -1 for what is not in a curve. */
static void write_entry(FILE *stream, const Plan *plan, const Test *test, int parameter, int item) {
    const Kind kind = item >= 0 && item % 2 == 0
                          ? KIND_STRAIN
                          : test->material.law->parameters.entry[parameter].kind;
    for (int i = 0; test->variations && i < test->variations->count; i++) {
        const Variation *entry = &test->variations->entry[i];
        if (entry->parameter != parameter || entry->item != item)
            continue;
        write_formula(stream, &((const Written *)entry->formula)->code);
        if (kind == KIND_STRESS && plan->stress_unit)
            fprintf(stream, " * 1 %s", plan->stress_unit);
        return;
    }
    write_value(stream, plan, kind,
                item < 0 ? test->values.value[parameter] : test->values.list[item]);
}

static void write_parameters(FILE *stream, const Plan *plan, const Test *test) {
    const ParameterTable *table = &test->material.law->parameters;
    for (int i = 0; i < table->count; i++) {
        const Parameter *parameter = &table->entry[i];
        const int word = value_word(parameter, test->values.value[i]);
        if (!test->values.given[i])
            continue;
        fprintf(stream, "  %s = %s", parameter->name, word >= 0 ? parameter->words[word] : "");
        for (int k = 0; parameter->need == OPTIONAL_CURVE && k < test->values.list_count; k++) {
            fputs(k == 0 ? "" : k % 8 == 0 ? ",\n          " : ", ", stream);
            write_entry(stream, plan, test, i, k);
        }
        if (word < 0 && parameter->need != OPTIONAL_CURVE)
            write_entry(stream, plan, test, i, -1);
        fputc('\n', stream);
    }
}

/* The first test whose material takes the most fitted values: another may have replaced them. */
static const Test *fitted_test(const Plan *plan) {
    const Test *best = plan->test;
    int most = 0;
    for (const Test *test = plan->test; test < plan->test + plan->test_count; test++) {
        int count = 0;
        for (const Unknown *u = plan->unknown; u < plan->unknown + plan->unknown_count; u++)
            for (int i = 0; i < test->material.law->parameters.count; i++)
                count += test->values.given[i] && test->values.value[i] == u->value;
        best = count > most ? test : best;
        most = count > most ? count : most;
    }
    return best;
}

void write_fitted(FILE *stream, const Study *study) {
    const Plan *plan = &study->plan;
    const char *base = file_base(study->plan.file);
    fprintf(stream, "# Fitted by matpoint to %.*s%s.\n", (int)strcspn(base, "\r\n"), base,
            study->fit.converged ? "" : "; the search did not finish");
    for (int i = 0; i < plan->unknown_count; i++) {
        const Estimate *estimate = &study->fit.estimate[i];
        char label[LABEL_SIZE];
        unknown_label(plan, i, label);
        fprintf(stream, "#   %s%s = ", plan->unknown[i].is_let ? "let " : "", label);
        write_value(stream, plan, plan->unknown[i].kind, study->fit.value[i]);
        if (estimate->determinacy == DETERMINED)
            fprintf(stream, ", standard error %.2g%s\n", estimate->std_error,
                    estimate->at_bound ? ", at a bound" : "");
        else
            fputs(", not determined by the data\n", stream);
    }
    const Test *test = fitted_test(plan);
    if (plan->test_count > 1)
        fprintf(stream, "# As in the test %s:\n", test->name);
    write_law(stream, test);
    write_parameters(stream, plan, test);
}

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
