#include "plan/components.h"

#define BIT(component) (1U << (unsigned)(component))
#define SHEARS (BIT(XY) | BIT(XZ) | BIT(YZ))

static unsigned components_of(const Tensor *weights) {
    unsigned bits = 0;
    for (int i = 0; i < 6; i++)
        bits |= weights->v[i] != 0 ? BIT(i) : 0;
    return bits;
}

static unsigned moved_by(const Stage *stage) {
    unsigned bits = 0;
    for (int i = 0; i < stage->given_count; i++)
        if (stage->given[i].moves)
            bits |= components_of(&stage->control.form[i].stress) |
                    components_of(&stage->control.form[i].strain);
    return bits;
}

/* Shear alone, or in step with stretches, keeps the principal axes. Before or after them it does
 * not. */
static bool rotates(const Stage *stage, unsigned now, unsigned before) {
    return is_simple_shear(stage->kind) ||
           (now && before && now != before && ((now | before) & SHEARS));
}

static bool leaves_plane(const Test *test, const Stage *stage, unsigned now) {
    for (int i = 0; i < 6; i++)
        if ((now & BIT(i)) && !umat_has_component(test->umat, i))
            return true;
    for (int i = 0; test->umat->ntens == 3 && i < 6; i++)
        if (stage->control.form[i].strain.v[ZZ] != 0)
            return true;
    return test->umat->ntens < 6 && fmod(test->euler[1], 180) != 0;
}

bool check_components(const Test *test, const Stage *stage, unsigned *moved, Error *error) {
    const unsigned now = moved_by(stage), before = *moved;
    *moved |= now;
    if (test->finite && rotates(stage, now, before))
        return FAIL_AT(
            error, &stage->place,
            "this stage rotates the material or its principal axes, and `kinematics = "
            "finite` only stretches it; use pure shear from the start, or small strains");
    if (test->umat && leaves_plane(test, stage, now))
        return FAIL_AT(error, &stage->place,
                       "with `ntens = %ld` the law has only the components %s; drive those, as in "
                       "`stage mixed` with `eps_xx = 1 %%`, and turn its axes only about z",
                       test->umat->ntens,
                       test->umat->ntens == 3 ? "xx, yy and xy" : "xx, yy, zz and xy");
    return true;
}
