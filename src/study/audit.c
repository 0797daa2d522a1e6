#include "study/audit.h"

#include <stdlib.h>

enum { KEPT_ROWS = 400, REFINEMENT = 20 };

typedef struct {
    long stage, index;
    Tensor stress, strain;
} KeptRow;

typedef struct {
    const Test *test;
    const Monitor *monitor;
    Audit *audit;
    Error *error;
    Mailbox *mailbox; /* in a guarded child */
    Twins twins;
    Scale reached;
    long stride, events;
    KeptRow kept[KEPT_ROWS + 1];
    int kept_count, matched;
} Auditor;

const char *property_name(Property property) {
    static const char *const names[] = {"admissible stress", "tangent",      "rotation",
                                        "axis permutation",  "unit scaling", "step refinement"};
    return names[property];
}

static bool stay_alive(Auditor *auditor, const Event *event) {
    const bool is_result = false;
    if (auditor->mailbox)
        mailbox_send(auditor->mailbox, &is_result, sizeof is_result, NULL, 0);
    return auditor->mailbox || ++auditor->events % 1024 != 0 ||
           monitor_go_on(auditor->monitor, "checking the law",
                         (double)event->sample.step / (double)auditor->test->rows, auditor->error);
}

/* The length of the run is not known, so the samples thin out as it goes. */
static void keep_row(Auditor *auditor, const Event *event) {
    const State *state = event->sample.state;
    if (auditor->kept_count == KEPT_ROWS) {
        auditor->kept_count /= 2;
        for (size_t i = 0; i < KEPT_ROWS / 2; i++)
            auditor->kept[i] = auditor->kept[2 * i + 1];
        auditor->stride *= 2;
    }
    auditor->kept[auditor->kept_count++] =
        (KeptRow){event->sample.stage, event->index, state->stress, state->strain};
}

/* The twins follow the strains of the run. An increment that they refuse joins the next. */
static bool follow(void *context, const Event *event) {
    Auditor *auditor = context;
    const State *state = event->sample.state, *behind = &auditor->twins.twin[TWIN_PLAIN].state;
    if (event->kind == EVENT_STAGE)
        twins_begin_stage(&auditor->twins);
    if (event->kind == EVENT_ZERO)
        auditor->twins.twin[TWIN_PLAIN].state.strain = state->strain;
    if (event->kind != EVENT_ROW && event->kind != EVENT_SUBSTEP)
        return true;
    Goal end;
    const Increment increment =
        increment_between(&event->action->stage->control, behind, state, &end);
    const bool sampled = event->sample.step % auditor->stride == 0;
    twins_advance(&auditor->twins, &increment, event->sample.step, sampled);
    auditor->reached.stress = larger(auditor->reached.stress, largest_component(&state->stress));
    auditor->reached.strain = larger(auditor->reached.strain, largest_component(&state->strain));
    if (event->kind == EVENT_ROW && event->fraction == 1 && sampled)
        keep_row(auditor, event);
    return stay_alive(auditor, event);
}

static bool compare_refined(void *context, const Event *event) {
    Auditor *auditor = context;
    const KeptRow *row = &auditor->kept[auditor->matched],
                  *end = &auditor->kept[auditor->kept_count];
    while (row < end && row->stage < event->sample.stage)
        row++;
    if (event->kind == EVENT_ROW && event->fraction == 1 && row < end &&
        row->stage == event->sample.stage && row->index == event->index) {
        const Tensor stress = plus(&row->stress, -1, &event->sample.state->stress),
                     strain = plus(&row->strain, -1, &event->sample.state->strain);
        const double error =
            larger(largest_component(&stress) / (auditor->reached.stress + 1e-300),
                   largest_component(&strain) / (auditor->reached.strain + 1e-300));
        trial_add(&auditor->audit->trial[AUDIT_REFINEMENT], error, event->sample.step);
        row++;
    }
    auditor->matched = (int)(row - auditor->kept);
    return stay_alive(auditor, event);
}

/* The file's own settings are judged against a far finer run. */
static void examine(Auditor *auditor) {
    const Test *test = auditor->test;
    Audit *audit = auditor->audit;
    Simulation simulation = {
        .test = test, .solver = test->solver, .observe = follow, .context = auditor};
    const double accuracy = test->solver.accuracy > 0 ? test->solver.accuracy : DEFAULT_ACCURACY;
    audit->trial[AUDIT_REFINEMENT] = (Trial){.allowed = accuracy};
    if (!twins_begin(&auditor->twins, &test->material, &test->values, &test->start, audit->trial,
                     &audit->outcome.error)) {
        error_locate(&audit->outcome.error, &test->place);
        audit->outcome.status = STATUS_BAD_INPUT;
        return;
    }
    simulate_here(&simulation, &audit->outcome);
    if (audit->outcome.status != STATUS_OK || audit->outcome.cancelled)
        return;
    simulation.solver.accuracy = accuracy / REFINEMENT;
    simulation.observe = compare_refined;
    simulate_here(&simulation, &audit->outcome);
}

typedef struct {
    bool is_result;
    Audit audit;
} Message;

static void work(void *context, Mailbox *mailbox) {
    Auditor *auditor = context;
    auditor->mailbox = mailbox;
    examine(auditor);
    const Message message = {true, *auditor->audit};
    mailbox_send(mailbox, &message, sizeof message, NULL, 0);
}

static bool receive(void *context, const void *bytes) {
    const Auditor *auditor = context;
    if (bytes && *(const bool *)bytes)
        *auditor->audit = ((const Message *)bytes)->audit;
    return bytes || monitor_poll(auditor->monitor, auditor->error);
}

bool audit_test(const Test *test, const Monitor *monitor, Audit *audit, Error *error) {
    Auditor *auditor = calloc(1, sizeof *auditor);
    if (!auditor)
        return OUT_OF_MEMORY(error);
    memset(audit, 0, sizeof *audit);
    auditor->test = test;
    auditor->monitor = monitor;
    auditor->audit = audit;
    auditor->error = error;
    auditor->stride = 1;
    if (test->material.traits.may_crash) {
        const GuardResult result = guard_run(&(Guard){auditor, work, receive, test->timeout},
                                             audit->outcome.chatter, &audit->outcome.error);
        audit->outcome.cancelled = result == GUARD_CANCELLED;
        if (result == GUARD_DIED)
            outcome_blame_law(&audit->outcome, &test->place);
    } else {
        examine(auditor);
    }
    free(auditor);
    return !audit->outcome.cancelled;
}

Status audit_status(const Audit *audit) {
    for (int i = 0; audit->outcome.status == STATUS_OK && i < AUDIT_PROPERTIES; i++)
        if (trial_failed(&audit->trial[i]))
            return STATUS_CHECK_FAILED;
    return audit->outcome.status;
}
