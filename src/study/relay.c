/* Carries the events of a simulation out of the process that guards a user's law. */
#include "study/simulate.h"

typedef struct {
    bool is_outcome;
    Event event;
    double tangent[TANGENT_TERMS];
} Header;

/* What follows the header is a State, cut to its used length, or the Outcome. */
typedef struct {
    Header header;
    union {
        State state;
        Outcome outcome;
    } body;
} Message;

typedef struct {
    const Simulation *simulation;
    Outcome *outcome;
    Mailbox *mailbox;
    Event row; /* the last one, for a child that dies */
    State state;
    double tangent[TANGENT_TERMS];
    const Place *place;
} Relay;

static bool send_event(void *context, const Event *event) {
    const Relay *relay = context;
    Header header;
    header.is_outcome = false;
    header.event = *event;
    if (event->sample.beside)
        memcpy(header.tangent, event->sample.beside, sizeof header.tangent);
    mailbox_send(relay->mailbox, &header, sizeof header, event->sample.state,
                 state_size(relay->simulation->test->material.internal_count));
    return true;
}

static void work(void *context, Mailbox *mailbox) {
    Relay *relay = context;
    Simulation simulation = *relay->simulation;
    simulation.observe = send_event;
    simulation.context = relay;
    relay->mailbox = mailbox;
    Outcome outcome;
    simulate_here(&simulation, &outcome);
    const Material *material = &simulation.test->material;
    if (material->traits.keeps_history)
        material->law->commit(material, true);

    mailbox_send(mailbox, &(Header){.is_outcome = true}, sizeof(Header), &outcome, sizeof outcome);
}

static bool receive(void *context, const void *bytes) {
    Relay *relay = context;
    const Simulation *simulation = relay->simulation;
    const Message *message = bytes;
    if (!message)
        return simulation->observe(simulation->context, &(Event){.kind = EVENT_WAITING});
    if (message->header.is_outcome) {
        relay->outcome->status = message->body.outcome.status;
        relay->outcome->given_up = message->body.outcome.given_up;
        relay->outcome->counters = message->body.outcome.counters;
        relay->outcome->uncertainty = message->body.outcome.uncertainty;
        relay->outcome->error = message->body.outcome.error;
        return true;
    }
    Event event = message->header.event;
    event.sample.state = &message->body.state;
    event.sample.beside = event.sample.beside ? message->header.tangent : NULL;
    if (event.kind == EVENT_STAGE)
        relay->place = &event.action->stage->place;
    if (event.kind == EVENT_START || event.kind == EVENT_ROW) {
        relay->row = event;
        relay->row.sample.state = &relay->state;
        if (event.sample.beside)
            relay->row.sample.beside =
                memcpy(relay->tangent, event.sample.beside, sizeof relay->tangent);
        state_copy(&relay->state, event.sample.state, simulation->test->material.internal_count);
    }
    return simulation->observe(simulation->context, &event);
}

static void append_chatter(Outcome *outcome) {
    size_t length = strlen(outcome->chatter);
    while (length > 0 && strchr(" \n", outcome->chatter[length - 1]))
        length--;
    if (length > 0)
        error_append(&outcome->error, "\n  the law's last output:\n%.*s", (int)length,
                     outcome->chatter);
}

void outcome_blame_law(Outcome *outcome, const Place *place) {
    outcome->status = STATUS_STOPPED;
    error_locate(&outcome->error, place);
    append_chatter(outcome);
}

void simulate(const Simulation *simulation, Outcome *outcome) {
    const Test *test = simulation->test;
    if (!test->material.traits.may_crash) {
        simulate_here(simulation, outcome);
        return;
    }
    memset(outcome, 0, offsetof(Outcome, error));
    Relay relay = {.simulation = simulation, .outcome = outcome, .place = &test->place};
    const GuardResult result = guard_run(&(Guard){&relay, work, receive, test->timeout},
                                         outcome->chatter, &outcome->error);
    outcome->cancelled = result == GUARD_CANCELLED;
    if (result == GUARD_FINISHED && outcome->status != STATUS_OK)
        append_chatter(outcome);
    if (result != GUARD_DIED)
        return;
    error_append(&outcome->error, " (after step %ld)", relay.row.sample.step);
    outcome_blame_law(outcome, relay.place);
    relay.row.kind = EVENT_STOP;
    outcome->cancelled =
        relay.row.sample.state && !simulation->observe(simulation->context, &relay.row);
}
