/* The matrix is singular in the most ordinary cases: on an edge, at an apex, at a limit load.
 * The loop then takes the least-norm step, which keeps a symmetric problem symmetric. What the
 * matrix cannot reach it attacks along the elastic response, until the active surfaces change. */
#include "driver/iterate.h"

enum {
    MAX_ITERATIONS = 25, /* twice as many with a tangent in doubt */
    MAX_ELASTIC_ITERATIONS = 20000,
    MAX_BACKTRACKS = 8,
    MAX_ESCAPES = 4,
    MAX_STRETCHES = 21,
    MAX_POLISHES = 4
};

void newton_begin(Newton *newton, const Material *material, const Solver *solver) {
    const double precision = material_precision(material),
                 asked =
                     solver->hasty ? larger(solver->tolerance, HASTY_TOLERANCE) : solver->tolerance;
    *newton = (Newton){.material = material,
                       .tangent = solver->tangent,
                       .hasty = solver->hasty,
                       .tolerance = asked > 0 ? asked : precision,
                       .modulus = 1,
                       .unit = LEAST_STRAIN};
    /* The residual of a step must stay well below the error allowed to it. */
    if (solver->accuracy > 0)
        newton->tolerance = smaller(newton->tolerance, 1e-3 * solver->accuracy);
    /* A held stress should read the same in all twelve digits of a table, or ten for a rough law.
     */
    newton->aim =
        smaller(newton->tolerance, asked > 0 ? INFINITY : smaller(0.1 * precision, 1e-10));
}

/* The longest move worth trying: no law is meant for more. One in rate form pays for its length. */
static double reach(const Iterate *it) {
    return it->newton->material->traits.rate_form ? 1e-3 + 2 * it->guess_size
                                                  : 10 * (1 + it->guess_size);
}

/* One more move should do, as Newton's method doubles the digits. */
static bool is_near_miss(const Iterate *it) {
    return it->excess * it->excess <= it->newton->aim;
}

/* Moves by `amounts`, or less, until the residual falls; leaves in them the move made. */
static bool search_line(Iterate *it, Tensor *amounts) {
    const Tensor start = it->increment.strain,
                 direction = control_strain(it->newton->control, amounts);
    const double before = it->size;
    const bool monotone = it->newton->tangent != TANGENT_ELASTIC;
    const bool last_move = is_near_miss(it) && !tangent_is_doubted(it->newton);
    double length = smaller(1, reach(it) / norm(&direction));
    for (int i = 0; i <= MAX_BACKTRACKS; i++) {
        const Tensor strain = plus(&start, -length, &direction);
        const bool evaluated = iterate_evaluate(it, &strain, !last_move || i > 0);
        if (evaluated &&
            (iterate_converged(it) || it->size < before * (monotone ? 1 - 1e-4 * length : 2))) {
            *amounts = scaled(-length, amounts);
            return true;
        }
        length *= evaluated ? clamp(before / (before + it->size), 0.05, 0.5) : 0.25;
    }
    const Update last = it->update;
    if (iterate_evaluate(it, &start, true))
        it->update = last;
    return false;
}

/* Moves ever further against `amounts`, until the residual answers along `remainder`. */
static bool stretch(Iterate *it, const Tensor *start, const Tensor *amounts,
                    const Tensor *remainder, double before) {
    const Tensor direction = control_strain(it->newton->control, amounts);
    double length = 1;
    for (int i = 0; i < MAX_STRETCHES && length * norm(&direction) <= reach(it); i++) {
        const Tensor strain = plus(start, -length, &direction);
        TRY(iterate_evaluate(it, &strain, true));
        const double after = dot(remainder, &it->residual);
        if (after < 0.9 * before || after > 2 * before)
            return after < before;
        length *= 4;
    }
    return false;
}

/* Follows the elastic response to `remainder`: first that part of it which disturbs no other
 * condition, then all of it. */
static bool escape(Iterate *it, const Tensor *remainder) {
    Newton *newton = it->newton;
    Stiffness d;
    System jacobian;
    Tensor amounts;
    TRY(it->escapes++ < MAX_ESCAPES &&
        !elastic_tangent(newton, it->from, it->increment.duration, &d).failure);
    control_jacobian(newton->control, &d, newton->weight, &jacobian);
    solve_least_norm(&jacobian, remainder->v, EXACT_CUTOFF, amounts.v);
    const Tensor start = it->increment.strain, open = factors_null_part(&newton->factors, &amounts);
    const double before = dot(remainder, &it->residual), share = norm(&open) / norm(&amounts);
    const bool escaped =
        (share > 1e-3 && share < 0.999 && stretch(it, &start, &open, remainder, before)) ||
        stretch(it, &start, &amounts, remainder, before);
    it->update = UPDATED;
    return escaped;
}

static bool improve(Iterate *it) {
    Newton *newton = it->newton;
    const bool doubted = tangent_is_doubted(newton);
    TRY(iterate_linearise(it));
    const Tensor residual = it->residual;
    Tensor amounts = factors_solve(&newton->factors, &residual), remainder = {{0}};
    if (newton->factors.rank < newton->factors.rows) {
        const Tensor reached = system_times(&newton->jacobian, &amounts);
        remainder = plus(&residual, -1, &reached);
    }
    const bool in_range = norm(&remainder) < 0.9 * it->size;
    if (in_range && search_line(it, &amounts)) {
        if (doubted)
            iterate_judge_tangent(it, &amounts, &residual);
        /* The elastic tangent creeps where the true one is singular. */
        const bool creeps =
            newton->tangent == TANGENT_ELASTIC && it->size > (1 - 1e-4) * norm(&residual);
        return iterate_converged(it) || !creeps || escape(it, &residual);
    }
    if (doubted && !it->difference && !it->update.failure) {
        it->difference = true;
        return true;
    }
    return !it->update.failure && escape(it, in_range ? &residual : &remainder);
}

/* One full step with the factors at hand. If it does not help, it is taken back. */
static bool correct(Iterate *it) {
    Newton *newton = it->newton;
    const Tensor start = it->increment.strain, residual = it->residual;
    Tensor amounts = factors_solve(&newton->factors, &residual);
    amounts = scaled(-1, &amounts);
    const Tensor move = control_strain(newton->control, &amounts), strain = plus(&start, 1, &move);
    const double excess = it->excess;
    newton->counters.iterations++;
    if (!iterate_evaluate(it, &strain, !it->factorised) || !(it->excess < excess)) {
        iterate_evaluate(it, &start, true);
        return false;
    }
    if (tangent_is_doubted(newton) && iterate_converged(it))
        iterate_judge_tangent(it, &amounts, &residual);
    it->difference = false;
    return it->excess < 0.5 * excess;
}

/* Gets the last digits. A rough law soon shows that it has none, and is then asked for fewer. */
static void polish(Iterate *it) {
    Newton *newton = it->newton;
    for (int i = 0; i < MAX_POLISHES && it->excess > newton->aim; i++) {
        it->difference = false;
        if (((it->has_tangent || !it->factorised) && !iterate_linearise(it)) || !correct(it))
            break;
    }
    if (newton->material->traits.rough && it->excess > newton->aim)
        newton->aim = smaller(2 * newton->aim, newton->tolerance);
}

static int iteration_limit(const Newton *newton) {
    if (newton->tangent == TANGENT_ELASTIC)
        return MAX_ELASTIC_ITERATIONS;
    return tangent_is_doubted(newton) ? 2 * MAX_ITERATIONS : MAX_ITERATIONS;
}

static bool converge(Iterate *it) {
    Newton *newton = it->newton;
    it->escapes = 0;
    for (int left = iteration_limit(newton); !iterate_converged(it); left--) {
        newton->counters.iterations++;
        TRY(left > 0 && improve(it));
        if (!iterate_converged(it) && is_near_miss(it) && !it->has_tangent)
            correct(it);
    }
    polish(it);
    it->update = UPDATED;
    iterate_keep_tangent(it);
    newton->residual = it->residual;
    return iterate_converged(it);
}

static Tensor open_part(const Newton *newton, const Tensor *increment) {
    if (newton->factors.rank == newton->factors.rows)
        return (Tensor){{0}};
    const Tensor amounts = control_amounts(newton->control, increment),
                 open = factors_null_part(&newton->factors, &amounts);
    return control_strain(newton->control, &open);
}

Tensor newton_remainder(const Newton *newton) {
    const Tensor amounts = factors_solve(&newton->factors, &newton->residual),
                 excess = control_strain(newton->control, &amounts);
    return scaled(-1, &excess);
}

/* The plastic strain of the step, or all its strain if the law does not tell. */
static Tensor flow_of(const Iterate *it) {
    return it->newton->material->traits.no_plastic_strain
               ? it->increment.strain
               : plus(&it->to->plastic_strain, -1, &it->from->plastic_strain);
}

/* Solves again without the flow that the conditions leave open, and keeps the lesser result. */
static bool shorten(Iterate *it) {
    const Tensor found = it->increment.strain, flow = flow_of(it),
                 open = open_part(it->newton, &flow), least = plus(&found, -1, &open);
    if (norm(&open) <= 1e3 * rank_cutoff(it) * norm(&found))
        return true;
    const bool solved = iterate_evaluate(it, &least, true) && converge(it);
    const Tensor new_flow = flow_of(it);
    if (solved && norm(&new_flow) <= norm(&flow))
        return true;
    return iterate_evaluate(it, &found, true) && converge(it);
}

/* Where there is no solution, a residual can still fade as the strain runs away. The increment
 * then dwarfs its load, and the conditions do not pin it down. */
static bool runs_away(const Iterate *it) {
    const Newton *newton = it->newton;
    const double size = norm(&it->increment.strain);
    if (size <
        100 * larger(newton_load(newton, it->from, it->goal), newton->tolerance * newton->unit))
        return false;
    const Tensor open = open_part(newton, &it->increment.strain),
                 remainder = newton_remainder(newton);
    return norm(&open) > 0.9 * size || norm(&remainder) > 0.1 * size;
}

static NewtonResult iterate(Iterate *it) {
    Newton *newton = it->newton;
    iterate_reweigh(it);
    /* A near miss needs no new tangent. */
    newton->corrected = !is_near_miss(it);
    if (it->excess > newton->aim && !newton->corrected && !it->has_tangent &&
        newton->tangent == TANGENT_CONSISTENT && !newton->material->traits.no_tangent)
        correct(it);
    if (converge(it) && (newton->factors.rank == newton->factors.rows || shorten(it)) &&
        !runs_away(it)) {
        newton->slack = it->excess / newton->aim;
        return (NewtonResult){NEWTON_CONVERGED, UPDATED};
    }
    newton->secant = false;
    return (NewtonResult){it->update.failure ? NEWTON_LAW_FAILED : NEWTON_STALLED, it->update};
}

NewtonResult newton_solve(Newton *newton, const State *from, const Goal *goal, const Tensor *guess,
                          State *to) {
    const bool examine = newton->examine && !newton->material->traits.no_plastic_strain;
    newton->examine = false;
    Tensor strain = *guess;
    /* Such a law does not feel rounding off the axis, so prediction would let it grow unchecked. */
    if (newton->material->traits.rate_form && off_axis(&from->stress) == 0 &&
        off_axis(&strain) < 1e-6 * norm(&strain))
        make_axisymmetric(&strain);

    control_impose(newton->control, goal, &from->strain, &strain);
    Iterate it;
    it.newton = newton;
    it.from = from;
    it.goal = goal;
    it.to = to;
    it.wanted = (Tensor){{0}};
    for (int k = 0; k < newton->control->open_count; k++)
        it.wanted.v[k] = goal->value[newton->control->open[k]];
    it.guess_size = largest_component(&strain);
    it.least_stress = stress_to_meet(newton, from);
    newton->unit = it.least_stress / newton->modulus;
    it.increment = increment_to(newton->control, from, goal);
    it.increment.hasty = newton->hasty;
    it.factorised = it.difference = false;
    if (!iterate_evaluate(&it, &strain, newton->corrected || examine))
        return (NewtonResult){NEWTON_LAW_FAILED, it.update};
    if (it.excess > newton->aim || examine)
        return iterate(&it);
    newton->corrected = false;
    newton->residual = it.residual;
    newton->slack = it.excess / newton->aim;
    return (NewtonResult){NEWTON_CONVERGED, UPDATED};
}
