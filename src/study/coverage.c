#include "study/coverage.h"

#include "core/number.h"

typedef struct {
    double low, high; /* NaN while it is empty */
} Span;

static void widen(Span *span, double value) {
    *span = (Span){fmin(span->low, value), fmax(span->high, value)};
}

/* The cell pressure counts only where shearing starts: undrained, the effective one falls to 0. */
static void widen_by_cell(Span *span, const TestResult *result) {
    const Overlay *overlay = result->overlay;
    const OverlayColumn *column = overlay_column(overlay, Q_SIG_R);
    for (int row = 0; column && row < overlay->count; row++)
        if (overlay->row[row].stage == result->test->main_stage) {
            widen(span, column->measured[row]);
            return;
        }
    if (result->test->single_count > 0 && result->started)
        widen(span, quantity_value(Q_SIG_R, &(Sample){.state = &result->first_state}));
}

static void widen_by_measured(Span *span, const TestResult *result, Quantity quantity) {
    const Test *test = result->test;
    const OverlayColumn *column = overlay_column(result->overlay, quantity);
    for (int i = 0; i < test->single_count; i++)
        if (test->single[i].quantity == quantity)
            widen(span, test->single[i].measured);
    for (int row = 0; column && row < result->overlay->count; row++)
        widen(span, column->measured[row]);
}

static Span span_of(const Study *study, StageKind kind, Quantity quantity) {
    Span span = {NAN, NAN};
    for (const TestResult *r = study->result; r < study->result + study->finished; r++) {
        if (r->test->main_stage->kind != kind || r->outcome.status != STATUS_OK)
            continue;
        if (quantity == Q_SIG_R)
            widen_by_cell(&span, r);
        else
            widen_by_measured(&span, r, quantity);
    }
    return span;
}

/* A start near zero is not worth its digits. */
static void say_span(Sentence *sentence, const Study *study, const char *before, Quantity quantity,
                     Span span) {
    const Variable *variable = quantity_describe(quantity);
    const double factor = variable->kind == KIND_STRAIN ? 100 : 1;
    const char *unit = variable->kind == KIND_STRAIN   ? "%"
                       : variable->kind == KIND_STRESS ? study->plan.stress_unit
                                                       : NULL;
    if (isnan(span.low) || (span.low == 0 && span.high == 0))
        return;
    const NumberText low = number_rounded(factor * span.low, 3),
                     high = number_rounded(factor * span.high, 3);
    say(sentence, "%s%s ", before, quantity == Q_SIG_R ? "cell pressure" : variable->name);
    if (fabs(span.low) < 0.01 * span.high && quantity != Q_SIG_R)
        say(sentence, "up to ");
    else if (strcmp(low.text, high.text) != 0)
        say(sentence, "from %s to ", low.text);

    say(sentence, "%s%s%s", high.text, unit ? " " : "", unit ? unit : "");
}

static const Test *first_of_kind(const Study *study, StageKind kind) {
    for (int i = 0; i < study->finished; i++)
        if (study->result[i].test->main_stage->kind == kind)
            return study->result[i].test;
    return NULL;
}

Sentence coverage_describe(const Study *study) {
    Sentence sentence = {.tone = TONE_PLAIN};
    for (StageKind kind = 0; (int)kind < STAGE_KINDS; kind++) {
        const Test *test = first_of_kind(study, kind);
        if (!test)
            continue;
        const Gauge gauge = test->main_stage->gauge;
        const Quantity quantities[] = {Q_SIG_R, gauge.stress, gauge.strain, Q_E};
        Sentence list = {.tone = TONE_PLAIN};
        for (int i = gauge.stress != Q_Q; i < COUNT(quantities); i++)
            say_span(&list, study, *list.text ? ", " : "", quantities[i],
                     span_of(study, kind, quantities[i]));
        if (*list.text)
            say(&sentence, "The %s data cover %s. ", stage_kind_name(kind), list.text);
    }
    if (*sentence.text)
        say(&sentence, "Nothing beyond that is tested.");
    return sentence;
}
