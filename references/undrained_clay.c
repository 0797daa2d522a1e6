/* A critical-state clay at constant volume: p is constant while it is elastic; after that
 * pc = pc0 (p0 / p)^(kappa / (lambda - kappa)), and the stress is on the surface. */
#include "common.h"

enum { PC = Q_VARIABLE };

static bool is_casm(const ReferenceCase *problem) {
    return strcmp(problem->law, "casm") == 0;
}

static bool accept(const ReferenceCase *problem, Error *error) {
    if (!is_casm(problem) && strcmp(problem->law, "cam-clay") != 0)
        return FAIL(error, "it solves cam-clay and casm, and the material is %s", problem->law);
    TRY(is_casm(problem) || require_zero(problem, "mu", error));
    return is_undrained(problem->kind) || FAIL(error, "it solves an undrained stage");
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    (void)problem, (void)memory, (void)error;
    return true;
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    (void)error;
    const double kappa = case_value(problem, "kappa"), M = case_value(problem, "M");
    const double r = case_value(problem, "r"), n = case_value(problem, "n");
    const double p0 = memory->start[Q_P], p = row[Q_P], x = row[Q_MISES] / (M * p);
    const double pc =
        memory->start[PC] * pow(p0 / p, kappa / (case_value(problem, "lambda") - kappa));
    const double through_stress = p * (is_casm(problem) ? pow(r, pow(x, n)) : 1 + x * x);
    solution->finding[solution->count++] = (Finding){"pc", KIND_STRESS, row[PC], pc};
    if (pc - through_stress > fabs(p - p0)) {
        expect(solution, row, Q_P, p0);
    } else {
        solution->finding[solution->count++] =
            (Finding){"pc through the stress", KIND_STRESS, through_stress, pc};
        const double x_surface =
            is_casm(problem) ? pow(log(pc / p) / log(r), 1 / n) : sqrt(pc / p - 1);
        solution->overlay[Q_P] = p;
        if (problem->kind == STAGE_TRIAXIAL_UNDRAINED)
            solution->overlay[Q_Q] = copysign(M * p * x_surface, row[Q_Q]);
    }
    /* The next row starts from this one, so that unloading after yield is covered too. */
    memory->start[Q_P] = p;
    memory->start[PC] = pc;
    return true;
}

const Reference REFERENCE_UNDRAINED_CLAY = {"undrained-clay", 1e-6, false, accept, begin, solve};
