/* Drained triaxial compression or extension of Hoek-Brown: elastic up to its strength, and then
 * flow at that stress. */
#include "common.h"

typedef struct {
    double sigma_ci, mb, s, a;
} Rock;

static Rock rock_of(const ReferenceCase *problem) {
    const double sigma_ci = case_value(problem, "sigma_ci"), index = case_value(problem, "GSI"),
                 D = case_value(problem, "D");
    if (case_parameter(problem, "mb")->given)
        return (Rock){sigma_ci, case_value(problem, "mb"), case_value(problem, "s"),
                      case_value(problem, "a")};
    return (Rock){sigma_ci, case_value(problem, "mi") * exp((index - 100) / (28 - 14 * D)),
                  exp((index - 100) / (9 - 3 * D)), 0.5 + (exp(-index / 15) - exp(-20.0 / 3)) / 6};
}

static double major_at(Rock rock, double minor) {
    return minor + rock.sigma_ci * pow(fmax(0, rock.mb * minor / rock.sigma_ci + rock.s), rock.a);
}

static double minor_at(Rock rock, double major) {
    double low = -rock.s * rock.sigma_ci / rock.mb, high = major;
    for (int i = 0; i < 200; i++)
        *(major_at(rock, (low + high) / 2) < major ? &low : &high) = (low + high) / 2;
    return low;
}

static bool accept(const ReferenceCase *problem, Error *error) {
    return require_law(problem, "hoek-brown", error) &&
           require_stage(problem,
                         problem->kind == STAGE_TRIAXIAL_DRAINED || problem->kind == STAGE_UNIAXIAL,
                         "triaxial drained", error);
}

static bool begin(const ReferenceCase *problem, const ReferenceMemory *memory, Error *error) {
    (void)problem;
    const double *row = memory->start;
    return require_no_shear(row, error) && (same_stress(row, row[Q_SIG_XX], row[Q_SIG_YY]) ||
                                            FAIL(error, "it needs equal lateral stresses"));
}

static bool solve(const ReferenceCase *problem, ReferenceMemory *memory, const double *row,
                  Solution *solution, Error *error) {
    (void)error;
    Specimen *s = &memory->specimen;
    const Rock rock = rock_of(problem);
    const Young young = case_young(problem);
    const double cell = s->stress[XX],
                 trial = problem->drive == DRIVE_AXIAL_STRAIN
                             ? s->stress[ZZ] + young.E * (row[Q_EPS_A] - s->strain[ZZ])
                             : row[Q_SIG_A],
                 axial = fmax(minor_at(rock, cell), fmin(trial, major_at(rock, cell))),
                 flow = (trial - axial) / young.E,
                 base = rock.mb * fmin(axial, cell) / rock.sigma_ci + rock.s,
                 K = case_parameter(problem, "flow")->given
                         ? 1 + rock.a * rock.mb * pow(base, rock.a - 1)
                         : flow_factor(case_value(problem, "psi")),
                 lateral = flow > 0 ? -K * flow / 2 : -flow / (2 * K);
    specimen_load(s, young, axial - s->stress[ZZ], (const double[]){lateral, lateral, flow});
    expect_specimen(solution, row, s);
    return true;
}

const Reference REFERENCE_HOEK_BROWN = {"hoek-brown", 1e-9, false, accept, begin, solve};
