/* What is known of an MFront behaviour: read by symbols.c, used by call.c. */
#ifndef FOREIGN_MFRONT_BEHAVIOUR_H
#define FOREIGN_MFRONT_BEHAVIOUR_H

#include "foreign/mfront/mfront.h"

/* The layout of these two is MFront's. Tensors are in Mandel form, in matpoint's order. */
typedef struct {
    double *strain, *stress, *density, *properties, *variables, *stored_energy, *dissipated_energy,
        *external;
} Snapshot;

typedef struct {
    char *message;
    double duration;
    double *stiffness;
    double *step_factor;
    double *sound_speed;
    Snapshot start, end;
} CallRecord;

typedef enum { TYPE_REAL, TYPE_INT, TYPE_SHORT } ParameterType;

/* A point's internal variables are the behaviour's (tensors as plain components), then its two
 * energies, its external variables, and the strain since the start, whatever has been zeroed. */
typedef struct {
    Law law; /* first, so that a material's law leads back here */
    int (*integrate)(CallRecord *record);
    int (*set_real)(const char *name, double value);
    int (*set_int)(const char *name, int value);
    int (*set_short)(const char *name, unsigned short value);
    void (*set_bounds_policy)(int policy);
    int property_count; /* the law's parameters are the properties, then MFront's parameters */
    const char *own_name[MAX_PARAMETERS];
    ParameterType type[MAX_PARAMETERS];
    int external_count; /* `initial` takes the external variables, then the scalar internal ones */
    int temperature;    /* its place among the external ones, or -1 */
    int initial_slot[MAX_PARAMETERS];
    Variable *variables;
    double *weight; /* of each variable: MFront's value over the plain one */
    int variable_count;
    bool finite;        /* it takes the deformation gradient */
    int elastic_strain; /* where that variable starts, or -1 */
} Behaviour;

bool behaviour_prepare(Material *material, const Values *values, Error *error);
bool behaviour_start(const Material *material, const Values *initial, State *state, Error *error);
Update behaviour_update(const Material *material, const State *old, const Increment *increment,
                        State *new, Stiffness *tangent);

#endif
