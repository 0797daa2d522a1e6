#include "core/quantity.h"

#include "core/principal.h"
#include "core/text.h"

static const Variable QUANTITIES[Q_VARIABLE] = {
    {"step", KIND_COUNTER},       {"stage", KIND_COUNTER},      {"time", KIND_TIME},
    {"eps_xx", KIND_STRAIN},      {"eps_yy", KIND_STRAIN},      {"eps_zz", KIND_STRAIN},
    {"eps_xy", KIND_STRAIN},      {"eps_xz", KIND_STRAIN},      {"eps_yz", KIND_STRAIN},
    {"sig_xx", KIND_STRESS},      {"sig_yy", KIND_STRESS},      {"sig_zz", KIND_STRESS},
    {"sig_xy", KIND_STRESS},      {"sig_xz", KIND_STRESS},      {"sig_yz", KIND_STRESS},
    {"gamma_xy", KIND_STRAIN},    {"gamma_xz", KIND_STRAIN},    {"gamma_yz", KIND_STRAIN},
    {"eps_a", KIND_STRAIN},       {"eps_r", KIND_STRAIN},       {"eps_v", KIND_STRAIN},
    {"eps_q", KIND_STRAIN},       {"sig_a", KIND_STRESS},       {"sig_r", KIND_STRESS},
    {"p", KIND_STRESS},           {"q", KIND_STRESS},           {"u", KIND_STRESS},
    {"e", KIND_NUMBER},           {"mises", KIND_STRESS},       {"sig_1", KIND_STRESS},
    {"sig_2", KIND_STRESS},       {"sig_3", KIND_STRESS},       {"epsp_xx", KIND_STRAIN},
    {"epsp_yy", KIND_STRAIN},     {"epsp_zz", KIND_STRAIN},     {"epsp_xy", KIND_STRAIN},
    {"epsp_xz", KIND_STRAIN},     {"epsp_yz", KIND_STRAIN},     {"epsp_v", KIND_STRAIN},
    {"epsp_eq", KIND_STRAIN},     {"iterations", KIND_COUNTER}, {"elapsed", KIND_TIME},
    {"temperature", KIND_NUMBER}, {"lode", KIND_ANGLE},         {"phi_mob", KIND_ANGLE},
    {"work", KIND_STRESS},        {"ru", KIND_NUMBER},          {"cycle", KIND_COUNTER},
    {"p_total", KIND_STRESS},
};

/* clang-format off */
#define ROW(i)                                                                                     \
    {"tangent_" #i "1", KIND_STRESS}, {"tangent_" #i "2", KIND_STRESS},                            \
    {"tangent_" #i "3", KIND_STRESS}, {"tangent_" #i "4", KIND_STRESS},                            \
    {"tangent_" #i "5", KIND_STRESS}, {"tangent_" #i "6", KIND_STRESS}
/* clang-format on */
static const Variable TANGENT[TANGENT_TERMS] = {ROW(1), ROW(2), ROW(3), ROW(4), ROW(5), ROW(6)};

int quantity_find(const char *name) {
    for (int i = 0; i < Q_VARIABLE; i++)
        if (same_word(QUANTITIES[i].name, name))
            return i;
    return -1;
}

const Variable *quantity_describe(Quantity quantity) {
    return quantity >= Q_TANGENT ? &TANGENT[quantity - Q_TANGENT] : &QUANTITIES[quantity];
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

/* Neither angle exists for rounding noise; and friction, none in tension. */
static double stress_angle(const Tensor *stress, Quantity quantity) {
    Principal principal;
    principal_decompose(stress, &principal);
    const double *s = principal.value, diameter = s[0] - s[2], sum = -(s[0] + s[2]);
    if (diameter <= 1e-11 * fabs(sum))
        return 0;
    if (quantity == Q_LODE)
        return degrees(atan((2 * s[1] + sum) / (sqrt(3) * diameter)));
    return diameter <= sum * (1 + 1e-9) ? degrees(asin(smaller(diameter / sum, 1))) : NAN;
}

static double pore_pressure(const Sample *sample) {
    const PoreWater *water = &sample->water;
    return water->factor == 0
               ? 0
               : water->origin + water->factor * linear_value(water->source, &sample->state->stress,
                                                              &sample->state->strain);
}

static double value_on_demand(Quantity quantity, const Sample *sample) {
    const State *state = sample->state;
    switch (quantity) {
    case Q_ELAPSED:
        return state->elapsed;
    case Q_TEMPERATURE:
        return state->temperature;
    case Q_LODE:
    case Q_PHI_MOB:
        return stress_angle(&state->stress, quantity);
    case Q_WORK:
        return state->work;
    case Q_RU:
        return pore_pressure(sample) == 0
                   ? 0
                   : pore_pressure(sample) /
                         (sample->water.reference > 0 ? sample->water.reference : NAN);
    case Q_CYCLE:
        return (double)sample->cycle;
    case Q_P_TOTAL:
        return pressure(&state->stress) + pore_pressure(sample);
    default:
        return sample->beside
                   ? sample->beside[quantity - (quantity < Q_TANGENT ? Q_OF_CYCLE : Q_TANGENT)]
                   : NAN;
    }
}

double quantity_value(Quantity quantity, const Sample *sample) {
    const State *state = sample->state;
    if (is_linear(quantity))
        return linear_value(quantity, &state->stress, &state->strain);
    if (quantity_is_on_demand(quantity))
        return value_on_demand(quantity, sample);
    if (quantity >= Q_VARIABLE)
        return state->internal[quantity - Q_VARIABLE];
    const double e0 = sample->void_ratio;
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
        return pore_pressure(sample);
    case Q_E: /* the grains expand with the skeleton */
        return e0 + (1 + e0) * expm1(trace(&state->strain) - 3 * state->thermal_strain);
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
