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
};

const Variable *test_variable(const Test *test, Quantity quantity) {
    return quantity >= Q_VARIABLE ? &test->material.variables[quantity - Q_VARIABLE]
                                  : quantity_describe(quantity);
}

bool test_has(const Test *test, Quantity quantity) {
    return quantity == Q_E
               ? test->start.void_ratio > 0
               : !(quantity_is_plastic(quantity) && test->material.traits.no_plastic_strain);
}

int test_quantity(const Test *test, const char *name) {
    for (int i = 0; i < Q_VARIABLE + test->material.variable_count; i++)
        if (same_word(test_variable(test, (Quantity)i)->name, name) && test_has(test, (Quantity)i))
            return i;
    return -1;
}

int test_measured_slot(const Test *test, Quantity quantity) {
    for (int i = 0; i < test->measured_count; i++)
        if (test->measured[i] == quantity)
            return i;
    return -1;
}
