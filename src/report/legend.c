#include "report/legend.h"

#include "report/escape.h"
#include "report/measured.h"

enum { MOST_NAMED = 40 };

/* In pixels. `sample` has the room before and after it. */
typedef struct {
    int row, letter, sample;
} Type;

static Type type_of(const Picture *picture) {
    return picture->use == USE_ALONE ? (Type){24, 10, 75} : (Type){19, 9, 62};
}

/* The names of the runs stand in columns, and the meanings of the styles in a row under them. */
typedef struct {
    int count, columns, rows, column_width;
} Names;

static int most_named(const Picture *picture) {
    return picture->use == USE_ALONE ? MOST_NAMED : MOST_DISTINCT_CURVES;
}

/* In a report a long list would only take the room of the panels: each test has its own picture. */
static Names names_of(const Picture *picture, int width) {
    const Type type = type_of(picture);
    Names names = {.count = picture->curve_count};
    if (names.count > most_named(picture))
        names.count = picture->use == USE_ALONE ? MOST_NAMED : 0;
    int longest = 0;
    for (int i = 0; i < names.count; i++)
        if (picture->curves[i].label)
            longest = (int)larger(longest, (double)strlen(picture->curves[i].label));
    names.count = longest > 0 ? names.count : 0;
    names.column_width = (int)smaller(type.sample + type.letter * longest, width);
    names.columns =
        (int)clamp(floor((double)width / names.column_width), 1, larger(names.count, 1));
    names.rows = (names.count + names.columns - 1) / names.columns;
    return names;
}

bool legend_names_all(const Picture *picture) {
    return picture->curve_count <= most_named(picture);
}

int legend_height(const Picture *picture, int width) {
    return type_of(picture).row * (names_of(picture, width).rows + 1);
}

typedef struct {
    FILE *stream;
    Type type;
    double width, height;
    double x, y; /* of the next entry */
} Pen;

/* `colour` is the call that gives one, or empty. */
static void write_entry(const Pen *pen, const char *style, const char *colour, const char *title) {
    fprintf(pen->stream, ", \\\n     2 with %s%s title ", style, colour);
    write_gnuplot_string(pen->stream, title);
    fprintf(pen->stream, " at screen %.4f, %.4f", (pen->x + 0.75 * pen->type.sample) / pen->width,
            pen->y / pen->height);
}

static void write_names(Pen *pen, const Picture *picture) {
    const Names names = names_of(picture, (int)pen->width);
    for (int i = 0; i < names.count; i++) {
        const Curve *curve = &picture->curves[i];
        const int row = i / names.columns;
        char colour[40], symbol[40];
        snprintf(colour, sizeof colour, " lc rgb colour(%d)", i + 1);
        snprintf(symbol, sizeof symbol, " pt symbol(%d)", symbol_number(picture, i));
        pen->x = 0.5 * (pen->width - names.columns * names.column_width) +
                 i % names.columns * names.column_width;
        pen->y = pen->type.row * (names.rows - row + 0.7);
        write_entry(pen, "lines ls MODEL", colour, curve->label ? curve->label : "");
        if (curve->result->overlay)
            write_entry(pen, "points ls MEASURED", symbol, " ");
    }
}

/* NULL if the lines need no word. */
static const char *title_of_lines(const Picture *picture, const Shown *shown) {
    if (picture->curve_count == 1 && !picture->curves->label &&
        (shown->measured || shown->reference || shown->strength))
        return picture->curves->result->test->material.law->name;
    return shown->measured ? "computed" : NULL;
}

static void write_styles(Pen *pen, const Picture *picture, const Shown *shown) {
    const char *const entries[][2] = {
        {"lines ls MODEL lc rgb colour(1)", title_of_lines(picture, shown)},
        {"points ls MEASURED", shown->measured ? "measured" : NULL},
        {"filledcurves above y = 2 fs solid noborder fc rgb tint(1)",
         shown->band ? "90 % band" : NULL},
        {"points ls REFERENCE", shown->reference ? "reference" : NULL},
        {"lines ls STRENGTH", shown->strength},
        {"lines ls SURFACE", shown->surface ? "yield surfaces" : NULL},
        {"points pt 7 lc rgb colour(1)",
         shown->parity && !legend_names_all(picture) ? "a test" : NULL},
        {"lines lc rgb 'gray'", shown->parity ? "computed = measured" : NULL}};
    double room[COUNT(entries)], total = 0;
    for (int i = 0; i < COUNT(entries); i++)
        total += room[i] = entries[i][1] ? pen->type.sample + 0.9 * pen->type.letter *
                                                                  (double)strlen(entries[i][1])
                                         : 0;
    const double squeeze = smaller(1, pen->width / larger(total, 1));
    pen->x = 0.5 * (pen->width - squeeze * total);
    pen->y = 0.7 * pen->type.row;
    for (int i = 0; i < COUNT(entries); i++) {
        if (entries[i][1])
            write_entry(pen, entries[i][0], "", entries[i][1]);
        pen->x += squeeze * room[i];
    }
}

/* It is an empty plot. A run's line and its symbol are two entries in one place. */
void legend_write(FILE *stream, const Picture *picture, const Shown *shown, int width, int height) {
    Pen pen = {stream, type_of(picture), width, height, 0, 0};
    fprintf(stream,
            "\n# The legend\nunset logscale; unset border; unset tics; unset grid; unset title\n"
            "unset xlabel; unset ylabel; unset offsets; unset xzeroaxis\n"
            "set lmargin at screen 0; set rmargin at screen 1; set bmargin at screen 0; set "
            "tmargin at screen %.4f\n"
            "set key Left reverse samplen %d noenhanced\nplot [0:1] [0:1] 2 notitle",
            (double)legend_height(picture, width) / height, picture->use == USE_ALONE ? 3 : 2);
    write_names(&pen, picture);
    write_styles(&pen, picture, shown);
    fputc('\n', stream);
}
