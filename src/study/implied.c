#include "study/implied.h"

/* A form that adds less than this share of itself to the others depends on them. */
#define DEPENDENT 1e-10

static double inner(const LinearForm *a, const LinearForm *b) {
    return dot(&a->stress, &b->stress) + dot(&a->strain, &b->strain);
}

static void add(LinearForm *sum, double factor, const LinearForm *form) {
    sum->stress = plus(&sum->stress, factor, &form->stress);
    sum->strain = plus(&sum->strain, factor, &form->strain);
}

static unsigned slot_bit(int slot) {
    return slot < 0 ? 0 : 1U << (unsigned)slot;
}

/* The linear function that a quantity is, or that it follows: e follows eps_v, and ru follows u. */
static bool form_behind(const Implied *implied, Quantity quantity, LinearForm *form) {
    LinearForm source;
    double constant;
    if (quantity >= Q_DERIVED)
        return expression_linear(&implied->test->derived[quantity - Q_DERIVED].written.code, form,
                                 &constant);
    if (quantity != Q_U && quantity != Q_RU && quantity != Q_P_TOTAL)
        return quantity_form(quantity == Q_E ? Q_EPS_V : quantity, form);
    *form = (LinearForm){.stress.v = {0}};
    if (quantity == Q_P_TOTAL)
        quantity_form(Q_P, form);
    if (quantity_form(implied->water.source, &source))
        add(form, implied->water.factor, &source);
    return true;
}

/* How far that function moves when the quantity goes from one value to another. */
static double change_behind(const Implied *implied, Quantity quantity, double from, double to) {
    if (quantity == Q_E)
        return log((1 + from) / (1 + to));
    return (to - from) * (quantity == Q_RU ? implied->water.reference : 1);
}

/* Leaves the part of a form that is not known yet, and says whether there is any. */
static bool remove_known(const Implied *implied, LinearForm *form) {
    const double size = inner(form, form);
    for (int i = 0; i < 2 * implied->rank; i++) { /* twice, against rounding */
        const LinearForm *known = &implied->known[i % implied->rank];
        add(form, -inner(form, known), known);
    }
    return inner(form, form) > DEPENDENT * DEPENDENT * size;
}

/* `slot` is -1 for a condition, which no column moves. */
static void learn(Implied *implied, const LinearForm *form, int slot) {
    LinearForm rest = *form;
    if (implied->rank == POINT_TERMS || !remove_known(implied, &rest))
        return;
    const double squares = inner(&rest, &rest);
    for (int k = 0; k < implied->test->measured_count; k++)
        add(&implied->shift[k], ((k == slot) - inner(form, &implied->shift[k])) / squares, &rest);
    add(&implied->known[implied->rank++], 1 / sqrt(squares), &rest);
}

/* Where they say the same thing, a column overrules what the stage merely holds. */
void implied_begin(Implied *implied, const Test *test, const Stage *stage, const PoreWater *water) {
    *implied = (Implied){.test = test, .water = *water};
    for (int i = 0; i < stage->given_count; i++)
        learn(implied, &stage->control.form[i], -1);
    const Comparison *comparison = stage->comparisons;
    for (int i = 0; i < stage->comparison_count; i++, comparison = comparison->next) {
        LinearForm form;
        implied->compared |= slot_bit(comparison->slot);
        if (form_behind(implied, comparison->quantity, &form))
            learn(implied, &form, comparison->slot);
    }
    for (int i = stage->given_count; i < 6; i++)
        learn(implied, &stage->control.form[i], -1);
}

static bool form_sources(const Implied *implied, const LinearForm *form, unsigned *slots) {
    LinearForm rest = *form;
    TRY(!remove_known(implied, &rest));
    for (int k = 0; k < implied->test->measured_count; k++) {
        const LinearForm *shift = &implied->shift[k];
        if (fabs(inner(form, shift)) > DEPENDENT * sqrt(inner(form, form) * inner(shift, shift)))
            *slots |= slot_bit(k);
    }
    return true;
}

static bool expression_sources(const Implied *implied, const Expression *code, unsigned *slots) {
    for (int i = 0; i < code->length; i++)
        TRY(code->operation[i].code != OP_QUANTITY ||
            implied_sources(implied, (Quantity)code->operation[i].index, slots));
    return true;
}

static bool is_stress_invariant(Quantity quantity) {
    return (quantity >= Q_MISES && quantity <= Q_SIG_3) || quantity == Q_LODE ||
           quantity == Q_PHI_MOB;
}

bool implied_sources(const Implied *implied, Quantity quantity, unsigned *slots) {
    const unsigned own = implied->compared & slot_bit(test_measured_slot(implied->test, quantity));
    LinearForm form;
    *slots |= own;
    if (own)
        return true;
    if (form_behind(implied, quantity, &form))
        return form_sources(implied, &form, slots);
    if (quantity >= Q_DERIVED)
        return expression_sources(
            implied, &implied->test->derived[quantity - Q_DERIVED].written.code, slots);
    if (!is_stress_invariant(quantity))
        return quantity <= Q_TIME || quantity == Q_ELAPSED || quantity == Q_TEMPERATURE ||
               quantity == Q_CYCLE;
    for (int i = Q_SIG_XX; i <= Q_SIG_YZ; i++)
        TRY(implied_sources(implied, (Quantity)i, slots));
    return true;
}

double implied_value(const Implied *implied, Quantity quantity, unsigned slots,
                     const Sample *sample, const double *value) {
    const Test *test = implied->test;
    const int own = test_measured_slot(test, quantity);
    if (slots & slot_bit(own))
        return value[own];
    State state;
    state_copy(&state, sample->state, test->material.internal_count);
    for (int k = 0; k < test->measured_count; k++) {
        if (!(slots & slot_bit(k)))
            continue;
        const Quantity compared = test->measured[k];
        const double change =
            change_behind(implied, compared, test_value(test, compared, sample), value[k]);
        /* A law's own variable is no function of the point, so it cannot be moved. */
        if (isnan(change) || inner(&implied->shift[k], &implied->shift[k]) == 0)
            return NAN;
        state.stress = plus(&state.stress, change, &implied->shift[k].stress);
        state.strain = plus(&state.strain, change, &implied->shift[k].strain);
    }
    Sample moved = *sample;
    moved.state = &state;
    return test_value(test, quantity, &moved);
}
