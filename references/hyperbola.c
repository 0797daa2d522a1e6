/* Drained triaxial compression of Hardening Soil without its cap or dilatancy: first loading
 * follows eps_a = q / (Ei (1 - q / qa)) up to Mohr-Coulomb's q, and unloading has the slope Eur. */
#include "common.h"

enum { PC = Q_VARIABLE, GAMMA_P };

static bool accept(const ReferenceCase *problem, Error *error) {
    return require_law(problem, "hardening-soil", error) && require_zero(problem, "psi", error) &&
           require_zero(problem, "G0_ref", error) &&
           require_stage(problem, problem->kind == STAGE_TRIAXIAL_DRAINED, "triaxial drained",
                         error);
}

static double stress_level(const ReferenceCase *problem, double cell) {
    const double attraction =
        case_value(problem, "c") / tan(case_value(problem, "phi") * M_PI / 180);
    return (cell + attraction) / (case_value(problem, "p_ref") + attraction);
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    const double *row = memory->start;
    if (stress_level(problem, row[Q_SIG_R]) < 1e-3)
        return FAIL(
            error, "it needs a cell pressure above the floor of the moduli, a thousandth of p_ref");
    return require_no_shear(row, error) && (same_stress(row, row[Q_SIG_XX], row[Q_SIG_YY]) ||
                                            FAIL(error, "it needs equal lateral stresses"));
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    if (fabs(row[PC] - memory->start[PC]) > 1e-9 * row[PC])
        return FAIL(error, "the stress has reached the cap; move it away with a large pc or OCR");
    Specimen *s = &memory->specimen;
    const double cell = s->stress[XX], Rf = case_value(problem, "Rf"),
                 N = flow_factor(case_value(problem, "phi"));
    const double factor = pow(stress_level(problem, cell), case_value(problem, "m"));
    const double Ei = 2 * factor * case_value(problem, "E50_ref") / (2 - Rf),
                 Eur = factor * case_value(problem, "Eur_ref");
    const double qf = (N - 1) * cell + 2 * case_value(problem, "c") * sqrt(N), qa = qf / Rf;

    const double old_q = s->stress[ZZ] - cell;
    const double old_plastic =
        memory->start[GAMMA_P] / 2 + s->plastic[ZZ] + memory->start[Q_EPSP_ZZ];
    double q = row[Q_Q], plastic = fmax(old_plastic, q / (Ei * (1 - q / qa)) - q / Eur);
    if (problem->drive == DRIVE_AXIAL_STRAIN) {
        const double strain = old_plastic + old_q / Eur + row[Q_EPS_A] - s->strain[ZZ];
        q = fmin(Eur * (strain - old_plastic), fmin(qf, strain / (1 / Ei + strain / qa)));
        plastic = strain - q / Eur;
    }
    if (fmin(q, old_q) < -1e-9 * qf)
        return FAIL(error, "it solves compression only, and q has become negative");
    const double flow = plastic - old_plastic;
    specimen_load(s, (Young){Eur, case_value(problem, "nu_ur")}, q - old_q,
                  (const double[]){-flow / 2, -flow / 2, flow});
    expect_specimen(solution, row, s);
    return true;
}

const Reference REFERENCE_HYPERBOLA = {"hyperbola", 1e-6, false, accept, begin, solve};
