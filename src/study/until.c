#include "study/until.h"

#include "driver/event.h"

typedef struct {
    const Driver *driver;
    const Sample *sample;
    const Until *until;
} Watched;

static Margin margin_of(const void *context, const State *state) {
    const Watched *watched = context;
    const Until *until = watched->until;
    Sample sample = *watched->sample;
    sample.state = state;
    const double left = expression_value(&until->left, &sample),
                 right = expression_value(&until->right, &sample);
    const double stress =
        until->kind == KIND_STRESS
            ? largest_component(&state->stress) + 1e-2 * watched->driver->newton.largest_stress
            : 0;
    const double strain = until->kind == KIND_STRAIN ? largest_component(&state->strain) : 0;
    const bool rising = until->relation >= RELATION_ABOVE,
               strict = until->relation == RELATION_ABOVE || until->relation == RELATION_BELOW;
    return (Margin){rising ? left - right : right - left,
                    larger(smaller(fabs(left), fabs(right)), stress + strain), strict};
}

static bool holds(const Watched *watched) {
    return margin_met(margin_of(watched, watched->driver->now));
}

bool untils_land(Untils *untils, Driver *driver, const Sample *sample) {
    for (int level = 0; level < untils->levels; level++)
        for (const Until *until = untils->level[level]; until; until = until->next) {
            const Watched watched = {driver, sample, until};
            bool met = false;
            if (until->bends && !until->counts && driver->controlled && !holds(&watched))
                TRY(event_seek(driver, margin_of, &watched));
            if (!until->counts && holds(&watched))
                TRY(event_land(driver, margin_of, &watched, &met));
            untils->landed = met ? until : untils->landed;
        }
    return true;
}

const Until *untils_met(Untils *untils, const Driver *driver, const Sample *sample, int *level) {
    for (int k = 0; k < untils->levels; k++)
        for (const Until *until = untils->level[k]; until; until = until->next)
            if (until == untils->landed || holds(&(Watched){driver, sample, until})) {
                untils->landed = NULL;
                *level = k;
                return until;
            }
    return NULL;
}
