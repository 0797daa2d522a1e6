#include "driver/control.h"

#include "laws/elasticity.h"

#define INDEPENDENT 1e-9

static double sum_of_sizes(const Tensor *a) {
    double sum = 0;
    for (int i = 0; i < 6; i++)
        sum += fabs(a->v[i]);
    return sum;
}

/* Adds to an orthonormal basis what is new in `candidate`, if that is at least this share. */
static bool extend_basis(Tensor *basis, int count, const Tensor *candidate, double share) {
    Tensor rest = *candidate;
    for (int k = 0; k < count; k++)
        rest = plus(&rest, -dot(&rest, &basis[k]), &basis[k]);
    if (!(norm(&rest) > share * norm(candidate)))
        return false;
    basis[count] = scaled(1 / norm(&rest), &rest);
    return true;
}

int control_first_dependent(const LinearForm *forms, int count) {
    /* Any unremarkable material serves. */
    Stiffness d;
    elastic_stiffness(elasticity_from_young(1e3 * M_E, 1 / (1 + M_E)), &d);
    Tensor basis[6];
    for (int i = 0; i < count; i++) {
        Tensor row = apply(&d, &forms[i].stress);
        row = plus(&row, 1, &forms[i].strain);
        if (i == 6 || !extend_basis(basis, i, &row, INDEPENDENT))
            return i;
    }
    return -1;
}

static void find_directions(Control *control) {
    const int fixed = control->fixed_count;
    System rows = {.rows = fixed};
    Tensor basis[6];
    int count = 0;
    for (int k = 0; k < fixed; k++) {
        const Tensor *row = &control->form[control->fixed[k]].strain;
        memcpy(rows.a[k], row->v, sizeof row->v);
        count += extend_basis(basis, count, row, 0);
    }
    for (int k = 0; k < fixed; k++) {
        double unit[6] = {0};
        unit[k] = 1;
        solve_least_norm(&rows, unit, 0, control->dual[k].v);
    }
    /* Of six unit vectors, one always keeps more than 1 / sqrt(6) of its length. */
    for (int i = 0; i < 6 && count < 6; i++) {
        Tensor unit = {{0}};
        unit.v[i] = 1;
        count += extend_basis(basis, count, &unit, 0.3);
    }
    for (int j = fixed; j < count; j++)
        control->free[j - fixed] = basis[j];
}

static void transpose_open(Control *control) {
    control->open_stress_size = (Tensor){{1, 1, 1, 1, 1, 1}};
    for (int k = 0; k < control->open_count; k++) {
        const int i = control->open[k];
        for (int j = 0; j < 6; j++) {
            control->by_stress[j].v[k] = control->form[i].stress.v[j];
            control->by_strain[j].v[k] = control->form[i].strain.v[j];
        }
        control->open_stress_size.v[k] = control->stress_size[i];
        control->open_strain_size.v[k] = control->strain_size[i];
        control->has_spring |= control->strain_size[i] > 0;
    }
}

void control_arrange(Control *control, const LinearForm forms[6]) {
    *control = (Control){.fixed_count = 0};
    for (int i = 0; i < 6; i++) {
        control->form[i] = forms[i];
        control->stress_size[i] = sum_of_sizes(&forms[i].stress);
        control->strain_size[i] = sum_of_sizes(&forms[i].strain);
        if (control->stress_size[i] > 0)
            control->open[control->open_count++] = i;
        else
            control->fixed[control->fixed_count++] = i;
    }
    find_directions(control);
    transpose_open(control);
}

void control_jacobian(const Control *control, const Stiffness *tangent, const double weight[6],
                      System *jacobian) {
    const int count = control->open_count;
    jacobian->rows = count;
    for (int k = 0; k < count; k++) {
        const int condition = control->open[k];
        const LinearForm *form = &control->form[condition];
        Tensor row = form->strain;
        for (int i = 0; i < 6; i++) {
            if (form->stress.v[i] == 0)
                continue;
            for (int j = 0; j < 6; j++)
                row.v[j] += form->stress.v[i] * tangent->m[i][j];
        }
        for (int j = 0; j < 6; j++)
            jacobian->a[k][j] = j < count ? weight[condition] * dot(&row, &control->free[j]) : 0;
    }
}

double control_value(const Control *control, int load, const State *state) {
    if (load < LOAD_TEMPERATURE)
        return form_value(&control->form[load], state);
    return load == LOAD_TEMPERATURE
               ? state->temperature
               : state->internal[control->externals.slot[load - LOAD_EXTERNAL]];
}

Increment increment_between(const Control *control, const State *from, const State *to, Goal *end) {
    *end = (Goal){.elapsed = to->elapsed};
    for (int i = LOAD_TEMPERATURE; i < control_load_count(control); i++)
        end->value[i] = control_value(control, i, to);
    Increment increment = increment_to(control, from, end);
    increment.strain = plus(&to->strain, -1, &from->strain);
    return increment;
}
