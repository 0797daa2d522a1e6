/* Symmetric tensors in Mandel form: xx, yy, zz, then xy, xz, yz times sqrt(2), for stress and
 * strain alike. Tension is positive. Double contraction is then the plain dot product. */
#ifndef CORE_TENSOR_H
#define CORE_TENSOR_H

#include <math.h>
#include <stdbool.h>

#define SQRT_3_2 1.2247448713915890491
#define SQRT_2_3 0.81649658092772603273

typedef enum { XX, YY, ZZ, XY, XZ, YZ } Component;

typedef struct {
    double v[6];
} Tensor;

/* m[i][j] is the derivative of stress i by strain j. */
typedef struct {
    double m[6][6];
} Stiffness;

static const Tensor IDENTITY = {{1, 1, 1, 0, 0, 0}};

/* fmax and fmin are library calls, because of their rules for NaN. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double clamp(double x, double low, double high) {
    return smaller(larger(x, low), high);
}

static inline double radians(double degrees) {
    return degrees * (M_PI / 180);
}

static inline double degrees(double radians) {
    return radians * (180 / M_PI);
}

/* A Mandel component over the tensor component. */
static inline double mandel_weight(int component) {
    return component < XY ? 1 : M_SQRT2;
}

static inline double trace(const Tensor *a) {
    return a->v[XX] + a->v[YY] + a->v[ZZ];
}

static inline double dot6(const double a[6], const double b[6]) {
    return (a[0] * b[0] + a[2] * b[2] + a[4] * b[4]) + (a[1] * b[1] + a[3] * b[3] + a[5] * b[5]);
}

static inline double dot(const Tensor *a, const Tensor *b) {
    return dot6(a->v, b->v);
}

/* How far it is from being symmetric about z. */
static inline double off_axis(const Tensor *a) {
    return fabs(a->v[XX] - a->v[YY]) + fabs(a->v[XY]) + fabs(a->v[XZ]) + fabs(a->v[YZ]);
}

static inline void make_axisymmetric(Tensor *a) {
    const double lateral = 0.5 * (a->v[XX] + a->v[YY]);
    *a = (Tensor){{lateral, lateral, a->v[ZZ], 0, 0, 0}};
}

static inline double norm(const Tensor *a) {
    return sqrt(dot(a, a));
}

static inline double largest_component(const Tensor *a) {
    return larger(larger(larger(fabs(a->v[0]), fabs(a->v[2])), fabs(a->v[4])),
                  larger(larger(fabs(a->v[1]), fabs(a->v[3])), fabs(a->v[5])));
}

static inline Tensor scaled(double factor, const Tensor *a) {
    Tensor result;
    for (int i = 0; i < 6; i++)
        result.v[i] = factor * a->v[i];
    return result;
}

/* a + factor b */
static inline Tensor plus(const Tensor *a, double factor, const Tensor *b) {
    Tensor result;
    for (int i = 0; i < 6; i++)
        result.v[i] = a->v[i] + factor * b->v[i];
    return result;
}

/* Written in differences, so that equal normal components give exactly zero. */
static inline Tensor deviator(const Tensor *a) {
    const double xy = a->v[XX] - a->v[YY], xz = a->v[XX] - a->v[ZZ], yz = a->v[YY] - a->v[ZZ];
    const double third = 1.0 / 3;
    return (Tensor){
        {(xy + xz) * third, (yz - xy) * third, -(xz + yz) * third, a->v[XY], a->v[XZ], a->v[YZ]}};
}

/* The mean stress, positive in compression. */
static inline double pressure(const Tensor *stress) {
    return -trace(stress) / 3;
}

static inline double mises(const Tensor *stress) {
    const Tensor s = deviator(stress);
    return sqrt(1.5 * dot(&s, &s));
}

/* a a */
static inline Tensor squared(const Tensor *a) {
    const double *v = a->v, xy = 0.5 * v[XY] * v[XY], xz = 0.5 * v[XZ] * v[XZ],
                 yz = 0.5 * v[YZ] * v[YZ];
    return (Tensor){{v[XX] * v[XX] + xy + xz, v[YY] * v[YY] + xy + yz, v[ZZ] * v[ZZ] + xz + yz,
                     v[XY] * (v[XX] + v[YY]) + M_SQRT1_2 * v[XZ] * v[YZ],
                     v[XZ] * (v[XX] + v[ZZ]) + M_SQRT1_2 * v[XY] * v[YZ],
                     v[YZ] * (v[YY] + v[ZZ]) + M_SQRT1_2 * v[XY] * v[XZ]}};
}

/* d a */
static inline Tensor apply(const Stiffness *d, const Tensor *a) {
    Tensor result;
    for (int i = 0; i < 6; i++)
        result.v[i] = dot6(d->m[i], a->v);
    return result;
}

/* d += factor a (x) b */
static inline void add_outer(Stiffness *d, double factor, const Tensor *a, const Tensor *b) {
    const Tensor column = scaled(factor, a), row = *b;
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            d->m[i][j] += column.v[i] * row.v[j];
}

/* Voigt form, as finite-element codes use it: plain shear stresses, engineering shear strains. */
static inline Tensor stress_from_voigt(const double voigt[6]) {
    Tensor stress;
    for (int i = 0; i < 6; i++)
        stress.v[i] = voigt[i] * mandel_weight(i);
    return stress;
}

Tensor strain_from_voigt(const double voigt[6]);
void stress_to_voigt(const Tensor *stress, double voigt[6]);
void strain_to_voigt(const Tensor *strain, double voigt[6]);

/* voigt[6 * i + j] is the derivative of stress i by strain j. */
void stiffness_to_voigt(const Stiffness *d, double voigt[36]);

typedef struct {
    double m[3][3];
} Matrix3;

Matrix3 tensor_matrix(const Tensor *a);

/* R a R^T */
Tensor rotated(const Matrix3 *rotation, const Tensor *a);
Matrix3 matrix_product(const Matrix3 *a, const Matrix3 *b);
Matrix3 transposed(const Matrix3 *a);

/* About z, the new x and the new z, in degrees. Its columns are the turned axes. */
Matrix3 euler_rotation(const double angles[3]);

#endif
