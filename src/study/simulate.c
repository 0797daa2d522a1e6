#include "study/simulate.h"

#include "study/course.h"
#include "study/stop.h"
#include "study/until.h"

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
    Untils untils;
    int leave_to; /* the depth to unwind to; above `depth` while none is met */
    long waypoint;
    long iterations_before;
    double leg_start, leg_end; /* as fractions of the row */
    Tensor consolidated;       /* the stress at which undrained loading began */
    double tangent[TANGENT_TERMS];
    Driver driver;
    Course course;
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

static void watch_untils(Walk *walk) {
    Untils *untils = &walk->untils;
    untils->levels = 0;
    for (int k = 0; k <= walk->depth; k++) {
        untils->level[k] = k < walk->depth ? walk->open[k].loop->until : walk->stage->until;
        untils->levels = untils->level[k] ? k + 1 : untils->levels;
    }
}

/* Its level is how far to unwind. */
static const Until *first_met(Walk *walk) {
    return walk->untils.levels > 0
               ? untils_met(&walk->untils, &walk->driver, &walk->event.sample, &walk->leave_to)
               : NULL;
}

static bool announce(Walk *walk, const Until *until) {
    walk->event.until = until;
    walk->event.index =
        walk->depth > 0
            ? walk->open[walk->leave_to < walk->depth ? walk->leave_to : walk->depth - 1].cycle
            : 0;
    return emit(walk, EVENT_UNTIL);
}

/* That of the last sub-step; where there has been none, the elastic one. */
static void take_tangent(Walk *walk) {
    Driver *driver = &walk->driver;
    const Material *material = driver->newton.material;
    Stiffness d;
    State end;
    Goal goal;
    const Increment last =
        walk->event.sample.step > 0
            ? increment_between(&walk->stage->control, driver->before, driver->now, &goal)
            : (Increment){.duration = 0};
    const Update update = walk->event.sample.step > 0
                              ? material_update(material, driver->before, &last, &end, &d)
                              : material_elastic_stiffness(material, driver->now, &last, 0, &d);
    if (!update.failure)
        stiffness_to_voigt(&d, walk->tangent);
    walk->event.sample.beside = update.failure ? NULL : walk->tangent;
}

static double row_fraction(const Walk *walk) {
    const double done = walk->driver.leg.done;
    return done == 1 ? walk->leg_end : walk->leg_start + done * (walk->leg_end - walk->leg_start);
}

static void take_sample(Walk *walk) {
    walk->event.sample = sample_of(walk, walk->driver.now);
    walk->event.sample.iterations =
        walk->driver.newton.counters.iterations - walk->iterations_before;
    walk->event.fraction = row_fraction(walk);
    walk->event.spent = walk->driver.spent;
}

/* Ends the run, for the outcome's cause. The last state that was reached becomes a row. */
static bool stop(Walk *walk, bool advanced) {
    walk->outcome->status = walk->outcome->error.status = STATUS_STOPPED;
    walk->event.sample.state = walk->driver.now;
    walk->event.last = true;
    if (advanced)
        take_sample(walk);
    if (!advanced || emit(walk, EVENT_ROW))
        emit(walk, EVENT_STOP);
    return false;
}

static bool stop_in_row(Walk *walk) {
    const bool advanced = row_fraction(walk) > 0;
    walk->event.sample.step -= !advanced;
    return stop(walk, advanced);
}

static bool stop_driver(Walk *walk) {
    Error *error = &walk->outcome->error;
    const Stage *stage = walk->stage;
    driver_drop_noise(&walk->driver);
    const Sample sample = sample_of(walk, walk->driver.now);
    describe_stop(&walk->driver, stage, &sample, error);
    error_append(error, " (stage %ld, step %ld", sample.stage, sample.step);
    if (walk->depth > 0)
        error_append(error, ", cycle %ld", sample.cycle);
    if (stage->field[0] || stage->has_function || stage->holds)
        error_append(error, ", time %.9g s", sample.state->time);
    if (stage->field[0])
        error_append(error, ", temperature %.9g", sample.state->temperature);
    error_append(error, ")");
    error_locate(error, &stage->place);
    return stop_in_row(walk);
}

/* As a fraction of the leg. */
static double next_limit(Walk *walk) {
    const Simulation *simulation = walk->simulation;
    for (; walk->waypoint < simulation->waypoint_count; walk->waypoint++) {
        const Waypoint *next = &simulation->waypoints[walk->waypoint];
        const double fraction =
            (next->fraction - walk->leg_start) / (walk->leg_end - walk->leg_start);
        if (next->step > walk->event.sample.step)
            break;
        if (next->step == walk->event.sample.step && fraction > walk->driver.leg.done)
            return smaller(fraction, 1);
    }
    return 1;
}

static void commit(const Walk *walk) {
    const Driver *driver = &walk->driver;
    Goal goal;
    const Increment last =
        increment_between(&walk->stage->control, driver->before, driver->now, &goal);
    material_commit(driver->newton.material, driver->before, &last);
}

static inline bool follow_leg(Walk *walk) {
    Driver *driver = &walk->driver;
    for (;;) {
        if (!driver_step(driver, next_limit(walk)) ||
            (walk->untils.levels > 0 && !untils_land(&walk->untils, driver, &walk->event.sample)))
            return stop_driver(walk);
        take_sample(walk);
        if (walk->simulation->test->output.tangent)
            take_tangent(walk);
        if (driver->newton.material->traits.keeps_history)
            commit(walk);
        if (walk->untils.landed || driver->leg.done == 1)
            return true;
        TRY(emit(walk, EVENT_SUBSTEP));
    }
}

static bool follow_functions(Walk *walk) {
    Course *course = &walk->course;
    course_begin_row(course, walk->event.index);
    for (;;) {
        Goal goal;
        walk->leg_start = walk->leg_end = course->leg_end;
        if (!course_next_leg(course, &goal, &walk->outcome->error))
            return stop_in_row(walk);
        walk->leg_end = course->leg_end;
        driver_aim(&walk->driver, &goal,
                   (walk->leg_end - walk->leg_start) / (double)walk->stage->steps);
        TRY(follow_leg(walk));
        if (walk->untils.landed || walk->leg_end == 1)
            return true;
        TRY(emit(walk, EVENT_SUBSTEP));
    }
}

static bool reach_row(Walk *walk) {
    Driver *driver = &walk->driver;
    walk->iterations_before = driver->newton.counters.iterations;
    walk->event.sample.step++;
    if (walk->course.watched_count > 0)
        return follow_functions(walk);
    const Goal goal = course_row(&walk->course, walk->event.index);
    /* A ramp so slight that its first step rounds to nothing may still move later. */
    if (walk->event.index > 0 && !walk->stage->replays && driver->leg.moves)
        driver_aim_on(driver, &goal);
    else
        driver_aim(driver, &goal, 1 / (double)walk->stage->steps);
    return follow_leg(walk);
}

static void follow_water(Walk *walk, const Stage *stage) {
    Sample *sample = &walk->event.sample;
    const double u = quantity_value(Q_U, sample);
    if (sample->water.factor == 0)
        walk->consolidated = walk->driver.now->stress;
    sample->water = stage->water;
    sample->water.origin = u - quantity_value(Q_U, sample);
    sample->water.reference =
        stage->water.source == Q_SIG_A ? -walk->consolidated.v[ZZ] : pressure(&walk->consolidated);
}

static bool begin_stage(Walk *walk, const Stage *stage) {
    Sample *sample = &walk->event.sample;
    Driver *driver = &walk->driver;
    walk->stage = stage;
    walk->leg_start = 0;
    walk->leg_end = 1;
    if (walk->depth > 0)
        sample->cycle = walk->open[walk->depth - 1].cycle;
    follow_water(walk, stage);
    watch_untils(walk);
    driver_control(driver, &stage->control);
    if (!course_begin(&walk->course, walk->simulation->test, stage, &driver->leg.to, sample,
                      &walk->outcome->error)) {
        walk->outcome->status = STATUS_BAD_INPUT;
        return sample->step > 0 && stop(walk, false);
    }
    driver_expect(driver, course_imposed_strain(&walk->course), walk->untils.levels == 0);
    driver->leg.bend = course_bend(&walk->course);
    sample->stage++;
    return emit(walk, EVENT_STAGE);
}

/* Other values that do not exist are empty fields, but a `table` must cover the run. */
static bool check_tables(Walk *walk) {
    const Sample *sample = &walk->event.sample;
    Error *error = &walk->outcome->error;
    for (const Tabled *entry = walk->simulation->test->tabled; entry; entry = entry->next) {
        if (!isnan(expression_value(&entry->written.code, sample)) ||
            (entry->stage && entry->stage != walk->stage))
            continue;
        (void)FAIL(error, "this has no value at time = %.9g s: ", sample->state->time);
        if (expression_explain(&entry->written.code, sample, error))
            return LOCATED(error, &entry->written.place) || stop(walk, false);
    }
    return true;
}

static bool run_stage(Walk *walk, const Stage *stage) {
    TRY(begin_stage(walk, stage));
    const Until *met = first_met(walk);
    for (long row = 0; !met && row < stage->steps; row++) {
        if (walk->simulation->outlined && stage->outline && !stage->outline[row])
            continue;
        walk->event.index = row;
        TRY(reach_row(walk));
        met = first_met(walk);
        walk->event.last = met || row + 1 == stage->steps;
        TRY(emit(walk, EVENT_ROW) && check_tables(walk));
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
    driver_forget_slight_jumps(&walk.driver);
    outcome->counters = walk.driver.newton.counters;
    outcome->given_up = walk.driver.newton.given_up != NULL;
    outcome->uncertainty = estimator_uncertainty(&walk.driver.estimator);
}
