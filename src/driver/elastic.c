/* The elastic response to a step: the first guess at it, and the measure of its size. */
#include "driver/iterate.h"

void set_modulus(Newton *newton, double modulus) {
    const Control *control = newton->control;
    newton->modulus = modulus > 0 && isfinite(modulus) ? modulus : 1;
    newton->stiffest = larger(newton->stiffest, newton->modulus);
    newton->softening = newton->modulus / newton->stiffest;
    for (int i = 0; i < 6; i++)
        newton->weight[i] =
            1 / (control->stress_size[i] * newton->modulus + control->strain_size[i]);
    for (int k = 0; k < control->open_count; k++)
        newton->open_weight.v[k] = newton->weight[control->open[k]];
}

Update elastic_tangent(Newton *newton, const State *from, double duration, Stiffness *stiffness) {
    newton->counters.law_calls += newton->material->law->elasticity ? 0 : 12;
    return material_elastic_stiffness(newton->material, from, &(Increment){.duration = duration},
                                      least_perturbation(newton), stiffness);
}

/* The change of stress over a step at constant strain. */
static Update relax(Newton *newton, const State *from, const Goal *goal, Tensor *change) {
    *change = (Tensor){{0}};
    const Increment hold = increment_to(newton->control, from, goal);
    if (!newton->material->traits.uses_time && hold.heating == 0)
        return UPDATED;
    State held;
    newton->counters.law_calls++;
    const Update update = material_update(newton->material, from, &hold, &held, NULL);
    if (!update.failure)
        *change = plus(&held.stress, -1, &from->stress);
    return update;
}

Update newton_predict_elastic(Newton *newton, const State *from, const Goal *goal, Change *change) {
    const Control *control = newton->control;
    Stiffness d;
    Tensor relaxed, missing = {{0}};
    Update update = elastic_tangent(newton, from, goal->elapsed - from->elapsed, &d);
    if (update.failure)
        return update;
    /* A user's law may have no answer to no strain at all. */
    if ((update = relax(newton, from, goal, &relaxed)).failure &&
        !newton->material->traits.opaque_state)
        return update;
    set_modulus(newton, (fabs(d.m[XX][XX]) + fabs(d.m[YY][YY]) + fabs(d.m[ZZ][ZZ])) / 3);
    newton->secant = false;
    newton->examine = true;
    Tensor strain = {{0}};
    control_impose(control, goal, &from->strain, &strain);
    Tensor stress = apply(&d, &strain);
    stress = plus(&stress, 1, &relaxed);
    for (int k = 0; k < control->open_count; k++) {
        const int i = control->open[k];
        const LinearForm *form = &control->form[i];
        missing.v[k] =
            newton->weight[i] * (goal->value[i] - form_value(form, from) -
                                 dot(&form->stress, &stress) - dot(&form->strain, &strain));
    }
    control_jacobian(control, &d, newton->weight, &newton->jacobian);
    factorise(&newton->jacobian, EXACT_CUTOFF, &newton->factors);
    const Tensor amounts = factors_solve(&newton->factors, &missing),
                 correction = control_strain(control, &amounts);
    change->strain = plus(&strain, 1, &correction);
    stress = apply(&d, &change->strain);
    change->stress = plus(&stress, 1, &relaxed);
    change->epsp_eq = 0;
    return UPDATED;
}

double newton_load(const Newton *newton, const State *from, const Goal *goal) {
    double load = 0;
    for (int i = 0; i < 6; i++)
        load = larger(load, newton->weight[i] *
                                fabs(goal->value[i] - form_value(&newton->control->form[i], from)));
    return load;
}

double newton_time_load(Newton *newton, const State *from, const Goal *goal) {
    Tensor relaxed;
    return relax(newton, from, goal, &relaxed).failure
               ? INFINITY
               : largest_component(&relaxed) / newton->modulus;
}
