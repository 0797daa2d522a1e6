#include "study/simulate.h"

#include "driver/event.h"

typedef struct {
    const Loop *loop;
    long cycle;
} OpenLoop;

typedef struct {
    const Simulation *simulation;
    Outcome *outcome;
    Event event;
    const Stage *stage;
    OpenLoop open[MAX_LOOP_DEPTH];
    int depth;
    bool watching;       /* some `until` applies */
    const Until *landed; /* the one that cut the last sub-step short */
    int leave_to;        /* the depth to unwind to; above `depth` while none is met */
    long waypoint;
    long iterations_before;
    Tensor consolidated; /* the stress at which undrained loading began */
    double tangent[TANGENT_TERMS];
    Driver driver;
} Walk;

enum { GO_ON = MAX_LOOP_DEPTH + 1 };

static Sample sample_of(const Walk *walk, const State *state) {
    Sample sample = walk->event.sample;
    sample.state = state;
    return sample;
}

static bool emit(Walk *walk, EventKind kind) {
    walk->event.kind = kind;
    walk->outcome->cancelled = !walk->simulation->observe(walk->simulation->context, &walk->event);
    return !walk->outcome->cancelled;
}

typedef struct {
    const Walk *walk;
    const Until *until;
} Watched;

static Margin margin_of(const void *context, const State *state) {
    const Watched *watched = context;
    const Until *until = watched->until;
    const Sample sample = sample_of(watched->walk, state);
    const double left = expression_value(&until->left, &sample),
                 right = expression_value(&until->right, &sample);
    const double stress =
        until->kind == KIND_STRESS
            ? largest_component(&state->stress) + 1e-2 * watched->walk->driver.newton.largest_stress
            : 0;
    const double strain = until->kind == KIND_STRAIN ? largest_component(&state->strain) : 0;
    const bool rising = until->relation >= RELATION_ABOVE,
               strict = until->relation == RELATION_ABOVE || until->relation == RELATION_BELOW;
    return (Margin){rising ? left - right : right - left,
                    larger(smaller(fabs(left), fabs(right)), stress + strain), strict};
}

/* Level k below `depth` is a loop; level `depth` is the stage. */
static const Until *untils_at(const Walk *walk, int level) {
    return level < walk->depth ? walk->open[level].loop->until : walk->stage->until;
}

/* Shortens the last sub-step to the first condition that it met. */
static bool land(Walk *walk) {
    for (int level = 0; level <= walk->depth; level++)
        for (const Until *until = untils_at(walk, level); until; until = until->next) {
            const Watched watched = {walk, until};
            bool met = false;
            if (until->bends && !until->counts && walk->driver.controlled &&
                !margin_met(margin_of(&watched, walk->driver.now)))
                TRY(event_seek(&walk->driver, margin_of, &watched));
            if (!until->counts && margin_met(margin_of(&watched, walk->driver.now)))
                TRY(event_land(&walk->driver, margin_of, &watched, &met));
            walk->landed = met ? until : walk->landed;
        }
    return true;
}

/* The outermost condition that holds now decides how far to unwind. */
static const Until *first_met(Walk *walk) {
    for (int level = 0; level <= walk->depth; level++)
        for (const Until *until = untils_at(walk, level); until; until = until->next)
            if (until == walk->landed ||
                margin_met(margin_of(&(Watched){walk, until}, walk->driver.now))) {
                walk->landed = NULL;
                walk->leave_to = level;
                return until;
            }
    return NULL;
}

static bool announce(Walk *walk, const Until *until) {
    walk->event.until = until;
    walk->event.index =
        walk->depth > 0
            ? walk->open[walk->leave_to < walk->depth ? walk->leave_to : walk->depth - 1].cycle
            : 0;
    return emit(walk, EVENT_UNTIL);
}

static void explain_stop(const Walk *walk) {
    const Driver *driver = &walk->driver;
    const Stage *stage = walk->stage;
    Error *error = &walk->outcome->error;
    const int driven = stage->driven < 0 ? 0 : stage->driven;
    const char *name = stage->driven < 0 ? "time" : stage->driven_text;
    const double value = stage->driven < 0
                             ? driver->now->time
                             : form_value(&stage->control.form[driven], driver->now) + 0.0;
    const bool sure = !driver->newton.material->traits.inexact_tangent &&
                      driver->newton.tangent != TANGENT_ELASTIC;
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
    error_append(error, " (stage %ld, step %ld", walk->event.sample.stage, walk->event.sample.step);
    if (walk->depth > 0)
        error_append(error, ", cycle %ld", walk->open[walk->depth - 1].cycle);
    error_append(error, ")");
    error_locate(error, &stage->place);
    walk->outcome->status = STATUS_STOPPED;
}

/* That of the last sub-step; where there has been none, the elastic one. */
static void take_tangent(Walk *walk) {
    Driver *driver = &walk->driver;
    const Material *material = driver->newton.material;
    Stiffness d;
    State end;
    const Increment last =
        walk->event.sample.step > 0 ? driver_last_increment(driver) : (Increment){.duration = 0};
    const Update update = walk->event.sample.step > 0
                              ? material_update(material, driver->before, &last, &end, &d)
                              : material_elastic_stiffness(material, driver->now, &last, &d);
    if (!update.failure)
        stiffness_to_voigt(&d, walk->tangent);
    walk->event.sample.beside = update.failure ? NULL : walk->tangent;
}

static void take_sample(Walk *walk) {
    walk->event.sample = sample_of(walk, walk->driver.now);
    walk->event.sample.iterations =
        walk->driver.newton.counters.iterations - walk->iterations_before;
    walk->event.fraction = walk->driver.leg.done;
    walk->event.spent = walk->driver.spent;
}

/* The last state that was reached becomes a row. */
static bool stop(Walk *walk) {
    driver_drop_noise(&walk->driver);
    explain_stop(walk);
    const bool advanced = walk->driver.leg.done > 0;
    walk->event.sample.step -= !advanced;
    walk->event.sample.state = walk->driver.now;
    walk->event.last = true;
    if (advanced)
        take_sample(walk);
    if (!advanced || emit(walk, EVENT_ROW))
        emit(walk, EVENT_STOP);
    return false;
}

static double next_limit(Walk *walk) {
    const Simulation *simulation = walk->simulation;
    for (; walk->waypoint < simulation->waypoint_count; walk->waypoint++) {
        const Waypoint *next = &simulation->waypoints[walk->waypoint];
        if (next->step > walk->event.sample.step)
            break;
        if (next->step == walk->event.sample.step && next->fraction > walk->driver.leg.done)
            return next->fraction;
    }
    return 1;
}

static bool reach_row(Walk *walk, const Goal *goal) {
    Driver *driver = &walk->driver;
    walk->iterations_before = driver->newton.counters.iterations;
    walk->event.sample.step++;
    /* A ramp so slight that its first step rounds to nothing may still move later. */
    if (walk->event.index > 0 && !walk->stage->replays && driver->leg.moves)
        driver_aim_on(driver, goal);
    else
        driver_aim(driver, goal, 1 / (double)walk->stage->steps);
    for (;;) {

        if (!driver_step(driver, next_limit(walk)) || (walk->watching && !land(walk)))
            return stop(walk);
        take_sample(walk);
        if (walk->simulation->test->output.tangent)
            take_tangent(walk);
        if (walk->landed || driver->leg.done == 1)
            return true;

        TRY(emit(walk, EVENT_SUBSTEP));
    }
}

/* Where each condition starts and, on a ramp, ends. */
typedef struct {
    Goal start;
    double end[6];
} Course;

static Goal goal_of_row(const Stage *stage, const Course *course, long row) {
    const bool last = row + 1 == stage->steps;
    const double fraction = (double)(row + 1) / (double)stage->steps;
    Goal goal;
    for (int i = 0; i < 6; i++)
        goal.value[i] =
            course->start.value[i] + fraction * (course->end[i] - course->start.value[i]);
    if (last)
        memcpy(goal.value, course->end, sizeof goal.value);
    for (int i = 0; stage->replays && i < 6; i++)
        if (stage->load[i].series)
            goal.value[i] = course->end[i] + stage->load[i].series[row];
    goal.elapsed = stage->times ? stage->times[row] : fraction * stage->duration;
    return goal;
}

static double largest_imposed_strain(const Stage *stage, const State *now) {
    double strain = 0;
    for (int k = 0; k < stage->control.fixed_count; k++) {
        const int i = stage->control.fixed[k];
        const Load *load = &stage->load[i];
        const double end = load->value +
                           (load->relative ? form_value(&stage->control.form[i], now) : 0),
                     per_unit = 1 / stage->control.strain_size[i];
        strain = larger(strain, per_unit * fabs(end));
        for (long row = 0; load->series && row < stage->steps; row++)
            strain = larger(strain, per_unit * fabs(end + load->series[row]));
    }
    return strain;
}

static void follow_water(Walk *walk, const Stage *stage) {
    Sample *sample = &walk->event.sample;
    const Quantity held = stage->kind == STAGE_TRIAXIAL_UNDRAINED ? Q_SIG_R : Q_SIG_A;
    if (sample->water.factor == 0)
        walk->consolidated = sample->state->stress;
    sample->water =
        is_undrained(stage->kind)
            ? (PoreWater){held, quantity_value(Q_U, sample) + quantity_value(held, sample), -1,
                          held == Q_SIG_A ? -walk->consolidated.v[ZZ]
                                          : pressure(&walk->consolidated)}
            : (PoreWater){.factor = 0};
}

static Course begin_stage(Walk *walk, const Stage *stage) {
    walk->stage = stage;
    Sample *sample = &walk->event.sample;
    if (walk->depth > 0)
        sample->cycle = walk->open[walk->depth - 1].cycle;
    follow_water(walk, stage);
    walk->watching = false;
    for (int level = 0; level <= walk->depth; level++)
        walk->watching |= untils_at(walk, level) != NULL;
    driver_control(&walk->driver, &stage->control, largest_imposed_strain(stage, walk->driver.now),
                   !walk->watching);
    Course course = {.start = walk->driver.leg.to};
    for (int i = 0; i < 6; i++)
        course.end[i] =
            stage->load[i].value + (stage->load[i].relative ? course.start.value[i] : 0);
    return course;
}

static bool run_stage(Walk *walk, const Stage *stage) {
    const Course course = begin_stage(walk, stage);
    walk->event.sample.stage++;
    TRY(emit(walk, EVENT_STAGE));
    const Until *met = walk->watching ? first_met(walk) : NULL;
    for (long row = 0; !met && row < stage->steps; row++) {
        const Goal goal = goal_of_row(stage, &course, row);
        walk->event.index = row;
        TRY(reach_row(walk, &goal));
        met = walk->watching ? first_met(walk) : NULL;
        walk->event.last = met || row + 1 == stage->steps;
        TRY(emit(walk, EVENT_ROW));
    }
    TRY(!met || announce(walk, met));
    if (walk->leave_to == walk->depth)
        walk->leave_to = GO_ON;
    return true;
}

static bool run_actions(Walk *walk, const Action *action);

static bool run_loop(Walk *walk, const Action *action) {
    OpenLoop *open = &walk->open[walk->depth++];
    *open = (OpenLoop){action->loop, 0};
    while (walk->leave_to == GO_ON && open->cycle < action->loop->count) {
        walk->event.action = action;
        walk->event.index = walk->event.sample.cycle = ++open->cycle;
        TRY(emit(walk, EVENT_CYCLE_BEGIN) && run_actions(walk, action->loop->body));
        walk->event.action = action;
        walk->event.index = walk->event.sample.cycle = open->cycle;
        walk->event.last = walk->leave_to == GO_ON;
        TRY(emit(walk, EVENT_CYCLE_END));
    }
    if (walk->leave_to == --walk->depth)
        walk->leave_to = GO_ON;
    return true;
}

static bool zero_strain(Walk *walk) {
    Sample *sample = &walk->event.sample;
    const double u = quantity_value(Q_U, sample);
    if (sample->void_ratio > 0)
        sample->void_ratio = quantity_value(Q_E, sample);
    driver_zero_strain(&walk->driver);
    sample->water.origin += u - quantity_value(Q_U, sample);
    return emit(walk, EVENT_ZERO);
}

static bool run_actions(Walk *walk, const Action *action) {
    for (; action && walk->leave_to == GO_ON; action = action->next) {
        walk->event.action = action;
        if (action->stage)
            TRY(run_stage(walk, action->stage));
        else if (action->zeroes)
            TRY(zero_strain(walk));
        else
            TRY(action->loop ? run_loop(walk, action) : emit(walk, EVENT_CHECK));
    }
    return true;
}

void simulate_here(const Simulation *simulation, Outcome *outcome) {
    const Test *test = simulation->test;
    memset(outcome, 0, offsetof(Outcome, error));
    State start;
    if (!material_start(&test->material, &test->start, &start, &outcome->error)) {
        error_locate(&outcome->error, &test->place);
        outcome->status = STATUS_BAD_INPUT;
        return;
    }
    Walk walk;
    memset(&walk, 0, offsetof(Walk, driver));
    walk.simulation = simulation;
    walk.outcome = outcome;
    walk.leave_to = GO_ON;
    driver_begin(&walk.driver, &test->material, &simulation->solver, &start);
    walk.event = (Event){.sample = {.state = walk.driver.now, .void_ratio = test->start.void_ratio},
                         .last = true};
    if (test->output.tangent)
        take_tangent(&walk);
    if (emit(&walk, EVENT_START))
        run_actions(&walk, test->actions);
    outcome->counters = walk.driver.newton.counters;
    outcome->uncertainty = estimator_uncertainty(&walk.driver.estimator);
}
