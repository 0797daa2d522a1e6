#include "report/parameter_table.h"

#include "plan/unusual.h"
#include "report/digits.h"
#include "report/labels.h"
#include "report/markup.h"
#include "study/standing.h"
#include "study/trust.h"

enum { MOST_BRIEF_ROWS = 28, MOST_UNSPLIT_ROWS = 3, MOST_BRIEF_POINTS = 4 };

/* A row of the table: a parameter of the law, a property of a UMAT, or another unknown. */
typedef struct {
    char name[LABEL_SIZE + sizeof "let "];
    Kind kind;
    double value;
    int parameter; /* or -1 */
    int unknown;   /* or -1 */
} Entry;

typedef struct {
    FILE *stream;
    const Study *study;
    const Test *test;
    bool fully;
} Writer;

/* It has no value, or is switched off by its default. */
static bool is_idle(const Test *test, int parameter) {
    const double value = test->values.value[parameter];
    return !test->parameters.values.given[parameter] && (value == 0 || !isfinite(value));
}

/* The properties of a UMAT have no slots, so a fitted one is known by its value. */
static int unknown_of_value(const Study *study, const Test *test, double value) {
    for (int i = 0; study->fitted && i < study->fit.count; i++) {
        const Unknown *unknown = &study->plan.unknown[i];
        if (unknown->value == value && value != 0 &&
            (!unknown->test || (test->name && strcmp(unknown->test, test->name) == 0)))
            return i;
    }
    return -1;
}

static bool is_parameter(const Study *study, int unknown) {
    for (int i = 0; i < study->plan.test_count; i++) {
        const Test *test = &study->plan.test[i];
        for (int k = 0; k < test->material.law->parameters.count; k++)
            if (test->parameters.unknown[k] == unknown + 1)
                return true;
    }
    return false;
}

static Entry entry_of_unknown(const Study *study, int unknown) {
    Entry entry = {"", study->plan.unknown[unknown].kind, study->fit.value[unknown], -1, unknown};
    char label[LABEL_SIZE];
    unknown_label(&study->plan, unknown, label);
    snprintf(entry.name, sizeof entry.name, "%s%s",
             study->plan.unknown[unknown].is_let ? "let " : "", label);
    return entry;
}

static int place_count(const Test *test) {
    return test->umat ? test->umat->prop_count : test->material.law->parameters.count;
}

/* False if the place has no row. */
static bool entry_at(const Writer *writer, int place, Entry *entry) {
    const Test *test = writer->test;
    if (test->umat) {
        const double value = test->umat->props[place];
        *entry = (Entry){"", KIND_NUMBER, value, -1, unknown_of_value(writer->study, test, value)};
        return snprintf(entry->name, sizeof entry->name, "props(%d)", place + 1) > 0;
    }
    const Parameter *parameter = &test->material.law->parameters.entry[place];
    *entry = (Entry){"", parameter->kind, test->values.value[place], place,
                     writer->study->fitted ? test->parameters.unknown[place] - 1 : -1};
    snprintf(entry->name, sizeof entry->name, "%s", parameter->name);
    return !is_idle(test, place);
}

static bool varies_with_temperature(const Test *test, int parameter) {
    for (int i = 0; test->variations && i < test->variations->count; i++)
        if (test->variations->entry[i].parameter == parameter)
            return true;
    return false;
}

/* A stress of a million Pa or kPa is easier to read in MPa. */
static AxisUnit unit_for(const Writer *writer, const Entry *entry, double value) {
    const char *name = unit_of(entry->kind, writer->study->plan.stress_unit);
    const Unit *own = entry->kind == KIND_STRESS && *name ? unit_find(name) : NULL;
    return own && own->size <= KPA && fabs(value) >= 1e6 ? (AxisUnit){"MPa", own->size / MPA}
                                                         : (AxisUnit){name, 1};
}

static void write_curve(const Writer *writer) {
    const Values *values = &writer->test->values;
    const int points = values->list_count / 2;
    if (!writer->fully && points > MOST_BRIEF_POINTS) {
        fprintf(writer->stream, "%d points, %s to %s", points,
                number_rounded(values->list[1], 4).text,
                number_rounded(values->list[values->list_count - 1], 4).text);
    } else {
        for (int i = 0; i < values->list_count; i += 2)
            fprintf(writer->stream, "%s%s: %s", i ? "; " : "",
                    number_rounded(values->list[i], 4).text,
                    number_rounded(values->list[i + 1], 4).text);
    }
    fprintf(writer->stream, " %s", unit_of(KIND_STRESS, writer->study->plan.stress_unit));
}

/* A typed value keeps its digits; one that is worked out gets four. */
static void write_number(const Writer *writer, const Entry *entry) {
    const int i = entry->parameter;
    const AxisUnit unit = unit_for(writer, entry, entry->value);
    const bool fitted = entry->unknown >= 0,
               typed = i < 0 || (writer->test->parameters.values.given[i] &&
                                 !writer->test->parameters.varies[i] &&
                                 !varies_with_temperature(writer->test, i));
    const double value = unit.factor * entry->value,
                 error = fitted
                             ? unit.factor * writer->study->fit.estimate[entry->unknown].std_error
                             : NAN;
    fprintf(
        writer->stream, "<td class=\"number\"><b>%s</b><td class=\"error\">",
        (fitted ? digits_of_estimate(value, error) : number_rounded(value, typed ? 7 : 4)).text);
    if (isfinite(error))
        fprintf(writer->stream, "± %s%s", digits_significant(error, 2).text,
                entry->kind == KIND_ANGLE ? "" : " ");
    fputs(unit.name, writer->stream);
}

/* False if the value is no number, and so has no usual range. */
static bool write_value(const Writer *writer, const Entry *entry) {
    const int i = entry->parameter;
    const Parameter *parameter = i < 0 ? NULL : &writer->test->material.law->parameters.entry[i];
    const int word = parameter ? value_word(parameter, entry->value) : -1;
    if (!parameter || (word < 0 && parameter->need != OPTIONAL_CURVE)) {
        write_number(writer, entry);
        return true;
    }
    fputs("<td colspan=\"2\" class=\"name\">", writer->stream);
    if (parameter->need == OPTIONAL_CURVE)
        write_curve(writer);
    else
        fputs(parameter->words[word], writer->stream);
    return false;
}

/* A ratio says more than the range of all materials, so it is shown unless that range is left. */
static void write_usual(const Writer *writer, const Entry *entry, const Usual *usual) {
    const Test *test = writer->test;
    const double size = entry->kind == KIND_STRESS ? test->values.pascal : 1;
    const int base =
        usual->base ? parameter_index(&test->material.law->parameters, usual->base) : -1;
    const bool in_range = size == 0 || limits_hold(usual->range, entry->value * size),
               by_ratio = in_range && base >= 0 && has_limits(usual->ratio) &&
                          test->values.value[base] != 0,
               inside = by_ratio
                            ? limits_hold(usual->ratio, entry->value / test->values.value[base])
                            : in_range;
    fputs(inside || !may_be_unusual(test, entry->parameter) ? "<td>" : "<td class=\"bad\">outside ",
          writer->stream);
    if (by_ratio) {
        fprintf(writer->stream, "%g to %g × %s", usual->ratio.low, usual->ratio.high, usual->base);
    } else if (size > 0) {
        const AxisUnit unit = unit_for(writer, entry, usual->range.high / size);
        fprintf(writer->stream, "%s to %s%s%s",
                number_rounded(unit.factor * usual->range.low / size, 3).text,
                number_rounded(unit.factor * usual->range.high / size, 3).text,
                entry->kind == KIND_STRESS ? " " : "", unit.name);
    } else {
        fputs("needs units", writer->stream);
    }
}

static const char *origin_of_estimate(const Study *study, int unknown) {
    static const char *const CELLS[] = {[SETTLED] = "<td>tests",
                                        [AT_BOUND] = "<td class=\"bad\">bound",
                                        [CONTRARY] = "<td class=\"care\">unexpected",
                                        [UNJUDGED] = "<td>tests",
                                        [INDIRECT] = "<td class=\"care\">inferred",
                                        [LOOSE] = "<td>tests",
                                        [UNDETERMINED] = "<td class=\"bad\">not determined",
                                        [EXPECTED] = "<td class=\"care\">expectation"};
    return study->fit.estimate[unknown].at_limit ? "<td class=\"bad\">law's limit"
                                                 : CELLS[standing_of(study, unknown)];
}

static const char *origin_of(const Writer *writer, const Entry *entry) {
    const Test *test = writer->test;
    const int i = entry->parameter;
    if (entry->unknown >= 0)
        return origin_of_estimate(writer->study, entry->unknown);
    if (i < 0)
        return "<td>path file";
    if (varies_with_temperature(test, i))
        return "<td>initial temperature";
    if (!test->parameters.values.given[i])
        return "<td>default";
    return test->parameters.varies[i] ? "<td>fitted values" : "<td>fixed";
}

static void write_head(const Writer *writer) {
    fprintf(writer->stream,
            "<table><thead><tr><th>Name<th class=\"number\">Value<th><th>%s<th>From%s<tbody>\n",
            writer->test->law_file ? "" : "Usual range",
            writer->fully ? "<th>Meaning and remarks" : "");
}

static void write_entry(const Writer *writer, const Entry *entry) {
    FILE *stream = writer->stream;
    put(stream, "<tr><td>", entry->name, "");
    const Usual *usual =
        entry->parameter < 0 ? NULL : law_usual(writer->test->material.law, entry->parameter);
    if (write_value(writer, entry) && usual && has_limits(usual->range))
        write_usual(writer, entry, usual);
    else
        fputs("<td>", stream);
    fputs(origin_of(writer, entry), stream);
    if (writer->fully) {
        const char *meaning =
            entry->parameter < 0
                ? NULL
                : writer->test->material.law->parameters.entry[entry->parameter].meaning;
        put(stream, "<td class=\"words\">", meaning ? meaning : "", "");
        if (entry->unknown >= 0)
            put(stream, "<div class=\"care\">", estimate_remark(writer->study, entry->unknown).text,
                "</div>");
    }
    fputc('\n', stream);
}

static bool is_zero_by_default(const Test *test, int parameter) {
    return test->material.law->parameters.entry[parameter].need == DEFAULTED &&
           test->values.value[parameter] == 0;
}

static void write_idle(const Writer *writer, bool zero, const char *before) {
    const ParameterTable *table = &writer->test->material.law->parameters;
    int count = 0;
    for (int i = 0; i < table->count; i++)
        if (is_idle(writer->test, i) && is_zero_by_default(writer->test, i) == zero)
            put(writer->stream, count++ ? ", " : before, table->entry[i].name, "");
    fputs(count > 0 ? ". " : "", writer->stream);
}

static void write_notes(const Writer *writer, int omitted) {
    fputs("<p class=\"note\">", writer->stream);
    write_idle(writer, true, "Zero by default: ");
    write_idle(writer, false, "Not given: ");
    if (omitted > 0)
        fprintf(writer->stream, "%d more are on the following pages. ", omitted);
    if (writer->study->fitted)
        fprintf(writer->stream, "± is one standard error. It allows for noise%s.",
                plan_count_fitted(&writer->study->plan) > 1
                    ? ", the law's miss and the scatter between specimens"
                    : " and the law's miss");
    fputs("</p>\n", writer->stream);
}

/* After the set's own come the unknowns that the set's test shares, or has for itself. */
static bool brief_entry_at(const Writer *writer, int place, Entry *entry) {
    const Study *study = writer->study;
    const int unknown = place - place_count(writer->test);
    if (unknown < 0)
        return entry_at(writer, place, entry);
    *entry = entry_of_unknown(study, unknown);
    return !is_parameter(study, unknown) &&
           (!study->plan.unknown[unknown].test || study->plan.test_count == 1);
}

void write_parameters_briefly(FILE *stream, const Study *study, const Test *test) {
    const Writer writer = {stream, study, test, false};
    const int places = place_count(test) + (study->fitted ? study->fit.count : 0);
    Entry entry;
    int total = 0;
    for (int place = 0; place < places; place++)
        total += brief_entry_at(&writer, place, &entry);
    const int rows = total < MOST_BRIEF_ROWS ? total : MOST_BRIEF_ROWS,
              height = rows > MOST_UNSPLIT_ROWS ? (rows + 1) / 2 : rows;
    fputs("<div class=\"halves\">", stream);
    for (int place = 0, row = 0; row < rows; place++) {
        if (!brief_entry_at(&writer, place, &entry))
            continue;
        if (row % height == 0)
            write_head(&writer);
        write_entry(&writer, &entry);
        row++;
        fputs(row % height == 0 || row == rows ? "</table>\n" : "", stream);
    }
    fputs("</div>\n", stream);
    write_notes(&writer, total - rows);
}

void write_parameters_fully(FILE *stream, const Study *study, const Test *test) {
    const Writer writer = {stream, study, test, true};
    Entry entry;
    write_head(&writer);
    for (int place = 0; place < place_count(test); place++)
        if (entry_at(&writer, place, &entry))
            write_entry(&writer, &entry);
    fputs("</table>\n", stream);
    write_notes(&writer, 0);
}

void write_other_unknowns(FILE *stream, const Study *study) {
    const Writer writer = {stream, study, plan_fitted_test(&study->plan), true};
    int count = 0;
    for (int i = 0; study->fitted && i < study->fit.count; i++) {
        if (is_parameter(study, i))
            continue;
        if (count++ == 0) {
            fputs("<h3>Other fitted values</h3>\n", stream);
            write_head(&writer);
        }
        const Entry entry = entry_of_unknown(study, i);
        write_entry(&writer, &entry);
    }
    fputs(count > 0 ? "</table>\n" : "", stream);
}
