/* A = L Q by pivoted Gram-Schmidt on the rows. Newton's matrix is singular in every triaxial test,
 * so the singular case is the one that has to be quick; `make bench` times it beside GSL's SVD. */
#include "core/linear.h"

void factorise(const System *system, double cutoff, Factors *f) {
    f->rows = system->rows;
    Tensor rest[6];
    double size[6];
    for (int i = 0; i < system->rows; i++) {
        for (int j = 0; j < 6; j++)
            rest[i].v[j] = system->a[i][j];
        size[i] = dot(&rest[i], &rest[i]);
    }
    for (f->rank = 0; f->rank < system->rows; f->rank++) {
        const int k = f->rank;
        int best = 0;
        for (int i = 1; i < system->rows; i++)
            best = size[i] > size[best] ? i : best;
        if (!(size[best] > cutoff * cutoff))
            return;
        f->pivot[k] = best;
        f->q[k] = rest[best];
        f->inverse[k] = 1 / size[best];
        f->l[k] = (Tensor){{0}};
        f->l[k].v[best] = 1;
        size[best] = -1;
        for (int i = 0; i < system->rows; i++) {
            const double overlap = size[i] < 0 ? 0 : dot(&rest[i], &f->q[k]);
            if (overlap == 0)
                continue;
            f->l[k].v[i] = overlap * f->inverse[k];
            rest[i] = plus(&rest[i], -f->l[k].v[i], &f->q[k]);
            size[i] = dot(&rest[i], &rest[i]);
        }
    }
}

/* Drops the part of b that lies outside the range of L. */
static Tensor project_on_range(const Factors *f, const Tensor *b) {
    Tensor basis[6], outside = *b;
    for (int k = 0; k < f->rank; k++)
        basis[k] = f->l[k];
    for (int k = 0; k < f->rank; k++) {
        const double inverse = 1 / dot(&basis[k], &basis[k]);
        outside = plus(&outside, -dot(&outside, &basis[k]) * inverse, &basis[k]);
        for (int j = k + 1; j < f->rank; j++)
            basis[j] = plus(&basis[j], -dot(&basis[j], &basis[k]) * inverse, &basis[k]);
    }
    return plus(b, -1, &outside);
}

Tensor factors_solve(const Factors *f, const Tensor *b) {
    Tensor rest = f->rank < f->rows ? project_on_range(f, b) : *b, solution = {{0}};
    double y[6];
    for (int k = 0; k < f->rank; k++) {
        y[k] = rest.v[f->pivot[k]];
        if (y[k] != 0)
            rest = plus(&rest, -y[k], &f->l[k]);
    }
    /* Backwards, and correcting for the orthogonality that Q has lost (Bjorck, 1994): the residual
     * then stays at rounding, however nearly singular A is. */
    for (int k = f->rank; k-- > 0;)
        solution = plus(&solution, (y[k] - dot(&f->q[k], &solution)) * f->inverse[k], &f->q[k]);
    return solution;
}

Tensor factors_null_part(const Factors *f, const Tensor *x) {
    Tensor rest = *x;
    for (int k = 0; k < f->rank; k++)
        rest = plus(&rest, -dot(&f->q[k], &rest) * f->inverse[k], &f->q[k]);
    return rest;
}

int solve_least_norm(const System *system, const double b[6], double cutoff, double x[6]) {
    Factors f;
    Tensor right = {{0}};
    factorise(system, cutoff, &f);
    for (int i = 0; i < system->rows; i++)
        right.v[i] = b[i];
    const Tensor solution = factors_solve(&f, &right);
    for (int j = 0; j < 6; j++)
        x[j] = solution.v[j];
    return f.rank;
}
