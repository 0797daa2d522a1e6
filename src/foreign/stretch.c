#include "foreign/stretch.h"

#include "core/principal.h"

#include <string.h>

Matrix3 stretch_of(const Tensor *strain, bool logarithmic) {
    Tensor stretch = plus(&IDENTITY, 1, strain);
    if (logarithmic) {
        Principal axes;
        principal_decompose(strain, &axes);
        stretch = principal_compose(
            &axes, (double[]){exp(axes.value[0]), exp(axes.value[1]), exp(axes.value[2])});
    }
    return tensor_matrix(&stretch);
}

/* On the principal axes, each component is multiplied by a divided difference of exp. */
void stretch_derivatives(const Tensor *strain, Matrix3 derivative[6]) {
    static const int FIRST[6] = {0, 1, 2, 0, 0, 1}, SECOND[6] = {0, 1, 2, 1, 2, 2};
    Principal axes;
    Matrix3 inward;
    principal_decompose(strain, &axes);
    memcpy(inward.m, axes.axis, sizeof inward.m);
    const Matrix3 outward = transposed(&inward);
    for (int j = 0; j < 6; j++) {
        Tensor change = {{0}};
        change.v[j] = 1;
        change = rotated(&inward, &change);
        for (int k = 0; k < 6; k++) {
            const double base = axes.value[SECOND[k]], gap = axes.value[FIRST[k]] - base;
            change.v[k] *= exp(base) * (gap == 0 ? 1 : expm1(gap) / gap);
        }
        change = rotated(&outward, &change);
        derivative[j] = tensor_matrix(&change);
    }
}

static Tensor symmetric_part(const Matrix3 *a) {
    return strain_from_voigt((double[]){a->m[0][0], a->m[1][1], a->m[2][2], a->m[0][1] + a->m[1][0],
                                        a->m[0][2] + a->m[2][0], a->m[1][2] + a->m[2][1]});
}

/* d(sig) = C : D - sig tr D + W sig - sig W, where D + W = dF F^-1. */
void tangent_from_jaumann(const Tensor *strain, const Tensor *stress, Stiffness *tangent) {
    const Stiffness jaumann = *tangent;
    const Tensor reversed = scaled(-1, strain);
    const Matrix3 inverse = stretch_of(&reversed, true), sigma = tensor_matrix(stress);
    Matrix3 derivative[6];
    stretch_derivatives(strain, derivative);
    for (int j = 0; j < 6; j++) {
        const Matrix3 velocity = matrix_product(&derivative[j], &inverse),
                      back = transposed(&velocity), ahead = matrix_product(&velocity, &sigma),
                      behind = matrix_product(&back, &sigma);
        const Tensor rate = symmetric_part(&velocity), own = apply(&jaumann, &rate),
                     gain = symmetric_part(&ahead), loss = symmetric_part(&behind);
        for (int i = 0; i < 6; i++)
            tangent->m[i][j] = own.v[i] - stress->v[i] * trace(&rate) + gain.v[i] - loss.v[i];
    }
}
