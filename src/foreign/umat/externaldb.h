/* Tells UEXTERNALDB of the analysis, its steps and its increments, as Abaqus does. */
#ifndef FOREIGN_UMAT_EXTERNALDB_H
#define FOREIGN_UMAT_EXTERNALDB_H

#include <stdbool.h>

typedef void Externaldb(int *lop, int *lrestart, double *time, double *dtime, int *kstep,
                        int *kinc);

typedef struct {
    int step, increment;
    double time[2], dtime; /* of the step and in all, at the start of the increment */
} Moment;

void externaldb_begin(Externaldb *routine);

/* Before each call of the UMAT. A trial from a state that does not stand yet goes untold. */
void externaldb_try(Externaldb *routine, Moment moment);

/* The increment that was last tried stands. */
void externaldb_commit(Externaldb *routine);

void externaldb_end(Externaldb *routine);

#endif
