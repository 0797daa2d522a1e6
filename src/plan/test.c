#include "plan/test.h"

#include "core/text.h"

const Variable CYCLE_VARIABLES[CYCLE_COLUMNS] = {
    {"loop", KIND_COUNTER},
    {"cycle", KIND_COUNTER},
    {"stress_min", KIND_STRESS},
    {"stress_max", KIND_STRESS},
    {"strain_min", KIND_STRAIN},
    {"strain_max", KIND_STRAIN},
    {"strain_amplitude", KIND_STRAIN},
    {"secant_modulus", KIND_STRESS},
    {"damping_ratio", KIND_NUMBER},
    {"accumulated_strain", KIND_STRAIN},
    {"u_ratio", KIND_NUMBER},
    {"complete", KIND_COUNTER},
    {"u_ratio_max", KIND_NUMBER},
};

_Static_assert((int)CYCLE_COLUMNS <= (int)MAX_OF_CYCLE, "each measure of a cycle is a quantity");

const Variable *test_variable(const Test *test, Quantity quantity) {
    static const Variable unnamed = {"", KIND_NUMBER};
    const int own = (int)quantity - Q_VARIABLE;
    if (quantity >= Q_DERIVED)
        return &test->derived[quantity - Q_DERIVED].variable;
    if (quantity < Q_VARIABLE || quantity >= Q_TANGENT)
        return quantity_describe(quantity);
    if (quantity >= Q_OF_CYCLE)
        return &CYCLE_VARIABLES[quantity - Q_OF_CYCLE];
    return own < test->material.variable_count ? &test->material.variables[own] : &unnamed;
}

bool test_has(const Test *test, Quantity quantity) {
    return quantity == Q_E
               ? test->start.void_ratio > 0
               : !(quantity_is_plastic(quantity) && test->material.traits.no_plastic_strain);
}

int test_next_quantity(const Test *test, int after) {
    const int range[][2] = {{0, Q_ELAPSED},
                            {Q_VARIABLE, Q_VARIABLE + test->material.variable_count},
                            {Q_ELAPSED, Q_VARIABLE},
                            {Q_DERIVED, Q_DERIVED + test->derived_count},
                            {Q_TANGENT, test->output.tangent ? Q_DERIVED : Q_TANGENT}};
    bool passed = after < 0;
    for (int k = 0; k < COUNT(range); k++) {
        const bool inside = after >= range[k][0] && after < range[k][1];
        passed |= inside;
        for (int i = inside ? after + 1 : range[k][0]; passed && i < range[k][1]; i++)
            if (test_has(test, (Quantity)i))
                return i;
    }
    return -1;
}

int test_quantity(const Test *test, const char *name) {
    int i = test_next_quantity(test, -1);
    while (i >= 0 && !same_word(test_variable(test, (Quantity)i)->name, name))
        i = test_next_quantity(test, i);
    return i;
}

int test_measured_slot(const Test *test, Quantity quantity) {
    for (int i = 0; i < test->measured_count; i++)
        if (test->measured[i] == quantity)
            return i;
    return -1;
}

int cycle_column_find(const char *name) {
    for (int i = 0; i < CYCLE_COLUMNS; i++)
        if (same_word(CYCLE_VARIABLES[i].name, name))
            return i;
    return -1;
}

bool test_is_fitted_to(const Test *test) {
    bool weighs = false;
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        weighs |= comparison->weight > 0;
    for (int i = 0; i < test->single_count; i++)
        weighs |= test->single[i].weight > 0;
    return weighs && !test->held_out;
}
