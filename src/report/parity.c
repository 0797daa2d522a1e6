#include "report/parity.h"

#include "core/number.h"
#include "plan/singles.h"
#include "report/escape.h"
#include "report/labels.h"

bool parity_applies(const Picture *picture, int single) {
    const Test *owner = picture->curve_count > 1 ? picture->curves[0].result->test : NULL;
    return owner && single < owner->single_count && owner->single[single].peers > 1;
}

static void write_label(FILE *stream, const char *axis, const char *whose, const Single *single,
                        AxisUnit unit) {
    char text[200];
    snprintf(text, sizeof text, unit.name ? "%s %s (%s)" : "%s %s", whose, single->name, unit.name);
    fprintf(stream, "set %slabel ", axis);
    write_gnuplot_string(stream, text);
    fputs(" noenhanced\n", stream);
}

void parity_write(FILE *stream, const Picture *picture, int single) {
    const Test *owner = picture->curves[0].result->test;
    const Single *line = &owner->single[single];
    const AxisUnit unit =
        axis_unit(test_variable(owner, line->quantity), picture->stress_unit, line->measured);
    fprintf(stream, "\n# The model against the measurement\n$parity_%d << END\n", single + 1);
    for (int i = 0; i < picture->curve_count; i++) {
        const TestResult *result = picture->curves[i].result;
        const int k = single_peer(result->test, owner, line);
        if (k >= 0)
            fprintf(stream, "%s,%s,%d\n",
                    number_text(result->test->single[k].measured * unit.factor, 7).text,
                    isnan(result->single[k]) ? ""
                                             : number_text(result->single[k] * unit.factor, 7).text,
                    i + 1);
    }
    fputs("END\n", stream);
    write_label(stream, "x", "Measured", line, unit);
    write_label(stream, "y", "Computed", line, unit);
    fprintf(stream,
            "unset logscale; unset offsets; set xrange [*:*]; set yrange [*:*] noreverse\n"
            "plot $parity_%d using 1:1 smooth unique with lines lc rgb 'gray', \\\n"
            "     $parity_%d using 1:2:(colour(int($3))) with points pt 7 lc rgb variable\n",
            single + 1, single + 1);
}
