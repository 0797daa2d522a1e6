/* The built-in laws, for a finite-element code.
 *
 * Tension is positive. Components are in the order xx, yy, zz, xy, xz, yz, with plain shear
 * stresses and engineering shear strains. Angles are in degrees; stresses are in any one unit. */
#ifndef MATPOINT_LAW_H
#define MATPOINT_LAW_H

#include "status.h"

#include <stddef.h>

/* It is never changed after its creation, so threads may share it. */
typedef struct matpoint_law matpoint_law;

typedef struct {
    const char *name;
    double value;
    const char *word; /* in place of the value, as for k_d and for "integrator"; else NULL */
} matpoint_value;

MATPOINT_API matpoint_status matpoint_law_create(const char *name, const matpoint_value *parameters,
                                                 size_t count, matpoint_law **law,
                                                 matpoint_error *error);

/* The material of a path file, such as NAME.fitted.path; or of its first test. With `text` not NULL
 * that is read in place of the file. `unit`, such as "kPa", is that of your stresses; with NULL it
 * is the file's, or Pa if the file has none but writes units after its stresses. */
MATPOINT_API matpoint_status matpoint_law_load(const char *file, const char *text, const char *unit,
                                               matpoint_law **law, matpoint_error *error);

MATPOINT_API void matpoint_law_free(matpoint_law *law);

enum { MATPOINT_NEEDS_DURATION = 1, MATPOINT_NEEDS_TEMPERATURE = 2 };

/* What an increment must give for this material, besides its strain: a sum of the above. */
MATPOINT_API int matpoint_law_needs(const matpoint_law *law);

/* The doubles of state that each point needs besides its stress. */
MATPOINT_API size_t matpoint_law_state_size(const matpoint_law *law);

/* "epsp_xx" to "epsp_yz" (tensor shear), "epsp_eq", then the law's variables; NULL for the rest. */
MATPOINT_API const char *matpoint_law_state_name(const matpoint_law *law, size_t index);

/* Fills the state of a point at this stress. `initial` may give what the law takes from that
 * block of a path file, such as "e", "OCR" or "temperature". */
MATPOINT_API matpoint_status matpoint_law_start(const matpoint_law *law, const double stress[6],
                                                const matpoint_value *initial, size_t count,
                                                double *state, matpoint_error *error);

/* One backward Euler step, however long. Advances stress and state in place; on MATPOINT_STOPPED
 * they are unchanged, and a smaller increment should be tried. Unless it is NULL, tangent[6 * i +
 * j] receives the consistent derivative of stress i by strain j. Nothing is allocated. */
MATPOINT_API matpoint_status matpoint_law_update(const matpoint_law *law,
                                                 const double strain_increment[6], double stress[6],
                                                 double *state, double tangent[36],
                                                 matpoint_error *error);

typedef struct {
    double strain[6];
    double duration;       /* in seconds, or whichever unit the parameters are in */
    double temperature[2]; /* at its start and its end */
} matpoint_increment;

/* The same for an increment that takes time, or brings heat. A law that creeps needs this one. */
MATPOINT_API matpoint_status matpoint_law_step(const matpoint_law *law,
                                               const matpoint_increment *increment,
                                               double stress[6], double *state, double tangent[36],
                                               matpoint_error *error);

/* The same with error control: the one to use. Where a plain step would be off by more than
 * `accuracy`, relative to the stress, it takes sub-steps; 1e-3 suits most hosts, and 0 is the plain
 * step. The result is continuous in the increment, and the tangent is its derivative.
 *
 * It advances `count` points, whose values follow each other in each array. If one must be cut,
 * those before it have been advanced, and the message gives its index. */
MATPOINT_API matpoint_status matpoint_law_integrate(const matpoint_law *law, size_t count,
                                                    const matpoint_increment *increments,
                                                    double accuracy, double *stress, double *state,
                                                    double *tangent, matpoint_error *error);

/* The stiffness for unloading of `count` points, 36 values each. `temperature` may be NULL, unless
 * the moduli depend on it; where they have no value at it, the stiffness is NaN. */
MATPOINT_API void matpoint_law_stiffness(const matpoint_law *law, size_t count,
                                         const double *stress, const double *state,
                                         const double *temperature, double *stiffness);

#endif
