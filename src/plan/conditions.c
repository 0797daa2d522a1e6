#include "plan/conditions.h"
#include "plan/holds.h"

static const char *const DIRECTIONS[] = {"xx", "yy", "zz", "xy", "xz", "yz"};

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

static bool reject_doubled(const KindEntry *entry, const Stage *stage, const Condition *condition,
                           const LinearForm *forms, int index, Error *error) {
    (void)FAIL(error, "this condition doubles those before it in");
    for (int i = 0; i < 6; i++)
        if (is_mentioned(&forms[index], 1, i))
            error_append(error, " %s", DIRECTIONS[i]);
    bool repeats = false;
    for (const Condition *earlier = stage->given; earlier < condition; earlier++)
        repeats |= strcmp(earlier->text, condition->text) == 0;
    if (repeats)
        error_append(error, ": for a later value, start another stage");
    else if (entry->hold_count > 0)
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

/* Simple shear may be in any plane. */
static Gauge gauge_of(const Stage *stage, const LinearForm *lead) {
    const Gauge own = STAGE_TABLE[stage->kind].gauge, driven = lead ? mixed_gauge(lead) : own;
    const bool shears = driven.stress >= Q_SIG_XY && driven.stress <= Q_SIG_YZ;
    return is_mixed(stage->kind) || (is_simple_shear(stage->kind) && shears) ? driven : own;
}

static void describe(const LinearForm *forms, Stage *stage) {
    const int count = stage->given_count;
    const LinearForm *form =
        count == 0 ? NULL : &forms[stage->driven < LOAD_TEMPERATURE ? stage->driven : 0];
    stage->driven_is_stress = !form || form_has_stress(form);
    stage->drive = count == 1 && form ? drive_of(&forms[0]) : DRIVE_OTHER;
    stage->gauge = gauge_of(stage, form);
}

/* In the result the user's conditions come first, in their order. */
static bool arrange(const LinearForm *given, double K_water, Stage *stage, Error *error) {
    const int count = stage->given_count;
    const KindEntry *entry = &STAGE_TABLE[stage->kind];
    if (count == 0 && entry->hold_count > 0)
        return FAIL_AT(
            error, &stage->place,
            "this stage drives nothing; add a line for %s, with `+= 0` if it is to be held",
            entry->drives);
    LinearForm forms[3 + 7], ordered[6];
    const int held = stage_holds(stage, given, K_water, forms);
    int total = held, mentioned = 0;
    for (int i = 0; i < count; i++)
        forms[total++] = given[i];
    for (int n = held + 1; n <= total; n++) {
        mentioned = 0;
        for (int i = 0; i < 6; i++)
            mentioned += is_mentioned(forms, n, i);
        if (n > mentioned || control_first_dependent(forms, n) >= 0)
            return reject_doubled(entry, stage, &stage->given[n - 1 - held], forms, n - 1, error);
    }
    if (total < mentioned)
        return reject_missing(stage, forms, total, mentioned, error);
    for (int i = 0; i < total; i++)
        ordered[i] = forms[(i + held) % total];
    for (int i = 0, next = total; i < 6; i++)
        if (!is_mentioned(forms, total, i))
            quantity_form((Quantity)(Q_SIG_XX + i), &ordered[next++]);
    if (control_first_dependent(ordered, 6) >= 0)
        return FAIL_AT(error, &stage->place,
                       "these conditions leave the strain undetermined; change one");
    const Externals externals = stage->control.externals;
    control_arrange(&stage->control, ordered);
    stage->control.externals = externals;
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

static bool bind_load(const Condition *condition, double constant, Load *load, Error *error) {
    *load = (Load){.relative = !condition || condition->relative};
    if (!condition)
        return true;
    load->value = load->relative ? 0 : -constant;
    load->function = condition->by_time ? &condition->right : NULL;
    if (!condition->by_row && !condition->by_time)
        load->value += expression_value(&condition->right.code, NULL);
    return isfinite(load->value) ||
           expression_refuse(&condition->right.code, &condition->right.place, error);
}

bool conditions_bind(Stage *stage, double K_water, Error *error) {
    LinearForm forms[7] = {{.stress.v = {0}}};
    double constant[MAX_LOADS] = {0};
    if (stage->kind == STAGE_ISOTROPIC_UNDRAINED && K_water == 0)
        return FAIL_AT(error, &stage->place,
                       "water that cannot be compressed takes all of this load; give `K_water` in "
                       "`initial`, as in `K_water = 4 GPa`");
    for (int i = 0; i < stage->given_count; i++)
        if (condition_is_total(&stage->given[i]))
            forms[i] = (LinearForm){scaled(-1.0 / 3, &IDENTITY), scaled(-K_water, &IDENTITY)};
        else
            TRY(condition_linearise(&stage->given[i], &forms[i], &constant[i], error));
    TRY(arrange(forms, K_water, stage, error));
    for (int i = 0; i < MAX_LOADS; i++)
        TRY(bind_load(stage_condition(stage, i), constant[i], &stage->load[i], error));
    return true;
}
