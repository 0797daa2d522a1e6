/* The search runs in rounds, each a fixed list of jobs, so its result does not depend on the number
 * of cores. Quasi-random points are tried; the best, and the user's own, are searched from with the
 * outline as steps; the better part goes on; the tests are weighed against the expectations; bounds
 * that cut the winner off are widened; and it is finished at full accuracy, first on the outline
 * and then on every row. */
#include "os/pool.h"
#include "os/process.h"
#include "study/fit/scatter.h"
#include "study/fit/uncertainty.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

enum { SAMPLES_PER_START = 8, MOST_BALANCINGS = 12, MOST_WIDENINGS = 4 };

typedef enum {
    ROUND_SAMPLE,
    ROUND_EXPLORE,
    ROUND_PURSUE,
    ROUND_BALANCE,
    ROUND_FINISH,
    ROUND_POLISH,
    ROUND_ERRORS,
    ROUNDS
} Round;

static const struct {
    int iterations;
    double tolerance;
} EFFORT[ROUNDS] = {[ROUND_EXPLORE] = {6, 1e-2},
                    [ROUND_PURSUE] = {100, 1e-3},
                    [ROUND_BALANCE] = {100, 1e-3},
                    [ROUND_FINISH] = {200, 1e-4},
                    [ROUND_POLISH] = {200, 1e-5}};

typedef struct {
    Objective objective;
    Domain domain[MAX_UNKNOWNS];
    const Monitor *monitor;
    Fit *fit;
    size_t rows; /* of the bands */
    Round round;
    Candidate *candidate;
    long jobs, done;
} Campaign;

/* The weights follow from the residuals, and the minimum from the weights, until both stand. */
static void improve(Objective *objective, Round round, Candidate *candidate) {
    for (int i = 0; i < MOST_BALANCINGS && !objective->progress->stop; i++) {
        const double change =
            round >= ROUND_BALANCE ? objective_balance(objective, candidate->t) : 0;
        if (i > 0 && change < 0.1)
            break;
        search_from(objective, EFFORT[round].iterations, EFFORT[round].tolerance, candidate);
    }
    if (round == ROUND_PURSUE && leave_plateaus(objective, candidate))
        search_from(objective, EFFORT[round].iterations, EFFORT[round].tolerance, candidate);
}

/* A wrong expectation causes a miss, which weighs the tests down, which keeps the expectation. So
 * the tests are also heard alone, and win if the law can follow them ten times more closely. */
static void hear_tests_alone(Objective *objective, Candidate *candidate) {
    enum { ITERATIONS = 12 };
    const double closer = 0.01 * objective->unit;
    Candidate alone = *candidate;
    objective->unit *= 1e-4;
    search_from(objective, ITERATIONS, EFFORT[ROUND_EXPLORE].tolerance, &alone);
    objective_balance(objective, alone.t);
    if (objective->unit > closer || objective->stopped || alone.misfit >= candidate->misfit)
        return;
    improve(objective, ROUND_BALANCE, &alone);
    if (objective->unit < closer)
        *candidate = alone;
}

static void work(void *context, long job, FILE *reply) {
    Campaign *campaign = context;
    Objective objective = campaign->objective;
    Candidate candidate = campaign->candidate[job];
    Fit *fit = campaign->fit;
    gsl_set_error_handler_off(); /* in this process only */
    objective.accurate = campaign->round >= ROUND_FINISH;
    objective.screening = campaign->round == ROUND_SAMPLE;
    objective.outlined = campaign->round < ROUND_POLISH;
    objective.workers = campaign->jobs == 1 ? campaign->monitor->workers : 1;
    if (!objective_open(&objective))
        abort();
    if (campaign->round == ROUND_ERRORS) {
        estimate_uncertainty(&objective, &candidate, fit);
    } else if (campaign->round != ROUND_SAMPLE) {
        improve(&objective, campaign->round, &candidate);
        if (campaign->round == ROUND_BALANCE && objective.expects)
            hear_tests_alone(&objective, &candidate);
    } else if (job == 0 || !objective.progress->stop) {
        candidate.cost = objective_residuals(&objective, candidate.t, objective.base);
        candidate.misfit = objective.misfit;
    }
    objective_close(&objective);
    fwrite(&candidate, sizeof candidate, 1, reply);
    if (campaign->round != ROUND_ERRORS)
        return;
    fwrite(fit->estimate, sizeof fit->estimate, 1, reply);
    fwrite(fit->prediction, sizeof(Validation), (size_t)objective.plan->test_count, reply);
    fwrite(fit->band, sizeof(double), campaign->rows, reply);
}

static const char *take(void *to, const char *from, size_t size) {
    memcpy(to, from, size);
    return from + size;
}

static bool collect(void *context, long job, const char *reply, size_t size) {
    Campaign *campaign = context;
    Fit *fit = campaign->fit;
    reply = take(&campaign->candidate[job], reply, sizeof(Candidate));
    campaign->done = job + 1;
    if (size == sizeof(Candidate))
        return true;
    reply = take(fit->estimate, reply, sizeof fit->estimate);
    reply = take(fit->prediction, reply,
                 (size_t)campaign->objective.plan->test_count * sizeof(Validation));
    take(fit->band, reply, campaign->rows * sizeof(double));
    return true;
}

static bool attend(void *context) {
    const Campaign *campaign = context;
    FitProgress *progress = campaign->objective.progress;
    char activity[100];
    progress->stop = monitor_interrupted(campaign->monitor);
    snprintf(activity, sizeof activity, "fitting: %ld runs, best sum of squares %.4g",
             progress->evaluations, progress->best_cost);
    monitor_show(campaign->monitor, activity,
                 ((double)campaign->round + (double)campaign->done / (double)campaign->jobs) /
                     ROUNDS);
    return true;
}

static bool run_round(Campaign *campaign, Round round, long jobs, Error *error) {
    campaign->round = round;
    campaign->jobs = jobs;
    campaign->done = 0;
    return pool_run(&(Pool){jobs, campaign->monitor->workers, campaign, work, collect, attend},
                    error);
}

/* Stable, unlike qsort: of equals, the user's start stays first. */
static void rank(Candidate *candidate, long count) {
    for (long i = 1; i < count; i++) {
        const Candidate moving = candidate[i];
        long j = i;
        for (; j > 0 && moving.cost < candidate[j - 1].cost; j--)
            candidate[j] = candidate[j - 1];
        candidate[j] = moving;
    }
}

/* Moves out each bound that the best candidate lies on, if it may and is not `kept`. */
static bool widen(Campaign *campaign, uint64_t kept, uint64_t *widened) {
    bool any = false;
    for (int i = 0; i < campaign->fit->count; i++) {
        Domain *domain = &campaign->domain[i];
        double *t = &campaign->candidate->t[i];
        const double value = domain_value(domain, *t);
        if (!domain->free || (kept >> i & 1U) || !is_at_bound(*t) || !domain_widen(domain, *t))
            continue;
        *t = domain_position(domain, value);
        *widened |= UINT64_C(1) << i;
        any = true;
    }
    return any;
}

/* Wider bounds are kept only if they hold a better minimum. An unknown that would run on for ever
 * is better left at the edge of what is usual, where it is reported. */
static bool search_beyond_bounds(Campaign *campaign, Error *error) {
    const Candidate before = *campaign->candidate;
    for (uint64_t kept = 0;;) {
        uint64_t widened = 0, runaway = 0;
        for (int i = 0; i < MOST_WIDENINGS && widen(campaign, kept, &widened); i++)
            TRY(run_round(campaign, ROUND_BALANCE, 1, error));
        for (int i = 0; i < campaign->fit->count; i++)
            runaway |= is_at_bound(campaign->candidate->t[i]) ? widened & UINT64_C(1) << i : 0;
        if (!runaway && campaign->candidate->misfit < 0.99 * before.misfit)
            return true;
        *campaign->candidate = before;
        domains_find(campaign->objective.plan, campaign->domain);
        if (!runaway || runaway == widened)
            return true;
        kept |= runaway;
    }
}

static bool search(Campaign *campaign, int starts, long samples, Error *error) {
    Candidate *candidate = campaign->candidate;
    const int pursued = (starts + 3) / 4;
    domains_find(campaign->objective.plan, campaign->domain);
    campaign->objective.domain = campaign->domain;
    if (!scatter(campaign->domain, campaign->fit->count, candidate, samples))
        return OUT_OF_MEMORY(error);
    TRY(run_round(campaign, ROUND_SAMPLE, samples, error));
    rank(candidate + 1, samples - 1);
    TRY(run_round(campaign, ROUND_EXPLORE, starts, error));
    rank(candidate, starts);
    TRY(run_round(campaign, ROUND_PURSUE, pursued, error));
    rank(candidate, pursued);
    return run_round(campaign, ROUND_BALANCE, 1, error) && search_beyond_bounds(campaign, error) &&
           run_round(campaign, ROUND_FINISH, 1, error) &&
           run_round(campaign, ROUND_POLISH, 1, error) &&
           run_round(campaign, ROUND_ERRORS, 1, error);
}

size_t fit_first_row(const Plan *plan, const Test *test) {
    size_t row = 0;
    for (const Test *before = plan->test; before < test; before++)
        row += (size_t)before->residual_count;
    return row;
}

/* Nothing is known until the last round says so. */
static bool begin(const Plan *plan, size_t rows, Arena *arena, Fit *fit, Error *error) {
    TRY((fit->prediction = NEW(arena, Validation, plan->test_count, error)) &&
        (fit->band = NEW(arena, double, rows, error)));
    for (int i = 0; i < fit->count; i++)
        fit->estimate[i] =
            (Estimate){.std_error = NAN, .determinacy = UNDETERMINED_ALONE, .partner = -1};
    for (int i = 0; i < plan->test_count; i++) {
        Validation *prediction = &fit->prediction[i];
        prediction->points = plan->test[i].residual_count;
        for (int k = 0; k < MAX_COMPARED; k++)
            prediction->misfit[k] = NAN;
        for (int k = 0; k < MAX_SINGLES; k++)
            prediction->single[k] = NAN;
    }
    return true;
}

static void conclude(const Campaign *campaign, Fit *fit) {
    const FitProgress *progress = campaign->objective.progress;
    for (int i = 0; i < fit->count; i++)
        fit->value[i] = domain_value(&campaign->domain[i], campaign->candidate->t[i]);
    fit->cost = campaign->candidate->misfit;
    fit->interrupted = progress->stop;
    fit->converged = campaign->candidate->converged && !fit->interrupted;
    fit->given_up = progress->given_up;
    fit->why = progress->why;
    fit->evaluations = progress->evaluations;
}

bool fit_run(Plan *plan, int starts, const Monitor *monitor, Arena *arena, Fit *fit, Error *error) {
    const long samples = 1 + (long)(starts - 1) * SAMPLES_PER_START;
    const size_t rows = fit_first_row(plan, plan->test + plan->test_count);
    const double began = clock_now();
    *fit = (Fit){.count = plan->unknown_count, .starts = starts};
    TRY(begin(plan, rows, arena, fit, error));
    FitProgress *progress = shared_allocate(sizeof *progress);
    Campaign campaign = {.objective = {.plan = plan, .progress = progress},
                         .monitor = monitor,
                         .fit = fit,
                         .rows = rows,
                         .candidate = calloc((size_t)samples, sizeof(Candidate))};
    if (progress)
        progress->best_cost = INFINITY;
    const bool searched = progress && campaign.candidate ? search(&campaign, starts, samples, error)
                                                         : OUT_OF_MEMORY(error);
    if (searched)
        conclude(&campaign, fit);
    fit->seconds = clock_now() - began;
    free(campaign.candidate);
    shared_free(progress, sizeof *progress);
    return searched;
}
