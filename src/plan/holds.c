#include "plan/holds.h"

#define ALONE(quantity)                                                                            \
    { quantity, Q_STEP }

const KindEntry STAGE_TABLE[STAGE_KINDS] = {
    {"isotropic",
     2,
     {{Q_SIG_XX, Q_SIG_YY}, {Q_SIG_YY, Q_SIG_ZZ}},
     "equal normal stress increments",
     "p or eps_v",
     {Q_P, Q_EPS_V}},
    {"triaxial drained",
     2,
     {ALONE(Q_SIG_XX), ALONE(Q_SIG_YY)},
     "sig_xx and sig_yy",
     "eps_a, q or sig_a",
     {Q_Q, Q_EPS_A}},
    {"triaxial undrained",
     2,
     {ALONE(Q_EPS_V), {Q_SIG_XX, Q_SIG_YY}},
     "eps_v and sig_xx - sig_yy",
     "eps_a or q",
     {Q_Q, Q_EPS_A}},
    {"triaxial constant-p",
     2,
     {ALONE(Q_P), {Q_SIG_XX, Q_SIG_YY}},
     "p and sig_xx - sig_yy",
     "eps_a or q",
     {Q_Q, Q_EPS_A}},
    {"oedometer",
     2,
     {ALONE(Q_EPS_XX), ALONE(Q_EPS_YY)},
     "eps_xx and eps_yy",
     "eps_a or sig_a",
     {Q_SIG_A, Q_EPS_A}},
    {"uniaxial",
     2,
     {ALONE(Q_SIG_XX), ALONE(Q_SIG_YY)},
     "sig_xx and sig_yy",
     "eps_zz or sig_zz",
     {Q_SIG_ZZ, Q_EPS_ZZ}},
    {"plane-strain",
     2,
     {ALONE(Q_SIG_XX), ALONE(Q_EPS_YY)},
     "sig_xx and eps_yy",
     "eps_zz or sig_zz",
     {Q_SIG_ZZ, Q_EPS_ZZ}},
    {"simple-shear drained",
     3,
     {ALONE(Q_EPS_XX), ALONE(Q_EPS_YY), ALONE(Q_SIG_ZZ)},
     "eps_xx, eps_yy and sig_zz",
     "gamma_xz or sig_xz",
     {Q_SIG_XZ, Q_GAMMA_XZ}},
    {"simple-shear undrained",
     3,
     {ALONE(Q_EPS_XX), ALONE(Q_EPS_YY), ALONE(Q_EPS_ZZ)},
     "eps_xx, eps_yy and eps_zz",
     "gamma_xz or sig_xz",
     {Q_SIG_XZ, Q_GAMMA_XZ}},
    {"mixed", 0, {ALONE(Q_STEP)}, "nothing", "anything", {Q_SIG_ZZ, Q_EPS_ZZ}},
    {"isotropic undrained",
     2,
     {{Q_SIG_XX, Q_SIG_YY}, {Q_SIG_YY, Q_SIG_ZZ}},
     "equal normal stress increments",
     "p_total",
     {Q_P, Q_EPS_V}},
    {"mixed undrained",
     1,
     {ALONE(Q_EPS_V)},
     "eps_v, and the total stress where you say nothing",
     "the others",
     {Q_SIG_ZZ, Q_EPS_ZZ}},
};

const char *stage_kind_name(StageKind kind) {
    return STAGE_TABLE[kind].name;
}

bool is_mentioned(const LinearForm *forms, int count, int direction) {
    for (int i = 0; i < count; i++)
        if (forms[i].stress.v[direction] != 0 || forms[i].strain.v[direction] != 0)
            return true;
    return false;
}

static LinearForm hold_form(Hold hold) {
    LinearForm form, less;
    quantity_form(hold.quantity, &form);
    if (quantity_form(hold.less, &less))
        form.stress = plus(&form.stress, -1, &less.stress);
    return form;
}

/* Directions of which the user says nothing keep their total stress: one gives u, and the others
 * keep their difference from it. If there is none, it is the cell pressure that is held. */
static int hold_mixed(Stage *stage, const LinearForm *given, LinearForm holds[3]) {
    int count = 1, first = -1;
    for (int i = XX; i <= ZZ; i++) {
        if (is_mentioned(given, stage->given_count, i))
            continue;
        if (first >= 0)
            holds[count++] =
                hold_form((Hold){(Quantity)(Q_SIG_XX + first), (Quantity)(Q_SIG_XX + i)});
        first = first < 0 ? i : first;
    }
    if (first == ZZ)
        stage->water.source = Q_SIG_A;
    else if (first >= 0)
        stage->water = (PoreWater){.source = (Quantity)(Q_SIG_XX + first), .factor = 1};
    return count;
}

/* du = K_water d eps_v, while the total stress is held. */
static LinearForm water_form(const PoreWater *water, double K_water) {
    LinearForm form, volume;
    quantity_form(water->source, &form);
    quantity_form(Q_EPS_V, &volume);
    return (LinearForm){scaled(-water->factor, &form.stress), scaled(K_water, &volume.strain)};
}

int stage_holds(Stage *stage, const LinearForm *given, double K_water, LinearForm holds[3]) {
    const KindEntry *entry = &STAGE_TABLE[stage->kind];
    const bool shear = is_simple_shear(stage->kind);
    int count = entry->hold_count;
    for (int i = 0; i < count; i++)
        holds[i] = hold_form(entry->hold[i]);
    stage->water = (PoreWater){.source = shear ? Q_SIG_A : Q_SIG_R,
                               .factor = is_undrained(stage->kind) ? -1 : 0};
    if (stage->kind == STAGE_MIXED_UNDRAINED)
        count = hold_mixed(stage, given, holds);
    if (stage->kind == STAGE_ISOTROPIC_UNDRAINED)
        stage->water = (PoreWater){.source = Q_EPS_V, .factor = K_water};
    else if (is_undrained(stage->kind) && K_water > 0)
        holds[shear ? 2 : 0] = water_form(&stage->water, K_water);
    return count;
}
