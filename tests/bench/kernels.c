/* What justifies the three routines that are written by hand. */
#include "bench.h"

#include "core/linear.h"
#include "core/number.h"
#include "core/principal.h"
#include "os/process.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>

enum { CALLS = 100000 };

/* Newton's matrix on an edge of Mohr-Coulomb. */
static const System EDGE = {5,
                            {{0.4, 0.4}, {0.4, 0.4}, {0, 0, 0}, {0, 0, 0, 0.5}, {0, 0, 0, 0, 0.5}}};

static double own_solve(double x, void *workspace) {
    (void)workspace;
    double solution[6];
    solve_least_norm(&EDGE, (double[6]){x, x}, 1e-11, solution);
    return solution[0];
}

static double gsl_solve(double x, void *workspace) {
    (void)workspace;
    System u = EDGE;
    double v[25], s[5], work[5], b[5] = {x, x}, solution[5];
    gsl_matrix_view U = gsl_matrix_view_array_with_tda(&u.a[0][0], 5, 5, 6),
                    V = gsl_matrix_view_array(v, 5, 5);
    gsl_vector_view S = gsl_vector_view_array(s, 5), W = gsl_vector_view_array(work, 5),
                    B = gsl_vector_view_array(b, 5), X = gsl_vector_view_array(solution, 5);
    gsl_linalg_SV_decomp(&U.matrix, &V.matrix, &S.vector, &W.vector);
    gsl_linalg_SV_solve(&U.matrix, &V.matrix, &S.vector, &B.vector, &X.vector);
    return solution[0];
}

static double own_axes(double x, void *workspace) {
    (void)workspace;
    Principal principal;
    principal_decompose(&(Tensor){{1, 2, 3, 0, x, 0}}, &principal);
    return principal.value[0];
}

static double gsl_axes(double x, void *workspace) {
    Matrix3 a = tensor_matrix(&(Tensor){{1, 2, 3, 0, x, 0}}), axes;
    double values[3];
    gsl_matrix_view A = gsl_matrix_view_array(&a.m[0][0], 3, 3),
                    V = gsl_matrix_view_array(&axes.m[0][0], 3, 3);
    gsl_vector_view S = gsl_vector_view_array(values, 3);
    gsl_eigen_symmv(&A.matrix, &S.vector, &V.matrix, workspace);
    gsl_eigen_symmv_sort(&S.vector, &V.matrix, GSL_EIGEN_SORT_VAL_DESC);
    return values[0];
}

static double own_number(double x, void *workspace) {
    (void)workspace;
    return number_text(x, 12).text[1];
}

static double libc_number(double x, void *workspace) {
    (void)workspace;
    char text[NUMBER_SIZE];
    return snprintf(text, sizeof text, "%.12g", x);
}

static double nanoseconds(double (*kernel)(double, void *), void *workspace) {
    volatile double sink = 0;
    const double began = clock_now();
    for (int i = 1; i <= CALLS; i++)
        sink += kernel(M_PI * i / CALLS, workspace);
    (void)sink;
    return 1e9 * (clock_now() - began) / CALLS;
}

void bench_kernels(void) {
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(3);
    puts("\n| Routine | Own, ns | Library, ns |\n|---|--:|--:|");
    printf("| singular 5 by 5 solve (GSL's SVD) | %.0f | %.0f |\n", nanoseconds(own_solve, NULL),
           nanoseconds(gsl_solve, NULL));
    printf("| principal axes, one shear (GSL) | %.0f | %.0f |\n", nanoseconds(own_axes, NULL),
           nanoseconds(gsl_axes, workspace));
    printf("| a number to 12 digits (printf) | %.0f | %.0f |\n", nanoseconds(own_number, NULL),
           nanoseconds(libc_number, NULL));
    gsl_eigen_symmv_free(workspace);
}
