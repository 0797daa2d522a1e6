/* Each candidate set of faces is a small linear system. The answer is the set whose multipliers
 * are not negative and whose stress is admissible and still in order. */
#include "laws/frictional/pyramid.h"

#include "laws/law.h"

typedef struct {
    int count;
    Face face[3];
} FaceSet;

static const int MAJOR[] = {0, 1, 0, 0, 1, 2}, MINOR[] = {2, 2, 1};

static const FaceSet PLANE = {1, {FACE_02}};
static const FaceSet COMPRESSION_EDGE = {2, {FACE_02, FACE_12}};
static const FaceSet EXTENSION_EDGE = {2, {FACE_02, FACE_01}};

static const FaceSet TIP = {3, {CUT_0, CUT_1, CUT_2}};

/* Four faces meet where the compression edge is cut; the last two sets share that corner. */
static const FaceSet CUT_SETS[] = {
    {1, {CUT_0}},
    {2, {FACE_02, CUT_0}},
    {2, {CUT_0, CUT_1}},
    {3, {CUT_0, CUT_1, CUT_2}},
    {3, {FACE_02, FACE_01, CUT_0}},
    {3, {FACE_02, CUT_0, CUT_1}},
    {3, {FACE_02, FACE_12, CUT_0}},
};

static inline bool is_frictional(Face face) {
    return face < CUT_0;
}

static inline double dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void gradient(Face face, double sine, double g[3]) {
    g[0] = g[1] = g[2] = 0;
    g[MAJOR[face]] = is_frictional(face) ? 1 + sine : 1;
    if (is_frictional(face))
        g[MINOR[face]] = sine - 1;
}

static inline void stiffen(Elasticity elasticity, const double strain[3], double stress[3]) {
    const double normal = lame(elasticity) * (strain[0] + strain[1] + strain[2]);
    for (int i = 0; i < 3; i++)
        stress[i] = normal + 2 * elasticity.G * strain[i];
}

static inline double friction_excess(const Pyramid *pyramid, const double s[3]) {
    return s[0] - s[2] + (s[0] + s[2]) * pyramid->sin_phi - pyramid->strength;
}

double pyramid_excess(const Pyramid *pyramid, const double stress[3]) {
    return larger(friction_excess(pyramid, stress), stress[0] - pyramid->tension);
}

/* Inverts the leading block of a matrix padded with the identity; returns its determinant. */
static inline double invert(const Matrix3 *a, int count, Matrix3 *inverse) {
    if (count == 1) {
        inverse->m[0][0] = 1 / a->m[0][0];
        return a->m[0][0];
    }
    Matrix3 cofactor;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
            cofactor.m[i][j] = a->m[i1][j1] * a->m[i2][j2] - a->m[i1][j2] * a->m[i2][j1];
        }
    const double determinant = dot3(a->m[0], cofactor.m[0]), reciprocal = 1 / determinant;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inverse->m[i][j] = cofactor.m[j][i] * reciprocal;
    return determinant;
}

/* Takes the multipliers that cancel the excesses f off `stress`; returns their slip. */
static inline double relax(const PyramidReturn *r, int count, const double f[3],
                           double multiplier[3], double stress[3]) {
    double slip = 0;
    for (int a = 0; a < count; a++) {
        multiplier[a] = 0;
        for (int b = 0; b < count; b++)
            multiplier[a] += r->inverse.m[a][b] * f[b];
        for (int i = 0; i < 3; i++)
            stress[i] -= multiplier[a] * r->relax[a][i];
        slip += is_frictional(r->face[a]) ? multiplier[a] : 0;
    }
    return slip;
}

/* Inlined, so that the common sets are solved with their faces known at compile time. */
__attribute__((always_inline)) static inline bool
solve_set(const Pyramid *pyramid, const FaceSet *set, const double trial[3], PyramidReturn *r) {
    const int count = set->count;
    double f[3];
    for (int a = 0; a < count; a++) {
        double flow[3];
        r->face[a] = set->face[a];
        gradient(set->face[a], pyramid->sin_phi, r->normal[a]);
        gradient(set->face[a], pyramid->sin_psi, flow);
        stiffen(pyramid->elasticity, flow, r->relax[a]);
        f[a] = dot3(r->normal[a], trial) -
               (is_frictional(set->face[a]) ? pyramid->strength : pyramid->tension);
    }
    Matrix3 system = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++) {
            const bool hardens = is_frictional(set->face[a]) && is_frictional(set->face[b]);
            system.m[a][b] = dot3(r->normal[a], r->relax[b]) + (hardens ? pyramid->hardening : 0);
        }
    if (!(invert(&system, count, &r->inverse) > 0))
        return false;
    r->count = count;
    memcpy(r->stress, trial, sizeof r->stress);
    r->slip = relax(r, count, f, r->multiplier, r->stress);
    return true;
}

/* The worst breach of the conditions on a solution, as a stress. */
static double violation(const Pyramid *pyramid, const PyramidReturn *r) {
    const double *s = r->stress;
    double worst = larger(s[1] - s[0], s[2] - s[1]);
    worst = larger(worst, friction_excess(pyramid, s) - pyramid->hardening * r->slip);
    worst = larger(worst, s[0] - pyramid->tension);
    for (int a = 0; a < r->count; a++)
        worst = larger(worst, -2 * pyramid->elasticity.G * r->multiplier[a]);
    return worst;
}

/* The plastic volume strain is 2 sin psi times the slip. Without dilatancy no flow leads to the
 * apex: the stress is put there, and nothing slips. */
static double apex_slip_rate(const Pyramid *pyramid) {
    const double push = 2 * pyramid->sin_phi;
    const double stiffness =
        push * 2 * pyramid->sin_psi * pyramid->elasticity.K + pyramid->hardening;
    return pyramid->sin_psi > 0 ? 1 / stiffness : 0;
}

static bool return_to_apex(const Pyramid *pyramid, const double trial[3], PyramidReturn *r) {
    const double mean = (trial[0] + trial[1] + trial[2]) / 3, rate = apex_slip_rate(pyramid);
    if (pyramid->sin_phi == 0 || !(rate >= 0) || isinf(rate))
        return false;
    r->at_apex = true;
    r->count = 0;
    r->slip = rate * (2 * pyramid->sin_phi * mean - pyramid->strength);
    const double apex = (pyramid->strength + pyramid->hardening * r->slip) / (2 * pyramid->sin_phi);
    r->stress[0] = r->stress[1] = r->stress[2] = apex;
    return true;
}

/* Slip on the main face closes the gaps s0 - s1 and s1 - s2 at known rates: the first to close
 * names the edge, and an edge that closes the other gap too has passed the apex. */
static bool return_to_friction(const Pyramid *pyramid, const double trial[3], double tolerance,
                               PyramidReturn *r) {
    double *s = r->stress;
    TRY(solve_set(pyramid, &PLANE, trial, r));
    if (s[0] >= s[1] && s[1] >= s[2])
        return true;
    if ((trial[0] - trial[1]) * (1 - pyramid->sin_psi) <=
        (trial[1] - trial[2]) * (1 + pyramid->sin_psi)) {
        TRY(solve_set(pyramid, &COMPRESSION_EDGE, trial, r));
        s[0] = s[1] = 0.5 * (s[0] + s[1]);
    } else {
        TRY(solve_set(pyramid, &EXTENSION_EDGE, trial, r));
        s[1] = s[2] = 0.5 * (s[1] + s[2]);
    }
    if (s[0] >= s[2] || (pyramid->sin_phi < YIELD_TOLERANCE && s[0] >= s[2] - tolerance))
        return true;
    return return_to_apex(pyramid, trial, r);
}

/* A hardening apex that starts inside the cut-off slips until it is at the cut-off's tip. */
static bool return_to_tip(const Pyramid *pyramid, const double trial[3], PyramidReturn *r) {
    r->at_apex = false;
    TRY(pyramid->hardening > 0 && solve_set(pyramid, &TIP, trial, r));
    r->slip = friction_excess(pyramid, r->stress) / pyramid->hardening;
    return r->slip > 0;
}

/* On the border between two sets rounding may fault both; they then agree, so take the better. */
static bool return_to_cut_off(const Pyramid *pyramid, const double trial[3], double tolerance,
                              PyramidReturn *best) {
    double least = INFINITY;
    for (int k = 0; k < COUNT(CUT_SETS) && least > tolerance; k++) {
        PyramidReturn r = {.at_apex = false};
        const double breach =
            solve_set(pyramid, &CUT_SETS[k], trial, &r) ? violation(pyramid, &r) : INFINITY;
        if (breach < least) {
            least = breach;
            *best = r;
        }
    }
    return least <= 1e4 * tolerance || return_to_tip(pyramid, trial, best);
}

bool pyramid_return(const Pyramid *pyramid, const double trial[3], PyramidReturn *result) {
    const double tolerance =
        YIELD_TOLERANCE * (fabs(trial[0]) + fabs(trial[2]) + pyramid->strength);
    memcpy(result->stress, trial, sizeof result->stress);
    result->slip = 0;
    result->count = 0;
    result->at_apex = false;
    const bool solved = friction_excess(pyramid, trial) <= tolerance ||
                        return_to_friction(pyramid, trial, tolerance, result);
    if (solved && result->stress[0] <= pyramid->tension + tolerance)
        return true;
    return isfinite(pyramid->tension) && return_to_cut_off(pyramid, trial, tolerance, result);
}

static double respond_at_apex(const Pyramid *pyramid, const PyramidReturn *r,
                              const PyramidChange *change, double stress[3]) {
    const double K = pyramid->elasticity.K, push = 2 * pyramid->sin_phi;
    const double volume =
        change->strain[0] + change->strain[1] + change->strain[2] - 2 * change->sin_psi * r->slip;
    const double gain = change->strength - 2 * change->sin_phi * r->stress[0];
    const double slip = apex_slip_rate(pyramid) * (push * K * volume - gain);
    stress[0] = stress[1] = stress[2] = (gain + pyramid->hardening * slip) / push;
    return slip;
}

double pyramid_respond(const Pyramid *pyramid, const PyramidReturn *result,
                       const PyramidChange *change, double stress[3]) {
    if (result->at_apex)
        return respond_at_apex(pyramid, result, change, stress);
    double strain[3], f[3] = {0}, multiplier[3];
    memcpy(strain, change->strain, sizeof strain);
    for (int a = 0; a < result->count; a++) {
        const Face face = result->face[a];
        if (!is_frictional(face))
            continue;
        strain[MAJOR[face]] -= change->sin_psi * result->multiplier[a];
        strain[MINOR[face]] -= change->sin_psi * result->multiplier[a];
        f[a] = change->sin_phi * (result->stress[MAJOR[face]] + result->stress[MINOR[face]]) -
               change->strength;
    }
    stiffen(pyramid->elasticity, strain, stress);
    for (int a = 0; a < result->count; a++)
        f[a] += dot3(result->normal[a], stress);
    return relax(result, result->count, f, multiplier, stress);
}
