#include "common.h"

extern const Reference REFERENCE_SSNV232, REFERENCE_OEDOMETER_EDGE, REFERENCE_BAR,
    REFERENCE_DP_LIMIT, REFERENCE_UNDRAINED_CLAY, REFERENCE_HYPERBOLA, REFERENCE_CREEP,
    REFERENCE_RELAXATION, REFERENCE_SECONDARY_COMPRESSION, REFERENCE_CRITICAL_STATE,
    REFERENCE_BAUER, REFERENCE_HOEK_BROWN;

const Reference *const REFERENCES[] = {&REFERENCE_SSNV232,
                                       &REFERENCE_OEDOMETER_EDGE,
                                       &REFERENCE_BAR,
                                       &REFERENCE_DP_LIMIT,
                                       &REFERENCE_UNDRAINED_CLAY,
                                       &REFERENCE_HYPERBOLA,
                                       &REFERENCE_CREEP,
                                       &REFERENCE_RELAXATION,
                                       &REFERENCE_SECONDARY_COMPRESSION,
                                       &REFERENCE_CRITICAL_STATE,
                                       &REFERENCE_BAUER,
                                       &REFERENCE_HOEK_BROWN,
                                       NULL};

bool reference_begin(const Reference *reference, const ReferenceCase *problem, const double *row,
                     ReferenceMemory *memory, Error *error) {
    memcpy(memory->start, row, sizeof memory->start);
    for (int i = 0; i < 3; i++) {
        memory->specimen.stress[i] = -row[Q_SIG_XX + i];
        memory->specimen.strain[i] = -row[Q_EPS_XX + i];
        memory->specimen.plastic[i] = -row[Q_EPSP_XX + i];
    }
    memory->specimen.epsp_eq = row[Q_EPSP_EQ];
    return reference->begin(problem, memory, error);
}

bool reference_solve(const Reference *reference, const ReferenceCase *problem,
                     ReferenceMemory *memory, const double *row, Solution *solution, Error *error) {
    solution->count = 0;
    for (int i = 0; i < REFERENCE_ROW; i++)
        solution->overlay[i] = i == Q_TIME || i == Q_ELAPSED ? row[i] : NAN;
    return reference->solve(problem, memory, row, solution, error);
}

const NamedValue *case_parameter(const ReferenceCase *problem, const char *name) {
    static const NamedValue absent = {"", NAN, false, NULL};
    for (int i = 0; i < problem->parameter_count; i++)
        if (strcmp(problem->parameters[i].name, name) == 0)
            return &problem->parameters[i];
    return &absent;
}

double case_value(const ReferenceCase *problem, const char *name) {
    return case_parameter(problem, name)->value;
}

Young case_young(const ReferenceCase *problem) {
    if (case_parameter(problem, "E")->given)
        return (Young){case_value(problem, "E"), case_value(problem, "nu")};
    const double K = case_value(problem, "K"), G = case_value(problem, "G");
    return (Young){9 * K * G / (3 * K + G), (3 * K - 2 * G) / (6 * K + 2 * G)};
}

double flow_factor(double degrees) {
    const double sine = sin(degrees * M_PI / 180);
    return (1 + sine) / (1 - sine);
}

bool require_law(const ReferenceCase *problem, const char *law, Error *error) {
    return strcmp(problem->law, law) == 0 ||
           FAIL(error, "it solves %s, and the material is %s", law, problem->law);
}

bool require_zero(const ReferenceCase *problem, const char *name, Error *error) {
    return case_value(problem, name) == 0 || FAIL(error, "it needs %s = 0", name);
}

bool require_stage(const ReferenceCase *problem, bool fits, const char *wanted, Error *error) {
    return (fits && problem->drive != DRIVE_OTHER) ||
           FAIL(error, "it solves a `stage %s` that drives the axial strain or stress alone",
                wanted);
}

bool same_stress(const double *row, double a, double b) {
    return fabs(a - b) <= 1e-11 * (fabs(row[Q_SIG_1]) + fabs(row[Q_SIG_3]));
}

bool require_no_shear(const double *row, Error *error) {
    return same_stress(row, fabs(row[Q_SIG_XY]) + fabs(row[Q_SIG_XZ]) + fabs(row[Q_SIG_YZ]), 0) ||
           FAIL(error, "it needs the stage to start without shear stress");
}

static void add_plastic(Specimen *specimen, const double plastic[3]) {
    const double mean = (plastic[0] + plastic[1] + plastic[2]) / 3;
    double squares = 0;
    for (int i = 0; i < 3; i++) {
        specimen->plastic[i] += plastic[i];
        specimen->strain[i] += plastic[i];
        squares += (plastic[i] - mean) * (plastic[i] - mean);
    }
    specimen->epsp_eq += sqrt(2 * squares / 3);
}

void specimen_load(Specimen *specimen, Young young, double stress, const double plastic[3]) {
    specimen->stress[ZZ] += stress;
    for (int i = 0; i < 3; i++)
        specimen->strain[i] += (i == ZZ ? 1 : -young.nu) * stress / young.E;
    add_plastic(specimen, plastic);
}

void expect(Solution *solution, const double *row, Quantity quantity, double expected) {
    const Variable *variable = quantity_describe(quantity);
    solution->finding[solution->count++] =
        (Finding){variable->name, variable->kind, row[quantity], expected};
    solution->overlay[quantity] = expected;
}

void expect_specimen(Solution *solution, const double *row, const Specimen *specimen) {
    const double *stress = specimen->stress, *strain = specimen->strain,
                 *plastic = specimen->plastic;
    for (int i = 0; i < 3; i++) {
        expect(solution, row, (Quantity)(Q_SIG_XX + i), -stress[i]);
        expect(solution, row, (Quantity)(Q_EPS_XX + i), -strain[i]);
        expect(solution, row, (Quantity)(Q_EPSP_XX + i), -plastic[i]);
    }
    expect(solution, row, Q_EPSP_V, plastic[XX] + plastic[YY] + plastic[ZZ]);
    expect(solution, row, Q_EPSP_EQ, specimen->epsp_eq);
    expect(solution, row, Q_SIG_A, stress[ZZ]);
    expect(solution, row, Q_SIG_R, (stress[XX] + stress[YY]) / 2);
    expect(solution, row, Q_P, (stress[XX] + stress[YY] + stress[ZZ]) / 3);
    expect(solution, row, Q_Q, stress[ZZ] - (stress[XX] + stress[YY]) / 2);
    expect(solution, row, Q_EPS_A, strain[ZZ]);
    expect(solution, row, Q_EPS_R, (strain[XX] + strain[YY]) / 2);
    expect(solution, row, Q_EPS_V, strain[XX] + strain[YY] + strain[ZZ]);
}
