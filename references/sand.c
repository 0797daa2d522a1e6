/* The closed forms of the sands: the state that long shearing ends in, and Bauer's compression. */
#include "common.h"

static bool is_hypoplastic(const ReferenceCase *problem) {
    return strcmp(problem->law, "hypoplastic") == 0;
}

static double bauer(const ReferenceCase *problem, const char *at_zero, double p) {
    return case_value(problem, at_zero) *
           exp(-pow(3 * p / case_value(problem, "hs"), case_value(problem, "n")));
}

static bool accept_critical(const ReferenceCase *problem, Error *error) {
    const bool triaxial =
        problem->kind >= STAGE_TRIAXIAL_DRAINED && problem->kind <= STAGE_TRIAXIAL_CONSTANT_P;
    if (!is_hypoplastic(problem) && strcmp(problem->law, "sanisand") != 0)
        return FAIL(error, "it solves hypoplastic and sanisand, and the material is %s",
                    problem->law);
    return triaxial || (is_hypoplastic(problem) && is_simple_shear(problem->kind)) ||
           FAIL(error, "it solves a triaxial stage, or simple shear of hypoplastic");
}

static bool begin_anywhere(const ReferenceCase *problem, const ReferenceMemory *memory,
                           Error *error) {
    (void)problem, (void)memory, (void)error;
    return true;
}

/* A void ratio is judged as the volume strain that it stands for. */
static void expect_void_ratio(Solution *solution, const double *row, double e) {
    solution->finding[solution->count++] =
        (Finding){"ln(1 + e)", KIND_STRAIN, log1p(row[Q_E]), log1p(e)};
    solution->overlay[Q_E] = e;
    solution->overlay[Q_P] = row[Q_P];
}

static bool solve_critical(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                           Solution *solution, Error *error) {
    (void)memory, (void)error;
    const double p = row[Q_P], s = sin(case_value(problem, "phi_c") * M_PI / 180),
                 side = row[Q_Q] < 0 ? -1 : 1;
    if (!is_hypoplastic(problem)) {
        expect(solution, row, Q_Q,
               p * case_value(problem, "Mc") * (side < 0 ? -case_value(problem, "c") : 1));
        expect_void_ratio(solution, row,
                          case_value(problem, "e0") -
                              case_value(problem, "lambda_c") *
                                  pow(p / case_value(problem, "p_atm"), case_value(problem, "xi")));
        return true;
    }
    if (is_simple_shear(problem->kind))
        expect(solution, row, Q_MISES, sqrt(3) * p * 2 * s / sqrt(3 + s * s));
    else
        expect(solution, row, Q_Q, side * p * 6 * s / (3 - side * s));
    expect_void_ratio(solution, row, bauer(problem, "ec0", p));
    return true;
}

static bool accept_bauer(const ReferenceCase *problem, Error *error) {
    return require_law(problem, "hypoplastic", error) &&
           (problem->kind == STAGE_ISOTROPIC || FAIL(error, "it solves a `stage isotropic`"));
}

static bool begin_bauer(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    const double *row = memory->start, loosest = bauer(problem, "ei0", row[Q_P]);
    if (case_parameter(problem, "R")->given && row[Q_VARIABLE + 1] < 1 - 1e-9)
        return FAIL(error, "it needs `intergranular = isotropic`");
    return (fabs(row[Q_E] - loosest) <= 1e-6 && same_stress(row, row[Q_MISES], 0)) ||
           FAIL(error, "it needs an isotropic stress and the loosest state, e = %.9g", loosest);
}

static bool solve_bauer(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                        Solution *solution, Error *error) {
    expect_void_ratio(solution, row, bauer(problem, "ei0", row[Q_P]));
    return row[Q_P] >= memory->start[Q_P] ||
           FAIL(error, "it solves loading, and this stage unloads");
}

const Reference REFERENCE_CRITICAL_STATE = {"critical-state", 1e-3,           true,
                                            accept_critical,  begin_anywhere, solve_critical};
const Reference REFERENCE_BAUER = {"bauer", 1e-4, false, accept_bauer, begin_bauer, solve_bauer};
