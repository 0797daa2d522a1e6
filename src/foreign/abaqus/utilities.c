/* The routines that Abaqus offers a UMAT, with gfortran's names. They are built into a library of
 * their own, and run only in the process that guards the law. */
#include "core/principal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORTED __attribute__((visibility("default")))

enum { STRAIN_TENSOR = 2, FATAL_MESSAGE = -2 };

EXPORTED void xit_(void);
EXPORTED void sinv_(const double *stress, double *mean, double *equivalent, const int *ndi,
                    const int *nshr);
EXPORTED void sprinc_(const double *s, double *values, const int *lstr, const int *ndi,
                      const int *nshr);
EXPORTED void sprind_(const double *s, double *values, double *directions, const int *lstr,
                      const int *ndi, const int *nshr);
EXPORTED void rotsig_(const double *s, const double *rotation, double *result, const int *lstr,
                      const int *ndi, const int *nshr);
EXPORTED void stdb_abqerr_(const int *lop, const char *text, const int *integers,
                           const double *reals, const char *words, size_t text_length,
                           size_t word_length);
EXPORTED void getjobname_(char *name, int *length, size_t size);
EXPORTED void getoutdir_(char *name, int *length, size_t size);
EXPORTED void getjobname(char *name, int *length, int size);
EXPORTED void getoutdir(char *name, int *length, int size);
EXPORTED void getrank_(int *rank);
EXPORTED void getnumcpus_(int *count);
EXPORTED int get_thread_id_(void);
EXPORTED int getnumthreads_(void);
EXPORTED void mutexinit_(const int *id);
EXPORTED void mutexlock_(const int *id) __attribute__((alias("mutexinit_")));
EXPORTED void mutexunlock_(const int *id) __attribute__((alias("mutexinit_")));

static Tensor gather(const double *s, int lstr, int ndi, int nshr) {
    double voigt[6] = {0};
    memcpy(voigt, s, (size_t)ndi * sizeof *s);
    memcpy(voigt + XY, s + ndi, (size_t)nshr * sizeof *s);
    return lstr == STRAIN_TENSOR ? strain_from_voigt(voigt) : stress_from_voigt(voigt);
}

void xit_(void) {
    fputs("XIT was called\n", stderr);
    exit(1);
}

void sinv_(const double *stress, double *mean, double *equivalent, const int *ndi,
           const int *nshr) {
    const Tensor tensor = gather(stress, 1, *ndi, *nshr);
    *mean = trace(&tensor) / 3;
    *equivalent = mises(&tensor);
}

void sprinc_(const double *s, double *values, const int *lstr, const int *ndi, const int *nshr) {
    double directions[9];
    sprind_(s, values, directions, lstr, ndi, nshr);
}

/* Direction k is row k of a column-major matrix. */
void sprind_(const double *s, double *values, double *directions, const int *lstr, const int *ndi,
             const int *nshr) {
    const Tensor tensor = gather(s, *lstr, *ndi, *nshr);
    Principal principal;
    principal_decompose(&tensor, &principal);
    for (int k = 0; k < 3; k++) {
        values[k] = principal.value[k];
        for (int i = 0; i < 3; i++)
            directions[k + 3 * i] = principal.axis[k][i];
    }
}

void rotsig_(const double *s, const double *rotation, double *result, const int *lstr,
             const int *ndi, const int *nshr) {
    Matrix3 r;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            r.m[i][j] = rotation[i + 3 * j];
    const Tensor tensor = gather(s, *lstr, *ndi, *nshr), turned = rotated(&r, &tensor);
    double voigt[6];
    (*lstr == STRAIN_TENSOR ? strain_to_voigt : stress_to_voigt)(&turned, voigt);
    memcpy(result, voigt, (size_t)*ndi * sizeof *s);
    memcpy(result + *ndi, voigt + XY, (size_t)*nshr * sizeof *s);
}

/* %I, %R and %S in the text take the next integer, real and word. */
void stdb_abqerr_(const int *lop, const char *text, const int *integers, const double *reals,
                  const char *words, size_t text_length, size_t word_length) {
    for (size_t i = 0; i < text_length; i++) {
        const int field = text[i] == '%' && i + 1 < text_length ? text[i + 1] : 0;
        i += field == 'I' || field == 'R' || field == 'S';
        if (field == 'I') {
            fprintf(stderr, "%d", *integers++);
        } else if (field == 'R') {
            fprintf(stderr, "%g", *reals++);
        } else if (field == 'S') {
            fprintf(stderr, "%.*s", (int)word_length, words);
            words += word_length;
        } else {
            fputc(text[i], stderr);
        }
    }
    fputc('\n', stderr);
    if (*lop <= FATAL_MESSAGE)
        exit(1);
}

static void give_text(const char *text, char *name, int *length, size_t size) {
    *length = (int)strnlen(text, size);
    memset(name, ' ', size);
    memcpy(name, text, (size_t)*length);
}

void getjobname_(char *name, int *length, size_t size) {
    give_text("matpoint", name, length, size);
}

void getoutdir_(char *name, int *length, size_t size) {
    give_text(".", name, length, size);
}

/* As C sources from Windows call them. */
void getjobname(char *name, int *length, int size) {
    getjobname_(name, length, (size_t)size);
}

void getoutdir(char *name, int *length, int size) {
    getoutdir_(name, length, (size_t)size);
}

/* There is one process, with one thread. */
void getrank_(int *rank) {
    *rank = 0;
}

void getnumcpus_(int *count) {
    *count = 1;
}

int get_thread_id_(void) {
    return 0;
}

int getnumthreads_(void) {
    return 1;
}

void mutexinit_(const int *id) {
    (void)id;
}
