#include "study/figures.h"

#include "study/agreement.h"

enum { MOST_STARTING_VALUES = 6 };

static void add(Figures *figures, Figure figure) {
    if (figures->count < MAX_FIGURES)
        figures->figure[figures->count++] = figure;
}

const Figure *figures_find(const Figures *figures, const Figure *like) {
    for (const Figure *f = figures->figure; f < figures->figure + figures->count; f++)
        if (f->role == like->role && strcmp(f->name, like->name) == 0)
            return f;
    return NULL;
}

static bool start_is_fitted(const Study *study, const Test *test, int first, int last) {
    bool varies = false;
    for (int key = first; key <= last; key++)
        varies |= test->start_varies[key];
    return varies && study->fitted;
}

static void add_start(Figures *figures, const char *name, Kind kind, double value, bool fitted) {
    add(figures, (Figure){FIGURE_START, name, kind, value, NAN, NULL, fitted});
}

static void add_stress(const Study *study, const Test *test, Figures *figures) {
    State state;
    state.stress = test->start.stress;
    const double *v = state.stress.v;
    const bool axisymmetric = v[XX] == v[YY] && v[XY] == 0 && v[XZ] == 0 && v[YZ] == 0,
               fitted = start_is_fitted(study, test, 0, START_K0);
    if (largest_component(&state.stress) == 0) {
        add_start(figures, "stress", KIND_STRESS, 0, fitted);
        return;
    }
    for (Quantity q = axisymmetric ? Q_SIG_A : Q_SIG_XX; q <= (axisymmetric ? Q_SIG_R : Q_SIG_YZ);
         q++) {
        const double value = quantity_value(q, &(Sample){.state = &state});
        if (axisymmetric || value != 0)
            add_start(figures, quantity_describe(q)->name, KIND_STRESS, value,
                      q == Q_SIG_A ? start_is_fitted(study, test, 0, START_SIG_A) : fitted);
    }
}

/* A cap that the file leaves to the law is part of the start too. */
static void add_law_start(const Study *study, const TestResult *result, Figures *figures) {
    const Test *test = result->test;
    const Law *law = test->material.law;
    const Values *values = &test->initial.values;
    const int before = figures->count;
    for (int i = law_takes_void_ratio(law); i < law->initial.count; i++) {
        const Parameter *entry = &law->initial.entry[i];
        const int word = value_word(entry, values->value[i]);
        if (values->given[i] && figures->count < before + MOST_STARTING_VALUES)
            add(figures, (Figure){FIGURE_START, entry->name, entry->kind, values->value[i], NAN,
                                  word < 0 ? NULL : entry->words[word],
                                  study->fitted && test->initial.varies[i]});
    }
    const int cap = test_quantity(test, "pc");
    if (figures->count == before && cap >= Q_VARIABLE && cap < Q_OF_CYCLE && result->started &&
        !test->law_file)
        add_start(figures, "pc", KIND_STRESS, result->first_state.internal[cap - Q_VARIABLE],
                  false);
}

static void add_starts(const Study *study, const TestResult *result, Figures *figures) {
    const Test *test = result->test;
    add_stress(study, test, figures);
    if (test_has(test, Q_E))
        add_start(figures, "e", KIND_NUMBER, test->start.void_ratio,
                  start_is_fitted(study, test, START_E, START_E));
    add_law_start(study, result, figures);
    if (test->has_temperature)
        add_start(figures, "temperature", KIND_NUMBER, test->start.temperature,
                  start_is_fitted(study, test, START_TEMPERATURE, START_TEMPERATURE));
}

/* The rows of the main stage, the first time that it runs. */
static Curves curves_of(const TestResult *result, bool measured) {
    const Overlay *overlay = result->overlay;
    const Stage *stage = result->test->main_stage;
    int first = 0, end;
    while (first < overlay->count && overlay->row[first].stage != stage)
        first++;
    for (end = first; end < overlay->count &&
                      overlay->row[end].stage_number == overlay->row[first].stage_number;)
        end++;
    const Quantity quantity[] = {stage->gauge.strain, stage->gauge.stress, Q_EPS_V, Q_SIG_R};
    const double *values[COUNT(quantity)];
    for (int i = 0; i < COUNT(quantity); i++) {
        const OverlayColumn *column = overlay_column(overlay, quantity[i]);
        values[i] = column ? (measured ? column->measured : column->computed) + first : NULL;
    }
    return (Curves){end - first, values[0], values[1], values[2], values[3]};
}

/* Leaves NaN in what the test does not show. A creep test has no modulus or peak to read, and a
 * cyclic one has no strength. */
static void read_curves(const TestResult *result, bool measured, double reading[READINGS]) {
    const Stage *stage = result->test->main_stage;
    const bool cyclic = overlay_is_cyclic(result->overlay);
    const Curves curves = curves_of(result, measured);
    for (int i = 0; i < READINGS; i++)
        reading[i] = NAN;
    if (curves.count < 3 || !curves.strain || !curves.stress || stage->holds ||
        (stage->driven_is_stress && stage->is_timed))
        return;
    if (stage->kind == STAGE_OEDOMETER) {
        read_oedometer(&curves, reading);
    } else if (stage->kind == STAGE_UNIAXIAL) {
        read_bar(&curves, reading);
    } else if (stage->gauge.stress == Q_Q && !cyclic) {
        read_triaxial(&curves, reading);
    }
    if (cyclic)
        reading[READ_RM] = NAN;
    if (is_undrained(stage->kind))
        reading[READ_PSI] = NAN;
    if (!(reading[READ_CELL] > 0))
        reading[READ_PHI_PEAK] = reading[READ_PSI] = NAN;
}

static void add_readings(const TestResult *result, Figures *figures) {
    static const struct {
        ReadingName name;
        Kind kind;
    } SHOWN[] = {{READ_E50, KIND_STRESS},  {READ_PHI_PEAK, KIND_ANGLE}, {READ_PSI, KIND_ANGLE},
                 {READ_EOED, KIND_STRESS}, {READ_E, KIND_STRESS},       {READ_RP02, KIND_STRESS},
                 {READ_RM, KIND_STRESS}};
    double measured[READINGS], computed[READINGS];
    read_curves(result, true, measured);
    read_curves(result, false, computed);
    for (int i = 0; i < COUNT(SHOWN); i++) {
        const ReadingName name = SHOWN[i].name;
        if (isfinite(measured[name]))
            add(figures, (Figure){FIGURE_READING, reading_name(name), SHOWN[i].kind, measured[name],
                                  isfinite(computed[name]) ? computed[name] : NAN, NULL, false});
    }
}

/* The rows of a test that ended early are not its whole record, so nothing is read off them. */
void figures_gather(const Study *study, int test, Figures *figures) {
    const TestResult *result = &study->result[test];
    const Test *own = result->test;
    const bool followed = result->outcome.status == STATUS_OK;
    bool whole = followed && result->overlay;
    figures->count = 0;
    add_starts(study, result, figures);
    for (int i = 0; i < own->measured_count; i++) {
        const double misfit = misfit_of_quantity(own, result->misfits, own->measured[i]);
        whole &= !isnan(misfit);
        add(figures, (Figure){FIGURE_MISFIT, test_variable(own, own->measured[i])->name,
                              KIND_NUMBER, misfit, NAN, NULL, false});
    }
    if (whole)
        add_readings(result, figures);
    for (int i = 0; i < own->single_count; i++) {
        const Single *single = &own->single[i];
        add(figures, (Figure){FIGURE_MISFIT, single->name, KIND_NUMBER, single_misfit(result, i),
                              NAN, NULL, false});
        add(figures,
            (Figure){FIGURE_READING, single->name, test_variable(own, single->quantity)->kind,
                     single->measured, followed ? result->single[i] : NAN, NULL, false});
    }
}
