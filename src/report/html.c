#include "report/pages.h"

#include "core/text.h"
#include "report/markup.h"

#include <stdlib.h>

/* In print the first page is a column of one sheet's height, and its picture takes what the text
 * leaves. Text that is too long makes the page longer, and is never cut. */
static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n<style>\n"
    "body { font: 14px/1.35 Helvetica, Arial, sans-serif; color: #111; background: #fff;\n"
    "  max-width: 68em; margin: 2em auto; padding: 0 1em }\n"
    "h1 { font-size: 1.7em; margin: 0; overflow-wrap: anywhere }\n"
    "h2 { font-size: 1.15em; margin: .8em 0 .2em } h3 { font-size: 1.05em; margin: 1.2em 0 .2em }\n"
    "h2 small, h3 small { font-weight: normal; font-size: 88% } p { margin: .3em 0 }\n"
    "a { color: inherit } figure { margin: .5em 0 0 } img { display: block; width: 100% }\n"
    "table { border-collapse: collapse; width: 100% } table.tests { margin-top: .4em }\n"
    "td, th { padding: .08em .45em; text-align: left; vertical-align: top; white-space: nowrap }\n"
    "td { border-top: 1px solid #ddd } thead { background: #f0f0f0 }\n"
    ".names th { font-weight: normal; white-space: normal } .edge { border-left: 1px solid #bbb }\n"
    ".kind { width: 9em; white-space: normal } .kind::first-letter { text-transform: uppercase }\n"
    ".number { text-align: right; padding-right: 0 } .error { padding-left: .3em }\n"
    ".words, .name { white-space: normal; overflow-wrap: anywhere } .words { width: 50% }\n"
    ".halves { display: flex; flex-wrap: wrap; gap: .4em 1.2em; align-items: flex-start }\n"
    ".halves table { flex: 1; width: auto }\n"
    "pre, code { font-size: 88%; white-space: pre-wrap; overflow-wrap: anywhere }\n"
    ".note { font-size: 90%; color: #333 } .computed { color: #005f96 }\n"
    ".good { color: #064 } .care { color: #8a5200 } .bad { color: #b20 }\n"
    "td.bad, .outcome { font-weight: bold } .outcome { width: 4em }\n"
    ".verdict { border: 1px solid; border-left-width: .5em; padding: .4em .7em;\n"
    "  margin-top: .7em }\n"
    ".verdict p { font-size: 1.2em; font-weight: bold; margin: 0 0 .25em }\n"
    "dl { display: grid; grid-template-columns: auto 1fr; gap: .15em .8em; margin: 0 }\n"
    "dt { font-weight: bold } dd { margin: 0; color: #111; overflow-wrap: anywhere }\n"
    "dt.plain { color: #111 }\n"
    ".fields { display: flex; gap: 1.2em; align-items: baseline; margin-top: .7em }\n"
    ".fields span { flex: 1; border-bottom: 1px solid #555; margin-left: -.8em }\n"
    ".signed { margin-top: 2.4em } .sheet { margin-bottom: 4em }\n"
    "section, tr { break-inside: avoid } h2, h3 { break-after: avoid }\n"
    "@page { size: A4; margin: 10mm 10mm 10mm 14mm;\n"
    "  @bottom-right { content: 'Page ' counter(page) ' of ' counter(pages); font: 7pt Helvetica, "
    "Arial, sans-serif } }\n"
    "@media print {\n"
    "  body { font-size: 8pt; line-height: 1.25; max-width: none; margin: 0; padding: 0;\n"
    "    print-color-adjust: exact; -webkit-print-color-adjust: exact }\n"
    "  a { text-decoration: none }\n"
    "  .sheet { display: flex; flex-direction: column; min-height: 275mm; margin: 0;\n"
    "    break-after: page }\n"
    "  .sheet figure { flex: 1; min-height: 45mm; position: relative }\n"
    "  .sheet img { position: absolute; height: 100%; object-fit: contain }\n"
    "}\n</style>\n";

/* As an image, a drawing can run no script and shares no names with the others. */
void write_picture(FILE *stream, int test, const Illustrator *illustrator) {
    char *svg = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&svg, &size);
    const bool drawn = memory && illustrator->draw(illustrator->context, test, memory);
    if (memory && fclose(memory) == 0 && drawn) {
        fprintf(stream, "<figure><img alt=\"The curves of %s\" src=\"data:image/svg+xml,",
                test == ALL_TESTS ? "all tests" : "this test");
        for (size_t i = 0; i < size; i++)
            fprintf(stream,
                    (unsigned char)svg[i] < ' ' || (unsigned char)svg[i] > '~' ||
                            strchr("%#\"&<>", svg[i])
                        ? "%%%02X"
                        : "%c",
                    (unsigned char)svg[i]);
        fputs("\"></figure>\n", stream);
    } else {
        fputs("<figure>No picture was drawn.</figure>\n", stream);
    }
    free(svg);
}

void write_law_name(FILE *stream, const Test *test) {
    put(stream, "", test->material.law->name, "");
    if (test->law_file)
        put(stream, " from ", file_base(test->law_file), "");
}

void html_study(FILE *stream, const Study *study, const Illustrator *illustrator) {
    fputs(HEAD, stream);
    put(stream, "<title>", study->plan.title ? study->plan.title : study->plan.file,
        "</title></head><body>\n");
    write_first_page(stream, study, illustrator);
    write_details(stream, study, illustrator);
    fputs("</body></html>\n", stream);
}
