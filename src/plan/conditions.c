#include "plan/conditions.h"

/* A held quantity, less another unless that is Q_STEP. */
typedef struct {
    Quantity quantity, less;
} Hold;

typedef struct {
    const char *name;
    int hold_count;
    Hold hold[3];
    const char *holds, *drives;
    Gauge gauge;
} KindEntry;

#define ALONE(quantity)                                                                            \
    { quantity, Q_STEP }

static const KindEntry KINDS[] = {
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
};

static const char *const DIRECTIONS[] = {"xx", "yy", "zz", "xy", "xz", "yz"};

const char *stage_kind_name(StageKind kind) {
    return KINDS[kind].name;
}

static LinearForm hold_form(const Hold *hold) {
    LinearForm form, less;
    quantity_form(hold->quantity, &form);
    if (quantity_form(hold->less, &less))
        form.stress = plus(&form.stress, -1, &less.stress);
    return form;
}

static bool is_multiple(const LinearForm *form, Quantity quantity) {
    LinearForm unit;
    quantity_form(quantity, &unit);
    const double along = dot(&form->stress, &unit.stress) + dot(&form->strain, &unit.strain);
    const double squares = dot(&form->stress, &form->stress) + dot(&form->strain, &form->strain);
    return along * along >= (1 - 1e-14) * squares *
                                (dot(&unit.stress, &unit.stress) + dot(&unit.strain, &unit.strain));
}

static Drive drive_of(const LinearForm *form) {
    if (is_multiple(form, Q_EPS_ZZ))
        return DRIVE_AXIAL_STRAIN;
    return is_multiple(form, Q_SIG_ZZ) || is_multiple(form, Q_Q) ? DRIVE_AXIAL_STRESS : DRIVE_OTHER;
}

/* A mixed stage is described by the direction that weighs most in what it drives. */
static Gauge mixed_gauge(const LinearForm *form) {
    if (is_multiple(form, Q_EPS_A) || is_multiple(form, Q_SIG_A))
        return form->stress.v[ZZ] + form->strain.v[ZZ] < 0 ? (Gauge){Q_SIG_A, Q_EPS_A}
                                                           : (Gauge){Q_SIG_ZZ, Q_EPS_ZZ};
    if (is_multiple(form, Q_P) || is_multiple(form, Q_EPS_V))
        return (Gauge){Q_P, Q_EPS_V};
    if (is_multiple(form, Q_Q) || is_multiple(form, Q_EPS_Q))
        return (Gauge){Q_Q, Q_EPS_Q};
    const Tensor *row = form_has_stress(form) ? &form->stress : &form->strain;
    int most = ZZ;
    for (int i = 0; i < 6; i++)
        most = fabs(row->v[i]) > fabs(row->v[most]) ? i : most;
    return (Gauge){(Quantity)(Q_SIG_XX + most),
                   (Quantity)(most < XY ? Q_EPS_XX + most : Q_GAMMA_XY + most - XY)};
}

static bool is_mentioned(const LinearForm *forms, int count, int direction) {
    for (int i = 0; i < count; i++)
        if (forms[i].stress.v[direction] != 0 || forms[i].strain.v[direction] != 0)
            return true;
    return false;
}

static bool reject_doubled(const KindEntry *entry, const Condition *condition,
                           const LinearForm *forms, int index, Error *error) {
    (void)FAIL(error, "this condition doubles those before it in");
    for (int i = 0; i < 6; i++)
        if (is_mentioned(&forms[index], 1, i))
            error_append(error, " %s", DIRECTIONS[i]);
    if (entry->hold_count > 0)
        error_append(error,
                     ": `stage %s` holds %s, and takes one of %s; remove it, or use `stage mixed`",
                     entry->name, entry->holds, entry->drives);
    else
        error_append(error, ": a direction takes its stress or its strain, not both; remove one");
    return LOCATED(error, &condition->left.place);
}

static bool reject_missing(const Stage *stage, const LinearForm *forms, int count, int mentioned,
                           Error *error) {
    (void)FAIL(error, "%d more condition%s needed: the directions", mentioned - count,
               mentioned - count > 1 ? "s are" : " is");
    for (int i = 0; i < 6; i++)
        if (is_mentioned(forms, count, i))
            error_append(error, " %s", DIRECTIONS[i]);
    error_append(error, " have only %d between them; add one such as `sig_xx - sig_yy += 0`",
                 count);
    return LOCATED(error, &stage->place);
}

static void describe(const LinearForm *forms, Stage *stage) {
    const int count = stage->given_count;
    int lead = 0;
    for (int i = count - 1; i >= 0; i--)
        lead = stage->given[i].moves ? i : lead;
    stage->driven = count > 0 ? lead : -1;
    stage->driven_text = count > 0 ? stage->given[lead].text : NULL;
    stage->driven_is_stress = count > 0 && form_has_stress(&forms[lead]);
    stage->drive = count == 1 ? drive_of(&forms[0]) : DRIVE_OTHER;
    stage->gauge = stage->kind == STAGE_MIXED && count > 0 ? mixed_gauge(&forms[lead])
                                                           : KINDS[stage->kind].gauge;
}

/* In the result the user's conditions come first, in their order. */
static bool arrange(const LinearForm *given, Stage *stage, Error *error) {
    const int count = stage->given_count;
    const KindEntry *entry = &KINDS[stage->kind];
    if (count == 0 && entry->hold_count > 0)
        return FAIL_AT(error, &stage->place, "this stage drives nothing; add a line for %s",
                       entry->drives);
    LinearForm forms[3 + 7], ordered[6];
    int total = 0, mentioned = 0;
    for (int i = 0; i < entry->hold_count; i++)
        forms[total++] = hold_form(&entry->hold[i]);
    for (int i = 0; i < count; i++)
        forms[total++] = given[i];
    for (int n = entry->hold_count + 1; n <= total; n++) {
        mentioned = 0;
        for (int i = 0; i < 6; i++)
            mentioned += is_mentioned(forms, n, i);
        if (n > mentioned || control_first_dependent(forms, n) >= 0)
            return reject_doubled(entry, &stage->given[n - 1 - entry->hold_count], forms, n - 1,
                                  error);
    }
    if (total < mentioned)
        return reject_missing(stage, forms, total, mentioned, error);
    for (int i = 0; i < total; i++)
        ordered[i] = forms[(i + entry->hold_count) % total];
    for (int i = 0, next = total; i < 6; i++)
        if (!is_mentioned(forms, total, i))
            quantity_form((Quantity)(Q_SIG_XX + i), &ordered[next++]);
    if (control_first_dependent(ordered, 6) >= 0)
        return FAIL_AT(error, &stage->place,
                       "these conditions leave the strain undetermined; change one");
    control_arrange(&stage->control, ordered);
    describe(given, stage);
    return true;
}

bool condition_linearise(const Condition *condition, LinearForm *form, double *constant,
                         Error *error) {
    if (!expression_linear(&condition->left.code, form, constant))
        return FAIL_AT(error, &condition->left.place,
                       "only what is linear in the stress and strain components can be driven; "
                       "drive one of those, and stop on this with `until`");
    return form_has_stress(form) || form_has_strain(form) ||
           FAIL_AT(
               error, &condition->left.place,
               "nothing is left to drive: this has no quantity, or its terms cancel; correct it");
}

bool conditions_bind(Stage *stage, Error *error) {
    LinearForm forms[7];
    double constant[7] = {0};
    for (int i = 0; i < stage->given_count; i++)
        TRY(condition_linearise(&stage->given[i], &forms[i], &constant[i], error));
    TRY(arrange(forms, stage, error));
    for (int i = 0; i < 6; i++) {
        const Condition *condition = i < stage->given_count ? &stage->given[i] : NULL;
        Load *load = &stage->load[i];
        *load = (Load){.relative = !condition || condition->relative};
        if (!load->relative)
            load->value = -constant[i];
        if (condition && !condition->by_row)
            load->value += expression_value(&condition->right.code, NULL);
        if (condition && !isfinite(load->value))
            return expression_refuse(&condition->right.code, &condition->right.place, error);
    }
    return true;
}
