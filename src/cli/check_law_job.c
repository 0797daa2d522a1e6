/* --check-law */
#include "cli/job.h"

static void print_trial(FILE *stream, Property property, const Trial *trial) {
    if (trial->skipped || trial->samples == 0)
        fprintf(stream, "  %-6s %-18s not tested: %s\n", trial->skipped ? "-" : "FAILED",
                property_name(property), trial->skipped ? trial->skipped : UNTESTED);
    else
        fprintf(stream, "  %-6s %-18s %11.2g %9.2g %8ld %8ld\n",
                trial_failed(trial) ? "FAILED" : "ok", property_name(property), trial->worst,
                trial->allowed, trial->step, trial->samples);
}

static void print_audit(const Job *job, const Test *test, const Audit *audit) {
    FILE *stream = job->out ? job->out : stderr;
    if (job->out || audit_status(audit) == STATUS_CHECK_FAILED)
        fprintf(stream, "%s%s%s%s\n         %-18s %11s %9s %8s %8s\n",
                job->out ? "" : job->study.plan.file, job->out ? "" : ": ",
                test->name ? "test " : "law ", test->name ? test->name : test->material.law->name,
                "property", "worst error", "allowed", "at step", "samples");
    for (int i = 0; i < AUDIT_PROPERTIES; i++) {
        const Trial *trial = &audit->trial[i];
        if (job->out || trial_failed(trial))
            print_trial(stream, (Property)i, trial);
    }
    fflush(stream);
    if (audit->outcome.status != STATUS_OK)
        fprintf(stderr, "%s\n", audit->outcome.error.message);
}

bool check_law_execute(Job *job, Error *error) {
    const Plan *plan = &job->study.plan;
    TRY(calibrate(job, error));
    terminal_clear(job->terminal);
    print_heading(job);
    for (int i = 0; i < plan->test_count; i++) {
        Audit audit;
        TRY(audit_test(&plan->test[i], &job->terminal->monitor, &audit, error));
        terminal_clear(job->terminal);
        print_audit(job, &plan->test[i], &audit);
        suite_add_audit(&job->suite, &plan->test[i], &audit);
        job->status = status_worse(job->status, audit_status(&audit));
    }
    return true;
}
