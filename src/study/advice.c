#include "study/advice.h"
#include "core/text.h"

/* A strain that consolidation has left counts from this share of what is asked for. */
#define NOTICEABLE 0.1

/* No solid that these laws describe strains so far elastically. */
#define ELASTIC_STRAIN 0.2

/* Noise beyond this share of the stress would fail a `check`. */
#define NOISY 1e-6

static void advise_target(const Adviser *adviser, const Stage *stage, const Expression *strain,
                          double target, const Sample *sample) {
    const double present = expression_value(strain, sample);
    if (target == 0 || !(fabs(present) > NOTICEABLE * fabs(target)))
        return;
    warn(adviser->arena, adviser->warnings, &stage->place,
         "strains count from the start, and the stages above have already given %.3g %% of the "
         "%.3g %% asked for here%s; put `zero strain` above this stage, or drive with `+=`",
         100 * present, 100 * target,
         present / target >= 1 ? ", so the specimen is not loaded that way at all" : "");
}

static bool is_total_strain(const Expression *expression) {
    LinearForm form;
    double constant;
    return expression_linear(expression, &form, &constant) && form_has_strain(&form) &&
           !form_has_stress(&form);
}

static void advise_shear(const Adviser *adviser, const Stage *stage, const Sample *sample) {
    for (int i = 0; i < stage->given_count; i++) {
        const Condition *condition = &stage->given[i];
        if (!condition->relative && !condition->by_row && !condition->by_time &&
            is_total_strain(&condition->left.code))
            advise_target(adviser, stage, &condition->left.code,
                          expression_value(&condition->right.code, NULL), sample);
    }
    for (const Until *until = stage->until; until; until = until->next) {
        const Expression *sides[] = {&until->left, &until->right};
        const int side = !expression_has(&until->left, OP_QUANTITY);
        if (until->kind == KIND_STRAIN && !expression_has(sides[!side], OP_QUANTITY) &&
            !expression_uses(sides[side], Q_EPSP_EQ))
            advise_target(adviser, stage, sides[side], expression_value(sides[!side], NULL),
                          sample);
    }
}

void advise_stage(Adviser *adviser, const Stage *stage, const Sample *sample) {
    const bool compresses = is_isotropic(stage->kind) || stage->kind == STAGE_OEDOMETER;
    if (adviser->last && !adviser->sheared && !compresses && adviser->last->kind != stage->kind &&
        adviser->last->kind != STAGE_UNIAXIAL)
        advise_shear(adviser, stage, sample);
    adviser->sheared |= !compresses && (!stage->driven_is_stress || is_undrained(stage->kind));
    adviser->last = stage;
}

static void advise_state(const Adviser *adviser, const State *state) {
    const Test *test = adviser->test;
    if (!test->material.law->elasticity || test->material.traits.needs_pressure)
        return;
    const Elasticity moduli = material_elasticity(&test->material, state);
    const double young = 9 * moduli.K * moduli.G / (3 * moduli.K + moduli.G);
    if (largest_component(&state->stress) > ELASTIC_STRAIN * young)
        warn(adviser->arena, adviser->warnings, &test->parameters.block,
             "Young's modulus is only %.4g, beside stresses of that order or more; if it is meant "
             "in a larger unit, write that unit, as in `E = 50 MPa`",
             young);
}

void advise_misfit(const Adviser *adviser, const Comparison *comparison, const Misfit *misfit) {
    const char *name = test_variable(adviser->test, comparison->quantity)->name,
               *file = adviser->test->data->table->file;
    if (misfit_opposed(misfit, comparison))
        warn(adviser->arena, adviser->warnings, NULL,
             "%s of the model and of %s run in opposite directions; if their sign conventions "
             "differ, put a minus before the column",
             name, file);
    if (misfit_dominated(misfit, comparison))
        warn(adviser->arena, adviser->warnings, NULL,
             "%s:%d: this one row makes %.0f %% of the squared misfit of %s; if it is no part of "
             "the test, leave it out with `until` or `where`",
             file, comparison->stage->lines[misfit->worst_row],
             100 * misfit->worst / misfit->squares, name);
}

static void advise_jumps(const Adviser *adviser, const Counters *counters) {
    const Quantity strain = adviser->test->main_stage->gauge.strain;
    LinearForm form;
    if (counters->jumps == 0 || !quantity_form(strain, &form))
        return;
    warn(adviser->arena, adviser->warnings, NULL,
         "the law's stress jumped %ld time%s, first at %s = %.6g %%; if it is not meant to, check "
         "it",
         counters->jumps, plural(counters->jumps), test_variable(adviser->test, strain)->name,
         100 * dot(&form.strain, &counters->first_jump));
}

static void advise_roughness(const Adviser *adviser, const Counters *counters,
                             double largest_stress) {
    advise_jumps(adviser, counters);
    if (counters->edges >= ALONG_AN_EDGE)
        warn(adviser->arena, adviser->warnings, NULL,
             "this result is not to be trusted: the path runs along a jump in the law, so rounding "
             "chooses the branch; if the law asks for the sign of a stress that is held at 0, hold "
             "that a little off 0");
    if (counters->coarse_steps > 0)
        warn(adviser->arena, adviser->warnings, NULL,
             "the law ignores a strain increment below %.1g, so %ld sub-step%s could not be as "
             "short as "
             "`accuracy` asks; tighten the law's own tolerance (in MFront, `epsilon`)",
             counters->dead_zone, counters->coarse_steps, plural(counters->coarse_steps));
    if (counters->noise > NOISY * largest_stress)
        warn(adviser->arena, adviser->warnings, NULL,
             "the law's stress scatters by %.1g, and the conditions are met no better; tighten its "
             "own tolerance, or make all its variables double precision",
             counters->noise);
}

void advise_singles(const Adviser *adviser, const double values[MAX_SINGLES]) {
    const Test *test = adviser->test;
    for (int i = 0; i < test->single_count; i++)
        if (!isfinite(values[i]))
            warn(adviser->arena, adviser->warnings, &test->single[i].place,
                 "`%s` has no value in this test, so it has no misfit", test->single[i].name);
}

static bool is_timed(const Action *action) {
    for (; action; action = action->next)
        if (action->loop ? is_timed(action->loop->body) : action->stage && action->stage->is_timed)
            return true;
    return false;
}

/* Two things that a newcomer leaves out. */
static void advise_idle(const Adviser *adviser, const State *last, Scale reached) {
    const Test *test = adviser->test;
    const Material *material = &test->material;
    if (material->traits.uses_time && !material->traits.opaque_state && !is_timed(test->actions))
        warn(adviser->arena, adviser->warnings, &test->main_stage->place,
             "this material creeps, and each stage takes 1 s; give `rate` or `duration`");
    if (material->law->strength && last->epsp_eq > 0 &&
        material->law->strength(material, last, 1).intercept == 0 &&
        largest_component(&test->start.stress) == 0 &&
        reached.stress < 1e-9 * reached.strain * material_elasticity(material, last).G)
        warn(adviser->arena, adviser->warnings, &test->main_stage->place,
             "the material carries no stress, as it has neither cohesion nor confinement; give `p` "
             "in `initial`");
}

void advise_run(const Adviser *adviser, const State *first, const State *last, Scale reached,
                const Counters *counters) {
    const Test *test = adviser->test;
    advise_state(adviser, first);
    advise_state(adviser, last);
    advise_idle(adviser, last, reached);
    const char *remark =
        test->material.law->remark ? test->material.law->remark(&test->material, last) : NULL;
    if (remark)
        warn(adviser->arena, adviser->warnings, NULL, "%s", remark);
    advise_roughness(adviser, counters, reached.stress);
    if (reached.strain > 1 && !test->finite)
        warn(adviser->arena, adviser->warnings, NULL,
             "a strain reaches %.3g %%, far outside small-strain theory; if it is not driven, the "
             "load is all but a limit load, and that strain is uncertain",
             100 * reached.strain);
}
