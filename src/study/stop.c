#include "study/stop.h"

/* The end of the leg shows it best; but the range may be left only on the way there. */
static bool describe_range(const Driver *driver, Error *error) {
    const Material *material = driver->newton.material;
    const double temperatures[] = {driver->leg.to.value[LOAD_TEMPERATURE],
                                   driver->failed_temperature};
    Heated heated;
    Error why;
    for (int i = 0; material->variations && i < COUNT(temperatures); i++)
        if (!material_at(material, temperatures[i], &heated, &why)) {
            error_set(error, STATUS_STOPPED, NULL,
                      "a parameter leaves its range: at temperature = %.9g, %s", temperatures[i],
                      why.message);
            return true;
        }
    return false;
}

static void describe_cause(const Driver *driver, const char *name, double value, Error *error) {
    const bool sure =
        !driver->newton.material->traits.opaque_state && driver->newton.tangent != TANGENT_ELASTIC;
    if (driver->stop == STOP_LIMIT_LOAD)
        error_set(error, STATUS_STOPPED, NULL,
                  "limit load%s: the material cannot be taken past %s = %.9g; ask for less, or "
                  "drive the strain",
                  sure ? "" : ", or no convergence", name, value);
    else if (driver->stop == STOP_JUMP)
        error_set(error, STATUS_STOPPED, NULL,
                  "the response jumps at %s = %.9g: the softening snaps back, or the state is "
                  "outside the yield surface; `accuracy = off` steps over a jump",
                  name, value);
    else if (driver->stop == STOP_NO_SOLUTION)
        error_set(error, STATUS_STOPPED, NULL,
                  "no solution%s past %s = %.9g: the material cannot carry the held stresses "
                  "there, or its softening snaps back; unload them first, or drive their strains",
                  sure ? "" : ", or no convergence,", name, value);
    else if (driver->stop == STOP_RUNAWAY)
        error_set(error, STATUS_STOPPED, NULL,
                  "the strain runs away at %s = %.9g, past %.3g %%: the stresses are all but more "
                  "than the material can carry; ask for less, or drive the strain",
                  name, value, 100 * driver->runaway);
    else if (driver->stop == STOP_LAW)
        error_set(error, STATUS_STOPPED, NULL, "the law cannot go past %s = %.9g: %s", name, value,
                  driver->law_failure);
    else
        error_set(error, STATUS_STOPPED, NULL,
                  "no convergence at %s = %.9g, however short the step; try another `tangent` or "
                  "`tolerance` in `solver`",
                  name, value);
}

void describe_stop(const Driver *driver, const Stage *stage, const Sample *sample, Error *error) {
    const int driven = stage->driven;
    if (driver->stop != STOP_RUNAWAY && describe_range(driver, error))
        return;
    if (driven < 0)
        describe_cause(driver, "time", driver->now->time, error);
    else if (condition_is_total(stage_condition(stage, driven)))
        describe_cause(driver, stage->driven_text, quantity_value(Q_P_TOTAL, sample), error);
    else
        describe_cause(driver, stage->driven_text,
                       control_value(&stage->control, driven, driver->now) + 0.0, error);
    if (driver->stop == STOP_LIMIT_LOAD && is_undrained(stage->kind) &&
        driver->newton.material->law->family == FAMILY_SAND)
        error_append(error,
                     ": the sand flows here. To follow it, ramp the strain, and end the stage with "
                     "`until %s %s ...`",
                     stage->driven_text, driver->leg.change[driven] > 0 ? ">=" : "<=");
}
