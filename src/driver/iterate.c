#include "driver/iterate.h"

#include <float.h>

static inline Tensor add_product(Tensor sum, const Tensor columns[6], const Tensor *x) {
    for (int j = 0; j < 6; j++)
        sum = plus(&sum, x->v[j], &columns[j]);
    return sum;
}

static void measure(Iterate *it) {
    const Newton *newton = it->newton;
    const Control *control = newton->control;
    const State *to = it->to;
    /* The stress cannot be more exact than the trial stress that it is returned from. */
    const double rounding =
        16 * DBL_EPSILON * newton->modulus * it->guess_size + newton->counters.noise;
    Tensor residual = add_product((Tensor){{0}}, control->by_stress, &to->stress), beyond;
    Tensor size = scaled(larger(it->least_stress, largest_component(&to->stress)),
                         &control->open_stress_size);
    if (control->has_spring) {
        residual = add_product(residual, control->by_strain, &to->strain);
        size = plus(&size, largest_component(&to->strain), &control->open_strain_size);
    }
    for (int k = 0; k < 6; k++) {
        const double missed = residual.v[k] - it->wanted.v[k];
        beyond.v[k] =
            larger(0, fabs(missed) - control->open_stress_size.v[k] * rounding) / size.v[k];
        it->residual.v[k] = newton->open_weight.v[k] * missed;
    }
    it->size = norm(&it->residual);
    it->excess = isfinite(it->size) ? largest_component(&beyond) : INFINITY;
}

bool iterate_evaluate(Iterate *it, const Tensor *strain, bool with_tangent) {
    Newton *newton = it->newton;
    const Material *material = newton->material;
    it->increment.strain = *strain;
    it->has_tangent =
        with_tangent && newton->tangent == TANGENT_CONSISTENT && !material->traits.no_tangent;
    newton->counters.law_calls++;
    it->update = material_try(material, it->from, &it->increment, it->to,
                              it->has_tangent ? &it->tangent : NULL);
    if (it->update.failure) {
        newton->given_up = it->update.shrink < 0 ? it->update.failure : newton->given_up;
        return false;
    }
    measure(it);
    return true;
}

void iterate_reweigh(Iterate *it) {
    Newton *newton = it->newton;
    const Material *material = newton->material;
    if (!material->law->elasticity)
        return;
    const Elasticity moduli = material_elasticity(material, it->from);
    if (lame(moduli) + 2 * moduli.G == newton->modulus)
        return;
    set_modulus(newton, lame(moduli) + 2 * moduli.G);
    it->least_stress = stress_to_meet(newton, it->from);
    newton->unit = it->least_stress / newton->modulus;
    measure(it);
}

static bool takes_differences(const Iterate *it) {
    return it->difference || it->newton->tangent == TANGENT_NUMERICAL ||
           it->newton->material->traits.no_tangent;
}

double rank_cutoff(const Iterate *it) {
    return takes_differences(it) || it->newton->secant ? DIFFERENCED_CUTOFF : EXACT_CUTOFF;
}

static bool find_tangent(Iterate *it) {
    Newton *newton = it->newton;
    if (newton->tangent == TANGENT_ELASTIC) {
        it->update = elastic_tangent(newton, it->from, it->increment.duration, &it->tangent);
    } else if (takes_differences(it)) {
        newton->counters.law_calls += 6;
        it->update = material_numerical_tangent(newton->material, it->from, &it->increment, it->to,
                                                least_perturbation(newton), &it->tangent);
    } else if (!it->has_tangent) {
        const Tensor strain = it->increment.strain;
        iterate_evaluate(it, &strain, true);
    }
    return !it->update.failure;
}

bool iterate_linearise(Iterate *it) {
    Newton *newton = it->newton;
    if (!newton->secant || takes_differences(it)) {
        TRY(find_tangent(it));
        control_jacobian(newton->control, &it->tangent, newton->weight, &newton->jacobian);
    }
    factorise(&newton->jacobian, rank_cutoff(it), &newton->factors);
    it->factorised = true;
    return true;
}

void iterate_keep_tangent(Iterate *it) {
    it->difference = false;
    if (it->has_tangent && !it->factorised)
        iterate_linearise(it);
}

bool tangent_is_doubted(const Newton *newton) {
    return newton->material->traits.inexact_tangent && newton->tangent == TANGENT_CONSISTENT;
}

Tensor system_times(const System *system, const Tensor *x) {
    Tensor product = {{0}};
    for (int k = 0; k < system->rows; k++)
        product.v[k] = dot6(system->a[k], x->v);
    return product;
}

/* While the tangent converges slowly, improve it by Broyden's update; when it hardly converges at
 * all, replace it by differences. */
void iterate_judge_tangent(Iterate *it, const Tensor *move, const Tensor *old_residual) {
    Newton *newton = it->newton;
    const double ratio = it->size / norm(old_residual);
    newton->secant |= it->difference || (ratio > 0.02 && !iterate_converged(it));
    it->difference = ratio > 0.5;
    if (!newton->secant || !(dot(move, move) > 0))
        return;
    const Tensor expected = system_times(&newton->jacobian, move);
    for (int k = 0; k < newton->jacobian.rows; k++) {
        const double surprise = it->residual.v[k] - old_residual->v[k] - expected.v[k];
        for (int j = 0; j < 6; j++)
            newton->jacobian.a[k][j] += surprise * move->v[j] / dot(move, move);
    }
}
