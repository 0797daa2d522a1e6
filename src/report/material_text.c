#include "report/material_text.h"

#include "core/number.h"
#include "core/text.h"
#include "study/standing.h"

#include "os/files.h"
#include "report/formula_text.h"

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

static void write_words(FILE *stream, const char *before, const char *const *words) {
    for (int i = 0; words[i]; i++)
        write_quoted(stream, i ? ", " : before, words[i]);
}

static void write_umat(FILE *stream, const UmatSetup *setup) {
    write_words(stream, "\n  flags = ", setup->recipe.flag);
    write_words(stream, "\n  libraries = ", setup->recipe.library);
    fprintf(stream, "\n  nstatv = %ld", setup->statev_count);
    write_list(stream, "props", setup->props, setup->prop_count);
    write_list(stream, "statev", setup->statev, setup->statev_given);
    write_list(stream, "celent", &setup->celent, setup->celent != 1);
    write_list(stream, "coords", setup->coords,
               setup->coords[0] != 0 || setup->coords[1] != 0 || setup->coords[2] != 0 ? 3 : 0);
    write_list(stream, "ntens", &(double){(double)setup->ntens}, setup->ntens != 6);
    write_list(stream, "noel", &(double){(double)setup->noel}, setup->noel != 1);
    if (setup->symbol)
        write_quoted(stream, "\n  symbol = ", setup->symbol);
    write_quoted(stream, "\n  name = ", setup->name);
}

/* The block will be included from another folder, so a law's files are named in full. */
static void write_law(FILE *stream, const Test *test) {
    const char *name = test->material.law->name, *const *file =
                                                     test->umat
                                                         ? test->umat->recipe.source
                                                         : (const char *[]){test->law_file, NULL};
    fprintf(stream, "material %s", test->law_file && !test->umat ? "mfront" : name);
    for (int i = 0; file[i]; i++) {
        char absolute[PATH_MAX];
        write_quoted(stream, i ? ", " : " ", full_name(file[i], absolute) ? absolute : file[i]);
    }
    if (test->umat)
        write_umat(stream, test->umat);
    else if (test->law_file)
        write_quoted(stream, " ", name);
    write_list(stream, "orientation", test->euler, test->oriented ? 3 : 0);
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
        if (!isnan(estimate->std_error))
            fprintf(stream, ", standard error %.2g", estimate->std_error);
        const Sentence remark = estimate_remark(study, i);
        fprintf(stream, "%s%s\n", *remark.text ? ", " : "", remark.text);
    }
    const Test *test = plan_fitted_test(plan);
    if (plan->test_count > 1)
        fprintf(stream, "# As in the test %s:\n", test->name);
    write_law(stream, test);
    write_parameters(stream, plan, test);
    if (test->finite)
        fputs("# It was fitted with `kinematics = finite` in `solver`.\n", stream);
}
