/* The kinds of laboratory test. */
#ifndef CORE_LOADING_H
#define CORE_LOADING_H

#include <stdbool.h>

typedef enum {
    STAGE_ISOTROPIC,
    STAGE_TRIAXIAL_DRAINED,
    STAGE_TRIAXIAL_UNDRAINED,
    STAGE_TRIAXIAL_CONSTANT_P,
    STAGE_OEDOMETER,
    STAGE_UNIAXIAL,
    STAGE_PLANE_STRAIN,
    STAGE_SIMPLE_SHEAR_DRAINED,
    STAGE_SIMPLE_SHEAR_UNDRAINED,
    STAGE_MIXED,
    STAGE_ISOTROPIC_UNDRAINED,
    STAGE_MIXED_UNDRAINED,
} StageKind;

enum { STAGE_KINDS = STAGE_MIXED_UNDRAINED + 1 };

static inline bool is_compression(StageKind kind) {
    return kind == STAGE_OEDOMETER || kind == STAGE_ISOTROPIC;
}

static inline bool is_undrained(StageKind kind) {
    return kind == STAGE_TRIAXIAL_UNDRAINED || kind == STAGE_SIMPLE_SHEAR_UNDRAINED ||
           kind > STAGE_MIXED;
}

static inline bool is_isotropic(StageKind kind) {
    return kind == STAGE_ISOTROPIC || kind == STAGE_ISOTROPIC_UNDRAINED;
}

static inline bool is_mixed(StageKind kind) {
    return kind == STAGE_MIXED || kind == STAGE_MIXED_UNDRAINED;
}

static inline bool is_simple_shear(StageKind kind) {
    return kind == STAGE_SIMPLE_SHEAR_DRAINED || kind == STAGE_SIMPLE_SHEAR_UNDRAINED;
}

/* What a stage drives, when that is one thing along the specimen's axis. */
typedef enum { DRIVE_OTHER, DRIVE_AXIAL_STRAIN, DRIVE_AXIAL_STRESS } Drive;

#endif
