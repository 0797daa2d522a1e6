/* The matrix is singular in the most ordinary cases: on an edge, at an apex, at a limit load.
 * The loop then takes the least-norm step, which keeps a symmetric problem symmetric. What the
 * matrix cannot reach it attacks along the elastic response, until the active surfaces change. */
#include "driver/newton.h"

#include <float.h>

enum {
    MAX_ITERATIONS = 25,
    MAX_FOREIGN_ITERATIONS = 50,
    MAX_ELASTIC_ITERATIONS = 20000,
    MAX_BACKTRACKS = 8,
    MAX_ESCAPES = 4,
    MAX_STRETCHES = 21,
    MAX_POLISHES = 4
};

/* Stiffnesses below these shares of the elastic one are the noise of a zero. */
#define EXACT_CUTOFF 1e-11
#define DIFFERENCED_CUTOFF 1e-7

typedef struct {
    Newton *newton;
    const State *from;
    const Goal *goal;
    State *to;
    double guess_size;
    double old_stress;

    Increment increment;
    Stiffness tangent;
    bool has_tangent;
    Tensor residual; /* weighted, by open condition */
    double size;
    bool converged; /* to the tolerance */
    bool polished;  /* to the aim */
    Update update;

    bool difference; /* take the next tangent from differences */
    int escapes;
} Iterate;

static void set_modulus(Newton *newton, double modulus) {
    const Control *control = newton->control;
    newton->modulus = modulus > 0 && isfinite(modulus) ? modulus : 1;
    newton->stiffest = larger(newton->stiffest, newton->modulus);
    newton->softening = newton->modulus / newton->stiffest;
    for (int i = 0; i < 6; i++)
        newton->weight[i] =
            1 / (control->stress_size[i] * newton->modulus + control->strain_size[i]);
}

static Update elastic_tangent(Newton *newton, const State *from, double duration,
                              Stiffness *stiffness) {
    Increment probe = newton->position;
    probe.duration = duration;
    newton->counters.law_calls += newton->material->law->elasticity ? 0 : 12;
    return material_elastic_stiffness(newton->material, from, &probe, stiffness);
}

Update newton_predict_elastic(Newton *newton, const State *from, const Goal *goal, Tensor *strain,
                              Tensor *stress) {
    const Control *control = newton->control;
    Stiffness d;
    const Update update = elastic_tangent(newton, from, goal->time - from->time, &d);
    if (update.failure)
        return update;
    set_modulus(newton, (fabs(d.m[XX][XX]) + fabs(d.m[YY][YY]) + fabs(d.m[ZZ][ZZ])) / 3);
    newton->secant = false;
    *strain = (Tensor){{0}};
    control_impose(control, goal, &from->strain, strain);
    *stress = apply(&d, strain);
    Tensor missing = {{0}}, amounts;
    for (int k = 0; k < control->open_count; k++) {
        const int i = control->open[k];
        const LinearForm *form = &control->form[i];
        missing.v[k] =
            newton->weight[i] * (goal->value[i] - form_value(form, from) -
                                 dot(&form->stress, stress) - dot(&form->strain, strain));
    }
    System jacobian;
    control_jacobian(control, &d, newton->weight, &jacobian);
    solve_least_norm(&jacobian, missing.v, EXACT_CUTOFF, amounts.v);
    const Tensor correction = control_strain(control, &amounts);
    *strain = plus(strain, 1, &correction);
    *stress = apply(&d, strain);
    return UPDATED;
}

static void measure(Iterate *it) {
    const Newton *newton = it->newton;
    const Control *control = newton->control;
    const State *to = it->to;
    const double tolerance = newton->solver.tolerance;
    const double aim = newton->solver.aim > 0 ? smaller(newton->solver.aim, tolerance) : tolerance;
    /* The stress cannot be more exact than the trial stress that it is returned from. */
    const double rounding = 16 * DBL_EPSILON * newton->modulus * it->guess_size;
    /* A stress near zero is met to a part of the largest so far; but to its own size where the
     * stiffness vanishes with it, or the strain would be arbitrary. */
    const double least = 1e-2 * newton->reached.stress * newton->softening;
    const double stress = larger(larger(it->old_stress, least), largest_component(&to->stress));
    double squares = 0, over_tolerance = 0, over_aim = 0;
    it->residual = (Tensor){{0}};
    for (int k = 0; k < control->open_count; k++) {
        const int i = control->open[k];
        double residual = dot(&control->form[i].stress, &to->stress) - it->goal->value[i];
        double size = control->stress_size[i] * stress;
        if (control->strain_size[i] > 0) {
            residual += dot(&control->form[i].strain, &to->strain);
            size += control->strain_size[i] * largest_component(&to->strain);
        }
        const double excess = fabs(residual) - control->stress_size[i] * rounding;
        over_tolerance = larger(over_tolerance, excess - tolerance * size);
        over_aim = larger(over_aim, excess - aim * size);
        it->residual.v[k] = newton->weight[i] * residual;
        squares += it->residual.v[k] * it->residual.v[k];
    }
    it->size = sqrt(squares);
    it->converged = over_tolerance == 0 && isfinite(squares);
    it->polished = over_aim == 0 && it->converged;
}

static bool evaluate(Iterate *it, const Tensor *strain, bool with_tangent) {
    Newton *newton = it->newton;
    const Material *material = newton->material;
    it->increment.strain = *strain;
    it->has_tangent = with_tangent && newton->solver.tangent == TANGENT_CONSISTENT &&
                      !material->traits.no_tangent;
    newton->counters.law_calls++;
    it->update = material_update(material, it->from, &it->increment, it->to,
                                 it->has_tangent ? &it->tangent : NULL);
    if (it->update.failure)
        return false;
    measure(it);
    return true;
}

static bool takes_differences(const Iterate *it) {
    return it->difference || it->newton->solver.tangent == TANGENT_NUMERICAL ||
           it->newton->material->traits.no_tangent;
}

static double rank_cutoff(const Iterate *it) {
    return takes_differences(it) || it->newton->secant ? DIFFERENCED_CUTOFF : EXACT_CUTOFF;
}

static bool linearise(Iterate *it) {
    Newton *newton = it->newton;
    if (newton->solver.tangent == TANGENT_ELASTIC) {
        it->update = elastic_tangent(newton, it->from, it->increment.duration, &it->tangent);
    } else if (takes_differences(it)) {
        newton->counters.law_calls += 6;
        it->update = material_numerical_tangent(newton->material, it->from, &it->increment, it->to,
                                                &it->tangent);
    } else if (newton->secant) {
        return true;
    } else if (!it->has_tangent) {
        const Tensor strain = it->increment.strain;
        evaluate(it, &strain, true);
    }
    TRY(!it->update.failure);
    control_jacobian(newton->control, &it->tangent, newton->weight, &newton->jacobian);
    return true;
}

static Tensor times(const System *jacobian, const Tensor *amounts) {
    Tensor product = {{0}};
    for (int k = 0; k < jacobian->rows; k++)
        product.v[k] = dot6(jacobian->a[k], amounts->v);
    return product;
}

/* The longest move worth trying: no law is meant for more. */
static double reach(const Iterate *it) {
    return 10 * (1 + it->guess_size);
}

/* Moves by `amounts`, or less, until the residual falls; leaves in them the move made. */
static bool search_line(Iterate *it, Tensor *amounts) {
    const Tensor start = it->increment.strain,
                 direction = control_strain(it->newton->control, amounts);
    const double before = it->size;
    const bool monotone = it->newton->solver.tangent != TANGENT_ELASTIC;
    double length = smaller(1, reach(it) / norm(&direction));
    for (int i = 0; i <= MAX_BACKTRACKS; i++) {
        const Tensor strain = plus(&start, -length, &direction);
        const bool evaluated = evaluate(it, &strain, true);
        if (evaluated &&
            (it->converged || it->size < before * (monotone ? 1 - 1e-4 * length : 2))) {
            *amounts = scaled(-length, amounts);
            return true;
        }
        length *= evaluated ? clamp(before / (before + it->size), 0.05, 0.5) : 0.25;
    }
    const Update last = it->update;
    if (evaluate(it, &start, true))
        it->update = last;
    return false;
}

/* Stretches the elastic response to `remainder` until the residual answers to it. */
static bool escape(Iterate *it, const Tensor *remainder) {
    Newton *newton = it->newton;
    Stiffness d;
    System jacobian;
    Tensor amounts;
    TRY(it->escapes++ < MAX_ESCAPES &&
        !elastic_tangent(newton, it->from, it->increment.duration, &d).failure);
    control_jacobian(newton->control, &d, newton->weight, &jacobian);
    solve_least_norm(&jacobian, remainder->v, EXACT_CUTOFF, amounts.v);
    const Tensor start = it->increment.strain,
                 direction = control_strain(newton->control, &amounts);
    const double before = dot(remainder, &it->residual);
    double length = 1;
    for (int i = 0; i < MAX_STRETCHES && length * norm(&direction) <= reach(it); i++) {
        const Tensor strain = plus(&start, -length, &direction);
        if (!evaluate(it, &strain, true))
            break;
        const double after = dot(remainder, &it->residual);
        if (after < 0.9 * before || after > 2 * before)
            return after < before;
        length *= 4;
    }
    it->update = UPDATED;
    return false;
}

static bool is_doubted(const Newton *newton) {
    return newton->material->traits.inexact_tangent && newton->solver.tangent == TANGENT_CONSISTENT;
}

/* A foreign tangent may be anything. While it converges slowly, improve it by Broyden's update;
 * when it hardly converges at all, replace it by differences. */
static void judge_tangent(Iterate *it, const Tensor *move, const Tensor *old_residual) {
    Newton *newton = it->newton;
    const double ratio = it->size / norm(old_residual);
    newton->secant |= it->difference || (ratio > 0.02 && !it->converged);
    it->difference = ratio > 0.5;
    if (!newton->secant || !(dot(move, move) > 0))
        return;
    const Tensor expected = times(&newton->jacobian, move);
    for (int k = 0; k < newton->jacobian.rows; k++) {
        const double surprise = it->residual.v[k] - old_residual->v[k] - expected.v[k];
        for (int j = 0; j < 6; j++)
            newton->jacobian.a[k][j] += surprise * move->v[j] / dot(move, move);
    }
}

static bool improve(Iterate *it) {
    Newton *newton = it->newton;
    const bool doubted = is_doubted(newton);
    const double cutoff = rank_cutoff(it);
    TRY(linearise(it));
    const Tensor residual = it->residual;
    Tensor amounts, remainder = {{0}};
    if (solve_least_norm(&newton->jacobian, residual.v, cutoff, amounts.v) <
        newton->jacobian.rows) {
        const Tensor reached = times(&newton->jacobian, &amounts);
        remainder = plus(&residual, -1, &reached);
    }
    const bool in_range = norm(&remainder) < 0.9 * it->size;
    if (in_range && search_line(it, &amounts)) {
        if (doubted)
            judge_tangent(it, &amounts, &residual);
        /* The elastic tangent creeps where the true one is singular. */
        const bool creeps =
            newton->solver.tangent == TANGENT_ELASTIC && it->size > (1 - 1e-4) * norm(&residual);
        return it->converged || !creeps || escape(it, &residual);
    }
    if (doubted && !it->difference && !it->update.failure) {
        it->difference = true;
        return true;
    }
    return !it->update.failure && escape(it, in_range ? &residual : &remainder);
}

/* Gets the last digits of an exact law; one that integrates loosely soon shows that it has none. */
static bool polish(Iterate *it) {
    Newton *newton = it->newton;
    for (int i = 0; i < MAX_POLISHES && !it->polished; i++) {
        const Tensor start = it->increment.strain, residual = it->residual;
        Tensor amounts;
        it->difference = false;
        if (!linearise(it))
            return evaluate(it, &start, false) && it->converged;
        solve_least_norm(&newton->jacobian, residual.v, rank_cutoff(it), amounts.v);
        amounts = scaled(-1, &amounts);
        const Tensor move = control_strain(newton->control, &amounts),
                     strain = plus(&start, 1, &move);
        newton->counters.iterations++;
        if (!evaluate(it, &strain, true) || !it->converged || it->size > norm(&residual))
            return evaluate(it, &start, false) && it->converged;
        if (it->size > 0.5 * norm(&residual))
            break;
        if (is_doubted(newton))
            judge_tangent(it, &amounts, &residual);
    }
    return true;
}

static int iteration_limit(const Newton *newton) {
    if (newton->solver.tangent == TANGENT_ELASTIC)
        return MAX_ELASTIC_ITERATIONS;
    return newton->material->traits.inexact_tangent ? MAX_FOREIGN_ITERATIONS : MAX_ITERATIONS;
}

static NewtonResult iterate(Iterate *it) {
    Newton *newton = it->newton;
    const Material *material = newton->material;
    if (material->law->elasticity) {
        const Elasticity moduli = material->law->elasticity(material, it->from);
        if (lame(moduli) + 2 * moduli.G != newton->modulus) {
            set_modulus(newton, lame(moduli) + 2 * moduli.G);
            measure(it);
        }
    }
    for (int left = iteration_limit(newton); !it->converged; left--) {
        newton->counters.iterations++;
        if (left == 0 || !improve(it)) {
            newton->secant = false;
            return (NewtonResult){it->update.failure ? NEWTON_LAW_FAILED : NEWTON_STALLED,
                                  it->update};
        }
    }
    return (NewtonResult){polish(it) ? NEWTON_CONVERGED : NEWTON_STALLED, UPDATED};
}

NewtonResult newton_solve(Newton *newton, const State *from, const Goal *goal, const Tensor *guess,
                          State *to) {
    Tensor strain = *guess;
    control_impose(newton->control, goal, &from->strain, &strain);
    Iterate it;
    it.newton = newton;
    it.from = from;
    it.goal = goal;
    it.to = to;
    it.guess_size = largest_component(&strain);
    it.old_stress = largest_component(&from->stress);
    it.increment = newton->position;
    it.increment.duration = goal->time - from->time;
    it.difference = false;
    it.escapes = 0;
    if (!evaluate(&it, &strain, newton->correction == CORRECTION_LARGE))
        return (NewtonResult){NEWTON_LAW_FAILED, it.update};
    newton->correction = it.converged ? CORRECTION_SLIGHT : CORRECTION_LARGE;
    if (!it.polished)
        return iterate(&it);
    newton->correction = CORRECTION_NONE;
    return (NewtonResult){NEWTON_CONVERGED, UPDATED};
}
