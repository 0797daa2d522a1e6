#include "foreign/umat/probes.h"

#include <fenv.h>

/* From here on 1 + strain and exp(strain) stretch by amounts that differ by over 2 %. */
#define LARGE_STRAIN 0.05

#define PROBE_STRAIN 1e-7

typedef enum {
    SHEAR_TRIED = 1,
    LACKS_SHEAR = 2,
    GRADIENT_TRIED = 4,
    READS_GRADIENT = 8,
} Finding;

static bool differs(const Answer *answer, const Answer *usual) {
    for (int i = 0; i < 6; i++)
        if (isfinite(answer->stress.v[i]) && !(fabs(answer->stress.v[i] - usual->stress.v[i]) <=
                                               1e-9 * largest_component(&answer->stress)))
            return true;
    return false;
}

static bool notices(const Umat *law, const State *old, const Increment *increment, Variant variant,
                    const Answer *usual) {
    Answer answer;
    umat_call(law, old, increment, variant, &answer);
    return differs(&answer, usual);
}

/* To compute with a signalling NaN raises a flag. So may much else; a second call, with zeros in
 * their place, tells whether the missing props mattered. */
bool needs_more_props(const Umat *law, const State *old, const Increment *increment,
                      const Answer *usual) {
    return fetestexcept(FE_INVALID) && notices(law, old, increment, CALL_PADDED_PROPS, usual);
}

/* It answers a strain in its plane, and not one out of it. */
static bool lacks_shear(const Umat *law, const State *old, const Increment *increment,
                        const Answer *usual) {
    Increment sheared = *increment;
    Answer answer;
    sheared.strain.v[XX] -= PROBE_STRAIN;
    sheared.strain.v[XZ] += PROBE_STRAIN;
    sheared.strain.v[YZ] += PROBE_STRAIN;
    umat_call(law, old, &sheared, CALL_USUAL, &answer);
    return answer.a.pnewdt >= 1 && answer.stress.v[XX] != usual->stress.v[XX] &&
           answer.stress.v[XZ] == usual->stress.v[XZ] && answer.stress.v[YZ] == usual->stress.v[YZ];
}

double probe_law(const Umat *law, const State *old, const Increment *increment,
                 const Answer *usual) {
    const UmatSetup *setup = law->setup;
    unsigned found = (unsigned)old->internal[findings_slot(setup)];
    if (!(found & SHEAR_TRIED) && setup->ntens == 6)
        found |= SHEAR_TRIED | (lacks_shear(law, old, increment, usual) ? LACKS_SHEAR : 0);
    if (!(found & GRADIENT_TRIED) && !setup->finite &&
        largest_component(&usual->strain) > LARGE_STRAIN)
        found |= GRADIENT_TRIED |
                 (notices(law, old, increment, CALL_LOGARITHMIC, usual) ? READS_GRADIENT : 0);
    return found;
}

const char *describe_findings(const UmatSetup *setup, double findings) {
    if ((unsigned)findings & LACKS_SHEAR)
        return "the law gives no stress for gamma_xz or gamma_yz; if it is written for plane "
               "strain, add `ntens = 4` to the material, and if for plane stress, `ntens = 3`";
    if ((unsigned)findings & READS_GRADIENT)
        return "the law reads the deformation gradient, which is only 1 + eps here, and the strain "
               "passes 5 %; add `kinematics = finite` to `solver`";
    return setup->ntens == 3
               ? "a plane-stress law does not tell its thickness strain, so eps_zz is "
                 "0, and eps_v lacks it"
               : NULL;
}
