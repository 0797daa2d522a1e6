/* The HTML report: gnuplot draws its pictures, from the tables that are still staged. */
#include "cli/job.h"

#include "report/html.h"

typedef struct {
    Job *job;
    const Curve *curves;
    const char *script;
} Studio;

static bool draw_svg(void *context, int test, FILE *svg) {
    const Studio *studio = context;
    char printed[200];
    FILE *script = studio->job->options->draw ? fopen(studio->script, "we") : NULL;
    TRY(script);
    const Study *study = &studio->job->study;
    Picture picture = {.title = "",
                       .stress_unit = study->plan.stress_unit,
                       .file = "unused",
                       .format = FORMAT_SVG,
                       .curves = studio->curves,
                       .curve_count = study->finished,
                       .use = test == ALL_TESTS ? USE_OVERVIEW : USE_DETAIL};
    Curve alone = studio->curves[test == ALL_TESTS ? 0 : test];
    alone.label = NULL;
    if (test != ALL_TESTS || study->finished == 1) {
        picture.curves = &alone;
        picture.curve_count = 1;
    }
    picture_write_script(script, &picture);
    const bool drawn = fclose(script) == 0 && run_gnuplot(studio->script, svg, printed,
                                                          sizeof printed) == PROGRAM_SUCCEEDED;
    remove(studio->script);
    return drawn;
}

bool write_html(Job *job, const Curve *curves, Error *error) {
    TRY(output_open(&job->outputs, job->html, error));
    const char *staged = job->script->state == OUTPUT_STAGED ? job->script->staged : NULL;
    Studio studio = {job, curves,
                     staged ? arena_printf(&job->outputs.arena, error, "%s.one", staged) : ""};
    TRY(studio.script);
    html_study(job->html->stream, &job->study, &(Illustrator){&studio, draw_svg});
    return true;
}
