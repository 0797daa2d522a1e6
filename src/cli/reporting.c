/* The HTML report: gnuplot draws each test, from the tables that are still staged. */
#include "cli/job.h"

#include "report/html.h"

typedef struct {
    Job *job;
    const Curve *curves;
    const char *script;
} Studio;

static bool draw_test(void *context, int test, FILE *svg) {
    const Studio *studio = context;
    char printed[200];
    FILE *script = studio->job->options->draw ? fopen(studio->script, "we") : NULL;
    TRY(script);
    Curve curve = studio->curves[test];
    curve.label = NULL;
    picture_write_script(script, &(Picture){"", studio->job->study.plan.stress_unit, "unused",
                                            FORMAT_SVG, &curve, 1, USE_DETAIL});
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
    html_study(job->html->stream, &job->study, &(Illustrator){&studio, draw_test});
    return true;
}
