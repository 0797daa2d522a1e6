#include "study/course.h"

#include "core/root.h"
#include "plan/enclosure.h"

/* A function may begin this far from the present value, relative to the larger of the two. */
#define START_TOLERANCE 1e-6

/* A change of a function by this share of its size is rounding. */
#define NEGLIGIBLE 1e-12

enum { MOST_PIECES = 100000 };

static double value_at(const Course *course, const Written *function, const Goal *goal,
                       Error *why) {
    State state;
    state.elapsed = goal->elapsed;
    state.time = course->start_time + goal->elapsed;
    state.temperature = goal->value[LOAD_TEMPERATURE];
    if (why)
        expression_explain(&function->code, &(Sample){.state = &state}, why);
    return expression_value(&function->code, &(Sample){.state = &state});
}

static void apply_functions(const Course *course, Goal *goal) {
    for (int i = 0; i < MAX_LOADS; i++)
        if (course->stage->load[i].function)
            goal->value[i] =
                course->end[i] + value_at(course, course->stage->load[i].function, goal, NULL);
}

static bool refuse_value(const Course *course, const Written *function, const Goal *goal,
                         Error *error) {
    (void)FAIL(error, "this has no finite value at time = %.9g s",
               course->start_time + goal->elapsed);
    if (expression_uses(&function->code, Q_TEMPERATURE))
        error_append(error, ", temperature = %.9g", goal->value[LOAD_TEMPERATURE]);
    error_append(error, ": ");
    value_at(course, function, goal, error);
    return LOCATED(error, &function->place);
}

static double size_of_state(const Control *control, int load, const State *state) {
    return load >= LOAD_TEMPERATURE
               ? 0
               : control->stress_size[load] * largest_component(&state->stress) +
                     control->strain_size[load] * (largest_component(&state->strain) + 1e-8);
}

static bool begin_function(Course *course, int i, const State *state, Error *error) {
    const Load *load = &course->stage->load[i];
    const double first = value_at(course, load->function, &course->start, NULL),
                 gap = course->start.value[i] - (course->end[i] + first),
                 later = value_at(course, load->function,
                                  &(Goal){.elapsed = 0.618 * course->duration}, NULL);
    if (!isfinite(first))
        return refuse_value(course, load->function, &course->start, error);
    course->gap[i] = gap;
    course->watched[course->watched_count++] = load->function;
    if (fabs(gap) <=
        START_TOLERANCE * larger(fabs(first), size_of_state(&course->stage->control, i, state)) +
            (isfinite(later) ? NEGLIGIBLE * fabs(later) : 0))
        return true;
    if (load->relative)
        return FAIL_AT(error, &load->function->place,
                       "with `+=` a function is added to the present value, so it must begin at 0, "
                       "not at %.9g; subtract that, or ramp there first",
                       first);
    return FAIL_AT(error, &load->function->place,
                   "this function begins at %.9g, but %s is %.9g at time = %.9g s; ramp there "
                   "first, or write `+=` and a function that begins at 0",
                   first + 0.0, stage_condition(course->stage, i)->text, first + gap,
                   course->start_time);
}

bool course_begin(Course *course, const Test *test, const Stage *stage, const Goal *start,
                  const Sample *sample, Error *error) {
    course->stage = stage;
    course->start_time = sample->state->time;
    course->start = course->row_end = *start;
    course->watched_count = 0;
    for (int i = 0; i < MAX_LOADS; i++) {
        const Load *load = &stage->load[i];
        const bool total = i < stage->given_count && condition_is_total(&stage->given[i]);
        course->gap[i] = 0;
        course->end[i] =
            load->value + (load->relative ? start->value[i]
                           : total        ? start->value[i] - quantity_value(Q_P_TOTAL, sample)
                                          : 0);
    }
    course->duration =
        stage->rate > 0
            ? fabs(course->end[stage->driven] - start->value[stage->driven]) / stage->rate
            : stage->duration;
    course->duration = stage->times ? stage->times[stage->steps - 1] : course->duration;
    for (int i = 0; stage->has_function && i < MAX_LOADS; i++)
        TRY(!stage->load[i].function || begin_function(course, i, sample->state, error));
    for (int k = 0; test->variations && stage->field[0] && k < test->variations->count; k++)
        course->watched[course->watched_count++] = test->variations->entry[k].formula;
    memset(course->size, 0, (size_t)course->watched_count * sizeof *course->size);
    return true;
}

double course_imposed_strain(const Course *course) {
    const Stage *stage = course->stage;
    double strain = 0;
    for (int k = 0; k < stage->control.fixed_count; k++) {
        const int i = stage->control.fixed[k];
        const double *series = stage->load[i].series, per_unit = 1 / stage->control.strain_size[i];
        strain = larger(strain, per_unit * fabs(course->end[i]));
        for (long row = 0; series && row < stage->steps; row++)
            strain = larger(strain, per_unit * fabs(course->end[i] + series[row]));
    }
    return strain;
}

Goal course_row(const Course *course, long row) {
    const Stage *stage = course->stage;
    double fraction = (double)(row + 1) / (double)stage->steps;
    Goal goal = {.elapsed = stage->times ? stage->times[row] : fraction * course->duration};
    /* Where only the clock is replayed, a ramp goes by it. */
    if (stage->times && stage->ramps_by_time && course->duration > 0)
        fraction = goal.elapsed / course->duration;
    for (int i = 0; i < MAX_LOADS; i++)
        goal.value[i] =
            course->start.value[i] + fraction * (course->end[i] - course->start.value[i]);
    if (fraction == 1)
        memcpy(goal.value, course->end, sizeof goal.value);
    for (int i = 0; stage->replays && i < MAX_LOADS; i++)
        if (stage->load[i].series)
            goal.value[i] = course->end[i] + stage->load[i].series[row];
    return goal;
}

void course_begin_row(Course *course, long row) {
    course->row_start = course->row_end;
    course->row_end = course_row(course, row);
    course->leg_end = 0;
}

static Goal goal_in_row(const Course *course, double position) {
    Goal goal = leg_goal(&(Leg){.from = course->row_start, .to = course->row_end}, position);
    apply_functions(course, &goal);
    return goal;
}

/* What the watched functions do along a piece of a row; the masks have a bit for each. */
typedef struct {
    unsigned long long rising, falling;
    bool kink, moves, unbounded;
    bool tiny;           /* it cannot be halved */
    const Written *lost; /* one that has no value at its end */
} Piece;

static Piece survey(Course *course, double from, double to) {
    const Goal a = goal_in_row(course, from), b = goal_in_row(course, to);
    const Written *heat = course->stage->load[LOAD_TEMPERATURE].function;
    Stretch stretch = {enclose_line(course->start_time + a.elapsed, course->start_time + b.elapsed),
                       enclose_line(a.elapsed, b.elapsed),
                       enclose_line(a.value[LOAD_TEMPERATURE], b.value[LOAD_TEMPERATURE])};
    if (heat) {
        stretch.temperature = enclose(&heat->code, &stretch);
        stretch.temperature.value.low += course->end[LOAD_TEMPERATURE];
        stretch.temperature.value.high += course->end[LOAD_TEMPERATURE];
    }
    Piece piece = {.tiny = to - from <= ROUNDING * to + 1e-30 ||
                           (b.elapsed - a.elapsed <= ROUNDING * b.elapsed &&
                            course->row_end.elapsed > course->row_start.elapsed)};
    for (int k = 0; k < course->watched_count; k++) {
        const Enclosure e = enclose(&course->watched[k]->code, &stretch);
        const double last = value_at(course, course->watched[k], &b, NULL),
                     range = e.value.high - e.value.low;
        course->size[k] =
            larger(fabs(value_at(course, course->watched[k], &a, NULL)), course->size[k]);
        const bool moves =
            !(smaller(range, larger(-e.slope.low, e.slope.high)) <= NEGLIGIBLE * course->size[k]);
        piece.rising |= (unsigned long long)(moves && e.slope.high > 0) << (unsigned)k;
        piece.falling |= (unsigned long long)(moves && e.slope.low < 0) << (unsigned)k;
        piece.kink |= e.kink;
        piece.moves |= moves;
        piece.unbounded |= !isfinite(range);
        piece.lost =
            piece.lost || (isfinite(last) && isfinite(range)) ? piece.lost : course->watched[k];
    }
    return piece;
}

static bool is_settled(const Piece *piece) {
    return piece->tiny ||
           (!piece->lost && (!piece->moves || (!piece->kink && !(piece->rising & piece->falling))));
}

/* Whether more than rounding lies between two positions. */
static bool are_apart(const Course *course, double from, double to) {
    const double duration = course->row_end.elapsed - course->row_start.elapsed;
    return to - from >
           1e3 * NEGLIGIBLE * (duration > 0 ? to + course->row_start.elapsed / duration : 1);
}

/* Pieces are halved until their bounds tell, and grow again after. */
static bool find_turn(Course *course, Error *error) {
    const double start = course->leg_start;
    double *at = &course->leg_end, length = 1;
    Piece seen = {0};
    for (int count = 0; *at < 1 && (count < MOST_PIECES || *at == start); count++) {
        const double end = smaller(1, *at + length);
        const Piece piece = survey(course, *at, end);
        length = (end - *at) * (is_settled(&piece) ? 2 : 0.5);
        if (!is_settled(&piece))
            continue;
        if (piece.lost) {
            const Goal goal =
                goal_in_row(course, smaller(1, end + (piece.unbounded ? 0 : 1e-6 * end)));
            return (!piece.unbounded && are_apart(course, start, *at)) ||
                   refuse_value(course, piece.lost, &goal, error);
        }
        if (!piece.tiny && ((seen.rising & piece.falling) || (seen.falling & piece.rising)))
            break;
        seen.rising |= piece.tiny ? 0 : piece.rising;
        seen.falling |= piece.tiny ? 0 : piece.falling;
        *at = end;
        if (piece.kink && are_apart(course, start, end) && are_apart(course, end, 1))
            break;
    }
    return true;
}

bool course_next_leg(Course *course, Goal *goal, Error *error) {
    if (course->leg_end > 0 || course->row_start.elapsed > 0)
        memset(course->gap, 0, sizeof course->gap);
    course->leg_start = course->leg_end;
    TRY(find_turn(course, error));
    *goal = goal_in_row(course, course->leg_end);
    return true;
}

static void bend(const void *context, double fraction, Goal *goal) {
    const Course *course = context;
    apply_functions(course, goal);
    for (int i = 0; i < MAX_LOADS; i++)
        goal->value[i] += (1 - fraction) * course->gap[i];
}

Bend course_bend(const Course *course) {
    return (Bend){course->stage->has_function ? bend : NULL, course};
}
