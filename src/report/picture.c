/* The frame of the script: terminal, layout and legend. */
#include "report/picture.h"

#include "report/escape.h"
#include "report/legend.h"
#include "report/measured.h"
#include "report/parity.h"

/* In pixels. */
typedef struct {
    int left, right, top, bottom; /* margins */
    int across, down;             /* between panels */
} Spacing;

/* In a report a picture has the width of the page, and little room. */
static const Spacing SPACINGS[] = {[USE_ALONE] = {105, 35, 65, 80, 115, 85},
                                   [USE_OVERVIEW] = {76, 22, 26, 68, 92, 94},
                                   [USE_DETAIL] = {80, 22, 12, 68, 96, 72}};

enum { PANEL_WIDTH = 430, PANEL_HEIGHT = 370, PAGE_WIDTH = 1100, ROW_HEIGHT = 215 };

const char *const PICTURE_FORMATS[] = {"png", "svg", "pdf", NULL};

static const char STYLE[] =
#include "style.inc"
    ;

static const char COMPACT_STYLE[] = "set xlabel offset 0, 0.7; set ylabel offset 1, 0\n"
                                    "set xtics offset 0, 0.3; set ytics offset 0.5, 0\n"
                                    "set style line MEASURED pointsize 0.6 linewidth 0.9\n";

typedef struct {
    const Test *owner[MAX_PANELS];
    int index[MAX_PANELS];
    int count;
    Parity parity[MAX_SINGLES]; /* these panels follow */
    int parity_count;
    int columns, rows;
    int width, height;
    int legend_height;
} Layout;

static void gather_panels(const Picture *picture, bool measured_only, Layout *layout) {
    for (int c = 0; c < picture->curve_count; c++) {
        const TestResult *result = picture->curves[c].result;
        const Test *test = result->test;
        for (int i = 0; i < test->panel_count && layout->count < MAX_PANELS; i++) {
            bool left_out = measured_only && !has_measured(result, &test->panel[i]);
            for (int k = 0; k < layout->count; k++)
                left_out |= panel_find(picture, test, layout->owner[k], layout->index[k]) == i;
            layout->owner[layout->count] = test;
            layout->index[layout->count] = i;
            layout->count += !left_out;
        }
    }
}

/* A report's first page has room for two rows of panels, or for one that is higher. */
static int panel_height(PictureUse use, int count, int rows) {
    if (use == USE_ALONE)
        return PANEL_HEIGHT + (count == 1 ? 70 : 0);
    if (count == 1)
        return (use == USE_OVERVIEW ? 3 : 2) * ROW_HEIGHT;
    return use == USE_OVERVIEW && rows == 1 ? 7 * ROW_HEIGHT / 4 : ROW_HEIGHT;
}

static Layout lay_out(const Picture *picture) {
    const Spacing *gap = &SPACINGS[picture->use];
    Layout layout = {.count = 0};
    layout.parity_count = parity_gather(picture, layout.parity);
    gather_panels(picture, picture->use == USE_OVERVIEW, &layout);
    if (layout.count + layout.parity_count == 0)
        gather_panels(picture, false, &layout);
    const int count = layout.count + layout.parity_count;
    layout.columns =
        count == 4 ? 2 : (int)clamp(count, 1, picture->use == USE_OVERVIEW && count > 6 ? 4 : 3);
    layout.rows = (count + layout.columns - 1) / layout.columns;
    layout.width = picture->use != USE_ALONE ? PAGE_WIDTH
                                             : gap->left + gap->right - gap->across +
                                                   layout.columns * (PANEL_WIDTH + gap->across) +
                                                   (layout.columns == 1 ? 230 : 0);
    layout.legend_height = legend_height(picture, layout.width);
    layout.height = gap->top + gap->bottom - gap->down +
                    layout.rows * (panel_height(picture->use, count, layout.rows) + gap->down) +
                    layout.legend_height;
    return layout;
}

static void write_head(FILE *stream, const Picture *picture) {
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
}

static int font_size(const Picture *picture) {
    return picture->format == FORMAT_PNG   ? 12
           : picture->format == FORMAT_PDF ? 16
           : picture->use == USE_ALONE     ? 15
                                           : 14;
}

static void write_terminal(FILE *stream, const Picture *picture, const Layout *layout) {
    if (picture->format == FORMAT_PDF)
        fprintf(stream,
                "set terminal pdfcairo size %.2fin,%.2fin font 'sans,%d' linewidth 0.9 "
                "pointscale 0.7\n",
                layout->width / 100.0, layout->height / 100.0, font_size(picture));
    else
        fprintf(stream, "set terminal %s size %d,%d font 'sans,%d' background 'white'\n",
                picture->format == FORMAT_PNG ? "pngcairo" : "svg", layout->width, layout->height,
                font_size(picture));
    /* SVG is quick to write, and the terminal `unknown` warns of every plot. */
    fputs("if (pass == 1) { set terminal svg size 4000,4000; set output '/dev/null' }\n"
          "if (pass != 1 && !exists('piped')) { set output folder.picture }\n",
          stream);
}

/* Only gnuplot reads the tables, so only it knows the axes, and not before it has plotted them. A
 * script that has no name, as on standard input, stays in pass 0 and keeps gnuplot's own ticks. */
static void write_rehearsal(FILE *stream, const Layout *layout) {
    fprintf(
        stream,
        "\n# The script first runs unseen, to learn the axes. Pass 2 draws.\n"
        "if (!exists('pass')) { pass = 0 }\n"
        "if (pass == 0 && ARG0 ne '') { array AXES[%d]; pass = 1; load ARG0; reset; pass = 2 }\n",
        (int)larger(layout->count + layout->parity_count, 1));
}

/* Of one panel, in digits across and in lines down. The digits are those of a wide font. */
static void write_room(FILE *stream, const Picture *picture, const Layout *layout) {
    const Spacing *gap = &SPACINGS[picture->use];
    const double line = font_size(picture) * (picture->format == FORMAT_PNG ? 1.4 : 1.05),
                 across = layout->width - gap->left - gap->right + gap->across;
    fprintf(stream, "array ROOM[2] = [%.1f, %.1f]\n",
            (across / layout->columns - gap->across) / (0.64 * line),
            panel_height(picture->use, layout->count + layout->parity_count, layout->rows) / line);
}

void picture_write_script(FILE *stream, const Picture *picture) {
    const Layout layout = lay_out(picture);
    const double width = layout.width, height = layout.height;
    const Spacing *gap = &SPACINGS[picture->use];
    write_head(stream, picture);
    write_rehearsal(stream, &layout);
    write_terminal(stream, picture, &layout);
    fprintf(stream, "\n%s\n", STYLE);
    write_room(stream, picture, &layout);
    if (picture->use != USE_ALONE)
        fputs(COMPACT_STYLE, stream);
    fputs("set label 1 ", stream);
    write_gnuplot_string(stream, picture->title);
    fprintf(stream, " at screen 0.5, %.4f center font ',%d' noenhanced\n",
            1 - 0.45 * gap->top / height, picture->format == FORMAT_PNG ? 14 : 18);
    fprintf(stream, "set multiplot layout %d,%d margins %.4f,%.4f,%.4f,%.4f spacing %.4f,%.4f\n",
            layout.rows, layout.columns, gap->left / width, 1 - gap->right / width,
            (gap->bottom + layout.legend_height) / height, 1 - gap->top / height,
            gap->across / width, gap->down / height);
    Shown shown = {.parity = layout.parity_count > 0};
    for (int i = 0; i < layout.count; i++) {
        panel_write(stream, picture, layout.owner[i], layout.index[i], i + 1, &shown);
        fputs(i == 0 ? "unset label 1\n" : "", stream);
    }
    for (int i = 0; i < layout.parity_count; i++)
        parity_write(stream, picture, layout.parity[i], i + 1, layout.count + i + 1);
    legend_write(stream, picture, &shown, layout.width, layout.height);
    fputs("\nunset multiplot\nunset output\nif (pass != 1) { undefine pass }\n", stream);
}
