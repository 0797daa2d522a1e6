#include "laws/frictional/friction.h"

bool dilatancy_check(double phi, double psi, Error *error) {
    if (psi > phi)
        return FAIL_ON(error, "psi",
                       "psi = %g is above phi = %g, which would create energy; lower psi", psi,
                       phi);
    return true;
}

bool friction_read(const Values *values, Cohesion *cohesion, Error *error) {
    const double *value = values->value;
    const double c = value[FRICTION_C], slope = value[FRICTION_H_C];
    TRY(dilatancy_check(value[FRICTION_PHI], value[FRICTION_PSI], error));
    if (value[FRICTION_PHI] == 0 && c == 0)
        return FAIL_ON(error, "c",
                       "with phi = 0 and c = 0 the material has no strength; raise one");
    *cohesion = (Cohesion){c, slope, slope < 0 ? 0 : INFINITY};
    if (!values->given[FRICTION_C_RES])
        return true;
    const double limit = value[FRICTION_C_RES];
    if (!values->given[FRICTION_H_C])
        return FAIL_ON(error, "c_res", "c_res has no effect without H_c; add H_c or remove it");
    if ((limit - c) * slope < 0)
        return FAIL_ON(error, "c_res",
                       "with H_c = %g the cohesion moves from c = %g away from c_res = %g; change "
                       "the sign of H_c, or c_res",
                       slope, c, limit);
    if (slope != 0)
        cohesion->limit = limit;
    return true;
}

StrengthLine coulomb_line(double sin_phi, double c_cos_phi, int side) {
    const double factor = 6 * side / (3 - side * sin_phi);
    return (StrengthLine){factor * c_cos_phi, factor * sin_phi};
}
