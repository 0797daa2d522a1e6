#include "core/quantity.h"

#include "core/principal.h"
#include "core/text.h"

static const Variable QUANTITIES[Q_VARIABLE] = {
    {"step", KIND_COUNTER},    {"stage", KIND_COUNTER},      {"time", KIND_TIME},
    {"eps_xx", KIND_STRAIN},   {"eps_yy", KIND_STRAIN},      {"eps_zz", KIND_STRAIN},
    {"eps_xy", KIND_STRAIN},   {"eps_xz", KIND_STRAIN},      {"eps_yz", KIND_STRAIN},
    {"sig_xx", KIND_STRESS},   {"sig_yy", KIND_STRESS},      {"sig_zz", KIND_STRESS},
    {"sig_xy", KIND_STRESS},   {"sig_xz", KIND_STRESS},      {"sig_yz", KIND_STRESS},
    {"gamma_xy", KIND_STRAIN}, {"gamma_xz", KIND_STRAIN},    {"gamma_yz", KIND_STRAIN},
    {"eps_a", KIND_STRAIN},    {"eps_r", KIND_STRAIN},       {"eps_v", KIND_STRAIN},
    {"eps_q", KIND_STRAIN},    {"sig_a", KIND_STRESS},       {"sig_r", KIND_STRESS},
    {"p", KIND_STRESS},        {"q", KIND_STRESS},           {"u", KIND_STRESS},
    {"e", KIND_NUMBER},        {"mises", KIND_STRESS},       {"sig_1", KIND_STRESS},
    {"sig_2", KIND_STRESS},    {"sig_3", KIND_STRESS},       {"epsp_xx", KIND_STRAIN},
    {"epsp_yy", KIND_STRAIN},  {"epsp_zz", KIND_STRAIN},     {"epsp_xy", KIND_STRAIN},
    {"epsp_xz", KIND_STRAIN},  {"epsp_yz", KIND_STRAIN},     {"epsp_v", KIND_STRAIN},
    {"epsp_eq", KIND_STRAIN},  {"iterations", KIND_COUNTER},
};

int quantity_find(const char *name) {
    for (int i = 0; i < Q_VARIABLE; i++)
        if (same_word(QUANTITIES[i].name, name))
            return i;
    return -1;
}

const Variable *quantity_describe(Quantity quantity) {
    return &QUANTITIES[quantity];
}

static double component(const Tensor *a, Quantity quantity, Quantity first) {
    const int i = (int)quantity - (int)first;
    return a->v[i] / mandel_weight(i);
}

static double axial(const Tensor *a) {
    return -a->v[ZZ];
}

static double radial(const Tensor *a) {
    return -0.5 * (a->v[XX] + a->v[YY]);
}

static bool is_linear(Quantity quantity) {
    return quantity >= Q_EPS_XX && quantity <= Q_Q;
}

static inline double linear_value(Quantity quantity, const Tensor *stress, const Tensor *strain) {
    if (quantity <= Q_EPS_YZ)
        return component(strain, quantity, Q_EPS_XX);
    if (quantity <= Q_SIG_YZ)
        return component(stress, quantity, Q_SIG_XX);
    switch (quantity) {
    case Q_EPS_A:
        return axial(strain);
    case Q_EPS_R:
        return radial(strain);
    case Q_EPS_V:
        return -trace(strain);
    case Q_EPS_Q:
        return 2.0 / 3 * (axial(strain) - radial(strain));
    case Q_SIG_A:
        return axial(stress);
    case Q_SIG_R:
        return radial(stress);
    case Q_P:
        return pressure(stress);
    case Q_Q:
        return axial(stress) - radial(stress);
    default:
        return M_SQRT2 * strain->v[XY + (quantity - Q_GAMMA_XY)];
    }
}

static double principal_stress(const Tensor *stress, Quantity quantity) {
    Principal principal;
    principal_decompose(stress, &principal);
    return principal.value[quantity - Q_SIG_1];
}

double quantity_value(Quantity quantity, const Sample *sample) {
    const State *state = sample->state;
    if (is_linear(quantity))
        return linear_value(quantity, &state->stress, &state->strain);
    if (quantity >= Q_VARIABLE)
        return state->internal[quantity - Q_VARIABLE];
    const double e0 = sample->initial_void_ratio;
    switch (quantity) {
    case Q_STEP:
        return (double)sample->step;
    case Q_STAGE:
        return (double)sample->stage;
    case Q_ITERATIONS:
        return (double)sample->iterations;
    case Q_TIME:
        return state->time;
    case Q_U:
        return sample->held == Q_STEP
                   ? 0
                   : sample->total - linear_value(sample->held, &state->stress, &state->strain);
    case Q_E:
        return e0 + (1 + e0) * expm1(trace(&state->strain));
    case Q_MISES:
        return mises(&state->stress);
    case Q_SIG_1:
    case Q_SIG_2:
    case Q_SIG_3:
        return principal_stress(&state->stress, quantity);
    case Q_EPSP_V:
        return -trace(&state->plastic_strain);
    case Q_EPSP_EQ:
        return state->epsp_eq;
    default:
        return component(&state->plastic_strain, quantity, Q_EPSP_XX);
    }
}

bool quantity_form(Quantity quantity, LinearForm *form) {
    if (!is_linear(quantity))
        return false;
    const Tensor zero = {{0}};
    for (int i = 0; i < 6; i++) {
        Tensor unit = zero;
        unit.v[i] = 1;
        form->stress.v[i] = linear_value(quantity, &unit, &zero);
        form->strain.v[i] = linear_value(quantity, &zero, &unit);
    }
    return true;
}
