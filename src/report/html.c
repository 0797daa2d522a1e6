#include "report/html.h"

#include "core/number.h"
#include "core/text.h"
#include "data/encoding.h"
#include "matpoint/version.h"
#include "report/escape.h"

#include <sha2.h>
#include <stdlib.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n<style>\n"
    "body { font: 15px/1.4 sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }\n"
    "table { border-collapse: collapse } img { max-width: 100%; max-height: 46em }\n"
    "td, th { padding: .15em 1.2em .15em 0; text-align: left; border-bottom: 1px solid #ccc }\n"
    "pre, code { font-size: 85%; white-space: pre-wrap; overflow-wrap: anywhere }\n"
    ".good { color: #064 } .bad { color: #b20 }\n"
    "section, tr { break-inside: avoid } h2 { break-after: avoid }\n</style>\n";

/* `before` and `after` are markup. */
static void put(FILE *stream, const char *before, const char *text, const char *after) {
    fputs(before, stream);
    write_xml_text(stream, text);
    fputs(after, stream);
}

static void write_warnings(FILE *stream, const Warning *warning) {
    for (; warning; warning = warning->next)
        put(stream, "<pre class=\"bad\">Warning: ", warning->text, "</pre>\n");
}

static void write_verdict(FILE *stream, const Study *study) {
    int checks = 0;
    for (int i = 0; i < study->finished; i++)
        checks += study->plan.test[i].check_count;
    if (study->status != STATUS_OK)
        fprintf(stream, "<p class=\"bad\"><b>%s</b></p>\n",
                study->status == STATUS_CHECK_FAILED ? "A check failed."
                                                     : "A path could not be followed.");
    else if (checks > 0)
        fprintf(stream,
                "<p class=\"good\"><b>Every path was followed, and %d check%s held.</b></p>\n",
                checks, plural(checks));
    else
        fputs("<p><b>Every path was followed.</b> The file has no checks: judge it by its "
              "misfits.</p>\n",
              stream);
    if (study->fitted && !study->fit.converged)
        fputs("<p class=\"bad\">The fit had not settled.</p>\n", stream);
    write_warnings(stream, study->plan.warnings);
}

static void write_parameters(FILE *stream, const Study *study) {
    fputs("<h2>Fitted parameters</h2>\n<table><tr><th>Name<th>Value<th>Standard error<th>Remarks\n",
          stream);
    for (int i = 0; i < study->fit.count; i++) {
        const Estimate *estimate = &study->fit.estimate[i];
        const char *unit =
            study->plan.unknown[i].kind == KIND_STRESS ? study->plan.stress_unit : NULL;
        char label[LABEL_SIZE];
        unknown_label(&study->plan, i, label);
        put(stream, "<tr><td>", label, "<td>");
        fprintf(stream, "%.6g %s<td>", study->fit.value[i], unit ? unit : "");
        fprintf(stream, isnan(estimate->std_error) ? "?" : "%s %s",
                number_rounded(estimate->std_error, 2).text, unit ? unit : "");
        put(stream, "<td class=\"bad\">", estimate_remark(study, i).text, "");
    }
    fputs("</table>\n<p>The errors assume independent residuals. Where the law misses the data "
          "systematically they are too small.</p>\n",
          stream);
}

static void write_misfits(FILE *stream, const Study *study, int index) {
    const TestResult *result = &study->result[index];
    const Test *test = result->test;
    for (int i = 0; i < test->measured_count; i++) {
        const double misfit = misfit_of_quantity(test, result->misfits, test->measured[i]);
        put(stream, i ? "; " : "", test_variable(test, test->measured[i])->name, "");
        fprintf(stream, isnan(misfit) ? " none" : " %.3g %%", 100 * misfit);
    }
    for (int i = 0; i < test->single_count; i++) {
        put(stream, " ", test->single[i].name, "");
        fprintf(stream, " = %.6g, measured %.6g", result->single[i], test->single[i].measured);
        if (!isnan(study_pooled_misfit(study, index, i)))
            fprintf(stream, " (over all %d: %.3g %%)", test->single[i].peers,
                    100 * study_pooled_misfit(study, index, i));
    }
}

static void write_overview(FILE *stream, const Study *study) {
    fputs("<h2>Tests</h2>\n<table><tr><th>Test<th>Result<th>Misfits\n", stream);
    for (int held = 0; held < 2; held++)
        for (int i = 0; i < study->finished; i++) {
            const Test *test = study->result[i].test;
            if (test->held_out != held)
                continue;
            fprintf(stream, "<tr><td><a href=\"#test-%d\">", i);
            put(stream, "", test->name ? test->name : "",
                held ? "</a> (held out)<td>" : "</a><td>");
            fprintf(stream, "%s<td>", status_name(study->result[i].status));
            write_misfits(stream, study, i);
        }
    fputs("</table>\n", stream);
}

/* As an image, a drawing can run no script and shares no names with the others. */
static void write_picture(FILE *stream, int index, const Illustrator *illustrator) {
    char *svg = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&svg, &size);
    const bool drawn = memory && illustrator->draw(illustrator->context, index, memory);
    if (memory && fclose(memory) == 0 && drawn) {
        fputs("<img alt=\"The curves of this test\" src=\"data:image/svg+xml,", stream);
        for (size_t i = 0; i < size; i++)
            fprintf(stream, svg[i] < ' ' || strchr("%#\"&<>", svg[i]) ? "%%%02X" : "%c",
                    (unsigned char)svg[i]);
        fputs("\">\n", stream);
    } else {
        fputs("<p>No picture was drawn.</p>\n", stream);
    }
    free(svg);
}

static void write_test(FILE *stream, const Study *study, int index,
                       const Illustrator *illustrator) {
    const TestResult *result = &study->result[index];
    const Test *test = result->test;
    fprintf(stream, "<section id=\"test-%d\">", index);
    put(stream, "<h3>", test->name ? test->name : "Result",
        test->held_out ? " (held out)</h3>\n" : "</h3>\n");
    put(stream, "<p>", test->material.law->name, ", ");
    fprintf(stream, "%s. %s", stage_kind_name(test->main_stage->kind),
            test->measured_count > 0 ? "Misfit: " : "");
    write_misfits(stream, study, index);
    fputs("</p>\n", stream);
    for (const Check *check = test->checks; check; check = check->next) {
        const VerdictText detail = verdict_describe(&result->verdicts[check->index], check);
        put(stream,
            verdict_passed(&result->verdicts[check->index]) ? "<p class=\"good\">Held: <code>"
                                                            : "<p class=\"bad\">Failed: <code>",
            check->text, "</code> (");
        put(stream, "", detail.text, ")</p>\n");
    }
    if (result->outcome.status != STATUS_OK)
        put(stream, "<pre class=\"bad\">", result->outcome.error.message, "</pre>\n");
    write_warnings(stream, result->warnings);
    write_picture(stream, index, illustrator);
    fputs("</section>\n", stream);
}

static void write_inputs(FILE *stream, const Plan *plan) {
    for (const Input *input = plan->inputs; input; input = input->next) {
        Text text;
        Error ignored;
        if (input->tables || input->modules || file_kind(input->file) != FILE_REGULAR ||
            !text_read(input->file, MAX_TABLE_BYTES, &text, &ignored))
            continue;
        put(stream, "<h2>", input->file, "</h2>\n");
        put(stream, "<pre>", text.bytes, "</pre>\n");
        free(text.bytes);
    }
    fputs("<h2>Inputs</h2>\n<p>Written by matpoint " MATPOINT_VERSION
          ".</p>\n<table><tr><th>File<th>SHA-256\n",
          stream);
    for (const Input *input = plan->inputs; input; input = input->next) {
        char sum[SHA256_DIGEST_STRING_LENGTH];
        put(stream, "<tr><td>", input->file, "<td><code>");
        fprintf(stream, "%s</code>\n",
                file_kind(input->file) == FILE_REGULAR && SHA256File(input->file, sum)
                    ? sum
                    : "cannot be read again");
    }
    fputs("</table>\n", stream);
}

void html_study(FILE *stream, const Study *study, const Illustrator *illustrator) {
    const char *title = study->plan.title ? study->plan.title : study->plan.file;
    fputs(HEAD, stream);
    put(stream, "<title>", title, "</title></head><body>\n");
    put(stream, "<h1>", title, "</h1>\n");
    write_verdict(stream, study);
    if (study->fitted)
        write_parameters(stream, study);
    if (study->finished > 1)
        write_overview(stream, study);
    for (int i = 0; i < study->finished; i++)
        write_test(stream, study, i, illustrator);
    write_inputs(stream, &study->plan);
    fputs("</body></html>\n", stream);
}
