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

Matrix3 matrix_product(const Matrix3 *a, const Matrix3 *b) {
    Matrix3 product;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            product.m[i][j] =
                a->m[i][0] * b->m[0][j] + a->m[i][1] * b->m[1][j] + a->m[i][2] * b->m[2][j];
    return product;
}

Matrix3 transposed(const Matrix3 *a) {
    Matrix3 result;
    for (int i = 0; i < 9; i++)
        result.m[i / 3][i % 3] = a->m[i % 3][i / 3];
    return result;
}

Matrix3 euler_rotation(const double angles[3]) {
    Matrix3 turn[3];
    for (int i = 0; i < 3; i++) {
        const double c = cos(radians(angles[i])), s = sin(radians(angles[i]));
        turn[i] = i == 1 ? (Matrix3){{{1, 0, 0}, {0, c, -s}, {0, s, c}}}
                         : (Matrix3){{{c, -s, 0}, {s, c, 0}, {0, 0, 1}}};
    }
    const Matrix3 first = matrix_product(&turn[0], &turn[1]);
    return matrix_product(&first, &turn[2]);
}
