/* A viscous bar without hardening, held at constant stress or at constant length. With f the stress
 * above sigma_y, it creeps at the rate (f / sigma_v)^n, and relaxes as
 * f = (f0^(1 - n) + (n - 1) E t / sigma_v^n)^(1 / (1 - n)). */
#include "common.h"

static bool accept(const ReferenceCase *problem, Drive held, Error *error) {
    static const char *const HARDENING[] = {"H_iso", "H_kin", "Q", "Q2", "C1", "C2", "C3", "C4"};
    TRY(require_law(problem, "von-mises", error));
    for (int i = 0; i < COUNT(HARDENING); i++)
        TRY(require_zero(problem, HARDENING[i], error));
    if (!case_parameter(problem, "sigma_v")->given || case_parameter(problem, "curve")->given)
        return FAIL(error, "it needs sigma_v, n_v and sigma_y");
    return ((problem->kind == STAGE_UNIAXIAL || problem->kind == STAGE_TRIAXIAL_DRAINED) &&
            problem->drive == held) ||
           FAIL(error, "it solves a uniaxial or drained triaxial stage that holds the axial %s",
                held == DRIVE_AXIAL_STRESS ? "stress" : "strain");
}

static bool accept_creep(const ReferenceCase *problem, Error *error) {
    return accept(problem, DRIVE_AXIAL_STRESS, error);
}

static bool accept_relaxation(const ReferenceCase *problem, Error *error) {
    return accept(problem, DRIVE_AXIAL_STRAIN, error);
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    (void)problem;
    const double *row = memory->start;
    return require_no_shear(row, error) && (same_stress(row, row[Q_SIG_XX], row[Q_SIG_YY]) ||
                                            FAIL(error, "it needs equal lateral stresses"));
}

static double relaxed(double f0, double sigma_v, double n, double E_t) {
    const double x = E_t / f0 * pow(f0 / sigma_v, n), base = (n - 1) * x;
    if (n == 1)
        return f0 * exp(-x);
    return base > -1 ? f0 * exp(log1p(base) / (1 - n)) : 0;
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    const Young young = case_young(problem);
    const double *start = memory->start, time = row[Q_ELAPSED],
                 sigma_v = case_value(problem, "sigma_v"), n = case_value(problem, "n_v"),
                 f0 = fmax(0, fabs(start[Q_Q]) - case_value(problem, "sigma_y"));
    const bool creeps = problem->drive == DRIVE_AXIAL_STRESS;
    const Quantity held = creeps ? Q_SIG_A : Q_EPS_A;
    if (fabs(row[held] - start[held]) >
        1e-9 * fabs(start[held]) + 1e-11 * f0 / (creeps ? 1 : young.E))
        return FAIL(error, "it needs the stage to hold its load, with `+= 0`");
    const double lost = creeps || f0 == 0 ? 0 : f0 - relaxed(f0, sigma_v, n, young.E * time),
                 flow = copysign(creeps ? time * pow(f0 / sigma_v, n) : lost / young.E, start[Q_Q]);
    Specimen bar = memory->specimen;
    specimen_load(&bar, young, -copysign(lost, start[Q_Q]),
                  (const double[]){-flow / 2, -flow / 2, flow});
    expect_specimen(solution, row, &bar);
    return true;
}

const Reference REFERENCE_CREEP = {"creep", 1e-9, false, accept_creep, begin, solve};
const Reference REFERENCE_RELAXATION = {"relaxation", 1e-3, false, accept_relaxation, begin, solve};
