/* The frame of the script: terminal, layout and legend. */
#include "report/picture.h"

#include "report/escape.h"
#include "report/panel.h"
#include "report/parity.h"

/* In pixels of the PNG. */
enum {
    PANEL_WIDTH = 430,
    PANEL_HEIGHT = 370,
    LEFT = 105,
    RIGHT = 35,
    ACROSS = 115,
    DOWN = 85,
    TOP = 65,
    BOTTOM = 80,
    LEGEND_ROW = 24,
    LETTER = 10,
    SAMPLE = 75,
    MOST_NAMED = 40
};

const char *const PICTURE_FORMATS[] = {"png", "svg", "pdf", NULL};

static const char STYLE[] =
#include "style.inc"
    ;

typedef struct {
    const Test *owner[MAX_PANELS];
    int index[MAX_PANELS];
    int count;
    Parity parity[MAX_SINGLES]; /* these panels follow */
    int parity_count;
    int columns, rows;
    int width, height;
    int legend_columns, legend_height;
} Layout;

static void gather_panels(const Picture *picture, Layout *layout) {
    for (int c = 0; c < picture->curve_count; c++) {
        const Test *test = picture->curves[c].result->test;
        for (int i = 0; i < test->panel_count && layout->count < MAX_PANELS; i++) {
            bool known = false;
            for (int k = 0; k < layout->count; k++)
                known |= panel_find(test, layout->owner[k], layout->index[k]) == i;
            layout->owner[layout->count] = test;
            layout->index[layout->count] = i;
            layout->count += !known;
        }
    }
}

static int named_curves(const Picture *picture) {
    return picture->curve_count < MOST_NAMED ? picture->curve_count : MOST_NAMED;
}

static Layout lay_out(const Picture *picture) {
    Layout layout = {.count = 0};
    gather_panels(picture, &layout);
    layout.parity_count = parity_gather(picture, layout.parity);
    const int count = layout.count + layout.parity_count;
    layout.columns = count == 4 ? 2 : (int)clamp(count, 1, 3);
    layout.rows = (count + layout.columns - 1) / layout.columns;
    layout.width = LEFT + RIGHT - ACROSS + layout.columns * (PANEL_WIDTH + ACROSS) +
                   (layout.columns == 1 ? 230 : 0);
    size_t longest = strlen("critical state line");
    for (int i = 0; i < named_curves(picture); i++)
        if (picture->curves[i].label && strlen(picture->curves[i].label) > longest)
            longest = strlen(picture->curves[i].label);
    layout.legend_columns = (int)larger(1, layout.width / (SAMPLE + LETTER * (double)longest));
    layout.legend_height =
        LEGEND_ROW * ((named_curves(picture) + 2 + layout.legend_columns) / layout.legend_columns);
    layout.height = TOP + BOTTOM - DOWN + layout.rows * (PANEL_HEIGHT + DOWN) +
                    layout.legend_height + (count == 1 ? 70 : 0);
    return layout;
}

static void write_head(FILE *stream, const Picture *picture, const Layout *layout) {
    fputs("# Written by matpoint. Edit it, and run `gnuplot` on it from any folder.\n"
          "# The tables are found, and the picture is put, beside this script.\n"
          "set encoding default\n"
          "folder = ARG0\n"
          "while (strlen(folder) > 0 && folder[strlen(folder):*] ne '/') { folder = "
          "folder[1:strlen(folder) - 1] }\n"
          "if (folder[1:1] ne '/') { folder = './'.folder }\n"
          "if (!exists('picture')) { picture = ",
          stream);
    write_gnuplot_file(stream, picture->file);
    fputs(" }\n", stream);
    for (int i = 0; i < picture->curve_count; i++) {
        fprintf(stream, "table_%d = folder.", i + 1);
        write_gnuplot_file(stream, picture->curves[i].file);
        fputc('\n', stream);
    }
    fputs("set encoding utf8\n", stream);
    if (picture->format == FORMAT_PDF)
        fprintf(stream,
                "\nset terminal pdfcairo size %.2fin,%.2fin font 'sans,16' linewidth 0.9 "
                "pointscale 0.7\n",
                layout->width / 100.0, layout->height / 100.0);
    else
        fprintf(stream, "\nset terminal %s size %d,%d font 'sans,%d' background 'white'\n",
                picture->format == FORMAT_PNG ? "pngcairo" : "svg", layout->width, layout->height,
                picture->format == FORMAT_PNG ? 12 : 15);
    fprintf(stream, "if (!exists('piped')) { set output folder.picture }\n\n%s\n", STYLE);
}

static void write_entry(FILE *stream, const char *style, int colour, const char *title) {
    fprintf(stream, ", \\\n     2 with %s", style);
    if (colour > 0)
        fprintf(stream, " lc rgb colour(%d)", colour);
    fputs(" title ", stream);
    write_gnuplot_string(stream, title);
}

/* One legend under all panels never covers a curve. It is an empty plot. */
static void write_legend(FILE *stream, const Picture *picture, const Layout *layout,
                         const Shown *shown) {
    fprintf(stream,
            "\n# The legend\nunset logscale; unset border; unset tics; unset grid; unset xlabel; "
            "unset ylabel; unset offsets; unset xzeroaxis\n"
            "set lmargin at screen 0; set rmargin at screen 1; set bmargin at screen 0; set "
            "tmargin at screen %.4f\n"
            "set key center top horizontal maxcols %d Left reverse samplen 3 noenhanced\nplot "
            "[0:1] [0:1] 2 notitle",
            (double)(layout->legend_height + 10) / layout->height, layout->legend_columns);
    const bool alone = !shown->measured && !shown->reference && !shown->strength;
    for (int i = 0; i < named_curves(picture); i++)
        if (picture->curves[i].label || !alone)
            write_entry(stream, "lines ls MODEL", i + 1,
                        picture->curves[i].label
                            ? picture->curves[i].label
                            : picture->curves[i].result->test->material.law->name);
    if (shown->measured)
        write_entry(stream, "points ls MEASURED", 0, "measured");
    if (shown->reference)
        write_entry(stream, "points ls REFERENCE", 0, "reference");
    if (shown->strength)
        write_entry(stream, "lines ls STRENGTH", 0, shown->strength);
    if (shown->surface)
        write_entry(stream, "lines ls SURFACE", 0, "yield surfaces");
    fputs("\n\nunset multiplot\nunset output\n", stream);
}

void picture_write_script(FILE *stream, const Picture *picture) {
    const Layout layout = lay_out(picture);
    const double width = layout.width, height = layout.height;
    write_head(stream, picture, &layout);
    fputs("set label 1 ", stream);
    write_gnuplot_string(stream, picture->title);
    fprintf(stream, " at screen 0.5, %.4f center font ',%d' noenhanced\n", 1 - 0.45 * TOP / height,
            picture->format == FORMAT_PNG ? 14 : 18);
    fprintf(stream, "set multiplot layout %d,%d margins %.4f,%.4f,%.4f,%.4f spacing %.4f,%.4f\n",
            layout.rows, layout.columns, LEFT / width, 1 - RIGHT / width,
            (BOTTOM + layout.legend_height) / height, 1 - TOP / height, ACROSS / width,
            DOWN / height);
    Shown shown = {.strength = NULL};
    for (int i = 0; i < layout.count; i++) {
        panel_write(stream, picture, layout.owner[i], layout.index[i], i + 1, &shown);
        fputs(i == 0 ? "unset label 1\n" : "", stream);
    }
    for (int i = 0; i < layout.parity_count; i++)
        parity_write(stream, picture, layout.parity[i], i + 1);
    write_legend(stream, picture, &layout, &shown);
}
