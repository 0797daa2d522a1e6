#include "report/junit.h"

#include "report/escape.h"

#include <stdlib.h>

/* `element` is NULL for a case that passed. GitLab shows the reason's text, and Jenkins its
 * attribute. */
static void write_case(Suite *suite, const char *test, const char *name, const char *element,
                       const char *reason) {
    suite->count++;
    if (!suite->cases && !(suite->cases = open_memstream(&suite->text, &suite->size)))
        return;
    FILE *stream = suite->cases;
    const bool qualified = test && strcmp(test, suite->name) != 0;
    fputs("    <testcase classname=\"", stream);
    write_xml_text(stream, suite->name);
    fputs(qualified ? "." : "", stream);
    write_xml_text(stream, qualified ? test : "");
    fputs("\" name=\"", stream);
    write_xml_text(stream, name);
    if (!element) {
        fputs("\"/>\n", stream);
        return;
    }
    fprintf(stream, "\">\n      <%s message=\"", element);
    write_xml_text(stream, reason);
    fputs("\">", stream);
    write_xml_text(stream, reason);
    fprintf(stream, "</%s>\n    </testcase>\n", element);
}

void suite_add(Suite *suite, const char *test, const char *name, Status status,
               const char *message) {
    const char *element = status == STATUS_CHECK_FAILED ? "failure" : "error";
    suite->failures += status == STATUS_CHECK_FAILED;
    suite->errors += status > STATUS_CHECK_FAILED;
    write_case(suite, test, name, status == STATUS_OK ? NULL : element, message);
}

void suite_add_result(Suite *suite, const TestResult *result) {
    const Test *test = result->test;
    suite_add(suite, test->name, "the path is followed", result->outcome.status,
              result->outcome.error.message);
    for (const Check *check = test->checks; check; check = check->next) {
        const Verdict *verdict = &result->verdicts[check->index];
        char name[512];
        snprintf(name, sizeof name, "line %d: check %s", check->place.line, check->text);
        const VerdictText detail = verdict_describe(verdict, check);
        suite_add(suite, test->name, name,
                  verdict_passed(verdict) ? STATUS_OK : STATUS_CHECK_FAILED, detail.text);
    }
}

void suite_add_audit(Suite *suite, const Test *test, const Audit *audit) {
    suite_add(suite, test->name, "the path is followed", audit->outcome.status,
              audit->outcome.error.message);
    for (int i = 0; i < AUDIT_PROPERTIES; i++) {
        const Trial *trial = &audit->trial[i];
        char detail[128];
        snprintf(detail, sizeof detail, "error %.2g at step %ld, allowed %g", trial->worst,
                 trial->step, trial->allowed);
        if (trial->skipped)
            write_case(suite, test->name, property_name((Property)i), "skipped", trial->skipped);
        else
            suite_add(suite, test->name, property_name((Property)i),
                      trial_failed(trial) ? STATUS_CHECK_FAILED : STATUS_OK,
                      trial->samples > 0 ? detail : UNTESTED);
    }
}

void suite_free(Suite *suite) {
    if (suite->cases)
        fclose(suite->cases);
    free(suite->text);
}

void junit_begin(FILE *stream) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n", stream);
}

bool junit_suite(FILE *stream, const char *name, Suite *suite) {
    TRY(suite->count == 0 || (suite->cases && fflush(suite->cases) == 0));
    fputs("  <testsuite name=\"", stream);
    write_xml_text(stream, name);
    fprintf(stream, "\" tests=\"%ld\" failures=\"%ld\" errors=\"%ld\">\n%s  </testsuite>\n",
            suite->count, suite->failures, suite->errors, suite->text ? suite->text : "");
    return true;
}

void junit_end(FILE *stream) {
    fputs("</testsuites>\n", stream);
}
