/* Rewrites Fortran that is meant for Intel's compiler as one file that gfortran reads alike. */
#ifndef FOREIGN_LOAD_FORTRAN_H
#define FOREIGN_LOAD_FORTRAN_H

#include "foreign/load/sources.h"

typedef struct {
    bool free_form;
    bool preprocessed; /* it has lines for the C preprocessor */
} Dialect;

/* `dialect` arrives with the form that the source begins in, and receives what the copy needs. On
 * failure errno says why. */
bool fortran_rewrite(const Search *search, const char *copy, Dialect *dialect);

#endif
