#include "report/parity.h"

#include "core/number.h"
#include "plan/singles.h"
#include "report/escape.h"
#include "report/labels.h"
#include "report/legend.h"

int parity_gather(const Picture *picture, Parity found[MAX_SINGLES]) {
    int count = 0;
    for (int c = 0; picture->curve_count > 1 && c < picture->curve_count; c++) {
        const Test *test = picture->curves[c].result->test;
        for (int i = 0; i < test->single_count && count < MAX_SINGLES; i++) {
            bool known = false;
            for (int k = 0; k < count; k++)
                known |= single_like(test, found[k].owner, found[k].single) == i;
            found[count] = (Parity){test, &test->single[i]};
            count += !known && test->single[i].peers > 1;
        }
    }
    return count;
}

static void write_label(FILE *stream, const char *axis, const char *whose, const Single *single,
                        AxisUnit unit) {
    char text[200];
    snprintf(text, sizeof text, unit.name ? "%s %s (%s)" : "%s %s", whose, single->name, unit.name);
    fprintf(stream, "set %slabel ", axis);
    write_gnuplot_string(stream, text);
    fputs(" noenhanced\n", stream);
}

/* Colours that the legend does not explain would seem to mean something, so there is then one. */
void parity_write(FILE *stream, const Picture *picture, Parity parity, int number, int place) {
    const Test *owner = parity.owner;
    const Single *line = parity.single;
    const AxisUnit unit =
        axis_unit(test_variable(owner, line->quantity), picture->stress_unit, line->measured);
    fprintf(stream, "\n# The model against the measurement\n$parity_%d << END\n", number);
    for (int i = 0; i < picture->curve_count; i++) {
        const TestResult *result = picture->curves[i].result;
        const int k = single_like(result->test, owner, line);
        if (k >= 0)
            fprintf(stream, "%s,%s,%d\n",
                    number_text(result->test->single[k].measured * unit.factor, 7).text,
                    isnan(result->single[k]) || result->outcome.status != STATUS_OK
                        ? ""
                        : number_text(result->single[k] * unit.factor, 7).text,
                    i + 1);
    }
    fputs("END\n", stream);
    write_label(stream, "x", "Measured", line, unit);
    write_label(stream, "y", "Computed", line, unit);
    fprintf(
        stream,
        "unset title; unset logscale; unset offsets; set xrange [*:*]; set yrange [*:*] noreverse\n"
        "eval set_axes(%d)\n"
        "plot $parity_%d using 1:1 smooth unique with lines lc rgb 'gray', \\\n"
        "     $parity_%d using 1:2:(colour(%s)) with points pt 7 lc rgb variable\n"
        "eval note_axes(%d, 0, 0)\n",
        place, number, number, legend_names_all(picture) ? "int($3)" : "1", place);
}
