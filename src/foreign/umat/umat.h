/* An Abaqus UMAT as a law. */
#ifndef FOREIGN_UMAT_UMAT_H
#define FOREIGN_UMAT_UMAT_H

#include "core/arena.h"
#include "foreign/load/compile.h"
#include "laws/law.h"

enum { UMAT_MAX_PROPS = 1000, UMAT_MAX_STATEV = 997 };

typedef struct {
    Recipe recipe;
    void *module;
    const char *symbol; /* NULL for UMAT */
    const char *name;   /* CMNAME */
    const double *props;
    int prop_count;
    const double *statev;
    int statev_given;
    long statev_count;
    long ntens, noel;
    double celent, coords[3];
    const char *too_few; /* what to say if the law reads more props */
    bool finite;         /* the strain is logarithmic */
    int named_count;     /* the most that statev_count may become */
} UmatSetup;

static inline bool umat_has_component(const UmatSetup *setup, int component) {
    return setup->ntens == 6 || (component < XZ && (component != ZZ || setup->ntens == 4));
}

/* The setup must live as long as the material. */
bool umat_material(Arena *arena, const UmatSetup *setup, Material *material, Error *error);

/* Takes up a new statev_count. */
bool umat_resize(Material *material, Error *error);

#endif
