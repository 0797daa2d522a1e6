/* Linear systems of up to six equations, singular ones included. */
#ifndef CORE_LINEAR_H
#define CORE_LINEAR_H

#include "core/tensor.h"

/* Entries past the last unknown must be zero. */
typedef struct {
    int rows;
    double a[6][6];
} System;

/* A = L Q */
typedef struct {
    int rows, rank;
    int pivot[6];      /* the row of A that gave each row of Q */
    Tensor q[6];       /* orthogonal, not normalised */
    double inverse[6]; /* 1 / |q|^2 */
    Tensor l[6];       /* by columns, each indexed as the rows of A; l[k].v[pivot[k]] = 1 */
} Factors;

/* A row that adds less than `cutoff` to the span of the others counts as dependent. */
void factorise(const System *system, double cutoff, Factors *f);

/* The shortest x that minimises |A x - b|, as the pseudo-inverse gives it. */
Tensor factors_solve(const Factors *f, const Tensor *b);

/* The part of x that A takes to zero. */
Tensor factors_null_part(const Factors *f, const Tensor *x);

/* Factorises and solves. Returns the rank. */
int solve_least_norm(const System *system, const double b[6], double cutoff, double x[6]);

#endif
