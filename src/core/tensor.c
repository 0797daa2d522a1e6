#include "core/tensor.h"

Tensor strain_from_voigt(const double voigt[6]) {
    Tensor strain;
    for (int i = 0; i < 6; i++)
        strain.v[i] = voigt[i] / mandel_weight(i);
    return strain;
}

void stress_to_voigt(const Tensor *stress, double voigt[6]) {
    for (int i = 0; i < 6; i++)
        voigt[i] = stress->v[i] / mandel_weight(i);
}

void strain_to_voigt(const Tensor *strain, double voigt[6]) {
    for (int i = 0; i < 6; i++)
        voigt[i] = strain->v[i] * mandel_weight(i);
}

Matrix3 tensor_matrix(const Tensor *a) {
    const double xy = a->v[XY] * M_SQRT1_2, xz = a->v[XZ] * M_SQRT1_2, yz = a->v[YZ] * M_SQRT1_2;
    return (Matrix3){{{a->v[XX], xy, xz}, {xy, a->v[YY], yz}, {xz, yz, a->v[ZZ]}}};
}

Tensor rotated(const Matrix3 *rotation, const Tensor *a) {
    static const int ROW[6] = {0, 1, 2, 0, 0, 1}, COLUMN[6] = {0, 1, 2, 1, 2, 2};
    const Matrix3 full = tensor_matrix(a);
    Tensor result;
    for (int c = 0; c < 6; c++) {
        double sum = 0;
        for (int k = 0; k < 3; k++)
            for (int l = 0; l < 3; l++)
                sum += rotation->m[ROW[c]][k] * full.m[k][l] * rotation->m[COLUMN[c]][l];
        result.v[c] = sum * mandel_weight(c);
    }
    return result;
}

void stiffness_to_voigt(const Stiffness *d, double voigt[36]) {
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            voigt[6 * i + j] = d->m[i][j] * (i < XY && j < XY   ? 1
                                             : i < XY || j < XY ? M_SQRT1_2
                                                                : 0.5);
}
