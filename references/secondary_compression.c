/* Cam-Clay that creeps under a held stress. With g = 1 - eta^2 / M^2, and OCR = pc / p_eq at the
 * start, e falls by mu ln(1 + g OCR^(-(lambda - kappa) / mu) t / tau). */
#include "common.h"

enum { PC = Q_VARIABLE };

static bool accept(const ReferenceCase *problem, Error *error) {
    TRY(require_law(problem, "cam-clay", error));
    if (strcmp(case_parameter(problem, "void_ratio")->word, "updated") != 0)
        return FAIL(error, "it needs void_ratio = updated");
    return case_value(problem, "mu") > 0 || FAIL(error, "it needs mu > 0");
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    return memory->start[Q_MISES] < case_value(problem, "M") * memory->start[Q_P] ||
           FAIL(error, "it needs a stress ratio below M");
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    const double *start = memory->start, p = start[Q_P], mu = case_value(problem, "mu"),
                 x = start[Q_MISES] / (case_value(problem, "M") * p),
                 hardening = case_value(problem, "lambda") - case_value(problem, "kappa");
    for (int i = Q_SIG_XX; i <= Q_SIG_YZ; i++)
        if (fabs(row[i] - start[i]) > 1e-8 * p)
            return FAIL(
                error,
                "it needs the stage to hold every stress, as `stage isotropic` with `p += 0` does");
    const double fall = mu * log1p((1 - x * x) * pow(p * (1 + x * x) / start[PC], hardening / mu) *
                                   row[Q_ELAPSED] / case_value(problem, "tau"));
    expect(solution, row, Q_EPS_V, start[Q_EPS_V] - log1p(-fall / (1 + start[Q_E])));
    solution->overlay[Q_E] = start[Q_E] - fall;
    solution->finding[solution->count++] =
        (Finding){"pc", KIND_STRESS, row[PC], start[PC] * exp(fall / hardening)};
    return true;
}

const Reference REFERENCE_SECONDARY_COMPRESSION = {
    "secondary-compression", 1e-3, false, accept, begin, solve};
