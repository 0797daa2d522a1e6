/* The one-dimensional bar with linear isotropic and kinematic hardening. */
#include "common.h"

static bool accept(const ReferenceCase *problem, Error *error) {
    static const char *const NONLINEAR[] = {"Q", "C1", "C2", "C3", "C4", "Q2", "sigma_v"};
    TRY(require_law(problem, "von-mises", error));
    if (case_parameter(problem, "curve")->given)
        return FAIL(error, "it needs sigma_y, not a curve");
    for (int i = 0; i < COUNT(NONLINEAR); i++)
        TRY(require_zero(problem, NONLINEAR[i], error));
    return require_stage(problem,
                         problem->kind == STAGE_UNIAXIAL || problem->kind == STAGE_TRIAXIAL_DRAINED,
                         "uniaxial", error);
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    const double *row = memory->start;
    const double sideways = fabs(row[Q_EPSP_XX] - row[Q_EPSP_YY]) + fabs(row[Q_EPSP_XY]) +
                            fabs(row[Q_EPSP_XZ]) + fabs(row[Q_EPSP_YZ]);
    const double off_axis = fabs(row[Q_SIG_XX] - row[Q_SIG_YY]) + fabs(row[Q_SIG_XY]) +
                            fabs(row[Q_SIG_XZ]) + fabs(row[Q_SIG_YZ]);
    if (sideways > 1e-9 * row[Q_EPSP_EQ] || off_axis > 1e-9 * case_value(problem, "sigma_y"))
        return FAIL(error, "it needs all earlier loading to be along the axis too");
    return true;
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    (void)error;
    Specimen *bar = &memory->specimen;
    const Young young = case_young(problem);
    const double H_iso = case_value(problem, "H_iso"), H_kin = case_value(problem, "H_kin");
    const bool by_strain = problem->drive == DRIVE_AXIAL_STRAIN;
    const double trial =
        by_strain ? bar->stress[ZZ] + young.E * (row[Q_EPS_A] - bar->strain[ZZ]) : row[Q_SIG_A];
    const double relative = trial - bar->stress[XX] - H_kin * bar->plastic[ZZ];
    const double f = fabs(relative) - case_value(problem, "sigma_y") - H_iso * bar->epsp_eq;
    const double modulus = H_iso + H_kin + (by_strain ? young.E : 0);
    const double flow = f > 0 && modulus > 0 ? copysign(f / modulus, relative) : 0;
    const double stress = by_strain ? trial - young.E * flow : trial;
    specimen_load(bar, young, stress - bar->stress[ZZ],
                  (const double[]){-flow / 2, -flow / 2, flow});
    expect_specimen(solution, row, bar);
    return true;
}

const Reference REFERENCE_BAR = {"bar", 1e-9, false, accept, begin, solve};
