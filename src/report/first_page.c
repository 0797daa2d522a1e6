/* The page that is signed. */
#include "report/pages.h"

#include "core/text.h"
#include "matpoint/version.h"
#include "report/markup.h"
#include "report/parameter_table.h"
#include "report/test_table.h"
#include "study/sets.h"
#include "study/trust.h"

/* They can be filled in a browser before printing, or by hand after it. */
#define FIELD(name) name "<span contenteditable>&nbsp;</span>"

/* A line must not break between a number and its percent sign. */
static void write_sentence(FILE *stream, const char *before, Sentence sentence) {
    fputs(before, stream);
    char *rest = sentence.text;
    for (char *gap; (gap = strstr(rest, " %")); rest = gap + 1) {
        *gap = '\0';
        put(stream, "", rest, "&nbsp;");
    }
    put(stream, "", rest, "\n");
}

static void write_verdict(FILE *stream, const Study *study) {
    const Sentence verdict = trust_verdict(study);
    fprintf(stream, "<div class=\"verdict %s\">", tone_class(verdict.tone));
    write_sentence(stream, "<p>", verdict);
    fputs("</p><dl>\n", stream);
    for (Topic topic = 0; topic < TOPICS; topic++) {
        const Sentence grounds = trust_grounds(study, topic);
        if (!*grounds.text)
            continue;
        fprintf(stream, "<dt class=\"%s\">%s", tone_class(grounds.tone), topic_name(topic));
        write_sentence(stream, "<dd>", grounds);
    }
    fputs("</dl></div>\n", stream);
}

static void write_set(FILE *stream, const Study *study) {
    const Test *test = plan_fitted_test(&study->plan);
    fputs("<h2>Parameters of ", stream);
    write_law_name(stream, test);
    if (count_sets(&study->plan) > 1)
        put(stream, " <small class=\"care\">in the test ", test_title(test),
            "; the other sets are on the following pages</small>");
    fputs("</h2>\n", stream);
    write_parameters_briefly(stream, study, test);
}

static void explain_misfit(FILE *stream, const Study *study) {
    bool curves = false, singles = false;
    for (int i = 0; i < study->finished; i++) {
        curves |= study->result[i].test->measured_count > 0;
        singles |= study->result[i].test->single_count > 0;
    }
    if (!curves && !singles)
        return;
    fprintf(stream,
            "<p class=\"note\"><b>Misfit</b> is the typical (root mean square) difference between "
            "computed and measured values, as a share of the measured range%s. It is called",
            !singles ? " of that curve"
            : curves ? " of that curve, or of all such single values"
                     : " over all the tests");
    for (Grade grade = GRADE_CLOSE; grade < GRADE_POOR; grade++)
        fprintf(stream, " %s up to %g&nbsp;%%,", grade_name(grade), 100 * grade_limit(grade));
    fprintf(stream, " and %s above that.%s</p>\n", grade_name(GRADE_POOR),
            study->fitted && curves ? " Nine in ten measurements of a further such test are "
                                      "expected within the <b>90&nbsp;% band</b>."
                                    : "");
}

void write_first_page(FILE *stream, const Study *study, const Illustrator *illustrator) {
    const Plan *plan = &study->plan;
    const char *what = study->fitted ? "Calibration" : "Simulation";
    put(stream, "<div class=\"sheet\">\n<h1>", plan->title ? plan->title : what, "</h1>\n");
    fprintf(stream, "<p class=\"note\">%d test%s, computed by matpoint " MATPOINT_VERSION,
            study->finished, plural(study->finished));
    put(stream, " from ", file_base(plan->file), "</p>\n");
    fputs("<div class=\"fields\">" FIELD("Project") FIELD("Material") "</div>\n", stream);
    write_verdict(stream, study);
    write_set(stream, study);
    write_picture(stream, ALL_TESTS, illustrator);
    write_test_tables(stream, study, study->finished > MOST_LISTED_TESTS);
    explain_misfit(stream, study);
    fputs("<div class=\"fields signed\">" FIELD("Name") FIELD("Date")
              FIELD("Signature") "</div>\n</div>\n",
          stream);
}
