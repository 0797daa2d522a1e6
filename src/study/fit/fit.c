/* The search runs in rounds, each a fixed list of jobs, so its result does not depend on the number
 * of cores. Quasi-random points are tried; the best, and the user's own, are searched from with the
 * outline as steps; the better part goes on; and the winner is finished at full accuracy, first on
 * the outline and then on every row. */
#include "os/pool.h"
#include "os/process.h"
#include "study/fit/objective.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_qrng.h>
#include <stdlib.h>

enum { SAMPLES_PER_START = 8, SOBOL_DIMENSIONS = 40 };

typedef enum {
    ROUND_SAMPLE,
    ROUND_EXPLORE,
    ROUND_PURSUE,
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
                    [ROUND_FINISH] = {200, 1e-4},
                    [ROUND_POLISH] = {200, 1e-5}};

typedef struct {
    Objective objective;
    const Monitor *monitor;
    Fit *fit;
    Round round;
    Candidate *candidate;
    long jobs, done;
} Campaign;

static void work(void *context, long job, FILE *reply) {
    Campaign *campaign = context;
    Objective objective = campaign->objective;
    Candidate candidate = campaign->candidate[job];
    Estimate estimate[MAX_UNKNOWNS] = {{0}};
    gsl_set_error_handler_off(); /* in this process only */
    objective.accurate = campaign->round >= ROUND_FINISH;
    objective.screening = campaign->round == ROUND_SAMPLE;
    objective.outlined = campaign->round < ROUND_POLISH;
    objective.workers = campaign->jobs == 1 ? campaign->monitor->workers : 1;
    if (!objective_open(&objective))
        abort();
    if (campaign->round == ROUND_ERRORS)
        estimate_uncertainty(&objective, &candidate, estimate);
    else if (campaign->round == ROUND_SAMPLE && (job == 0 || !objective.progress->stop))
        candidate.cost = objective_residuals(&objective, candidate.t, objective.base);
    else if (!objective.progress->stop)
        search_from(&objective, EFFORT[campaign->round].iterations,
                    EFFORT[campaign->round].tolerance, &candidate);
    objective_close(&objective);
    fwrite(&candidate, sizeof candidate, 1, reply);
    fwrite(estimate, sizeof estimate, 1, reply);
}

static bool collect(void *context, long job, const char *reply, size_t size) {
    Campaign *campaign = context;
    memcpy(&campaign->candidate[job], reply, sizeof(Candidate));
    memcpy(campaign->fit->estimate, reply + sizeof(Candidate), size - sizeof(Candidate));
    campaign->done = job + 1;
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

static bool play(Campaign *campaign, Round round, long jobs, Error *error) {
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

static bool scatter(const Plan *plan, Candidate *candidate, long count) {
    gsl_qrng *points =
        gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)smaller(plan->unknown_count, SOBOL_DIMENSIONS));
    TRY(points);
    for (long k = 0; k < count; k++) {
        candidate[k].cost = INFINITY;
        for (int i = 0; k == 0 && i < plan->unknown_count; i++)
            candidate[k].t[i] = unknown_position(&plan->unknown[i], plan->unknown[i].start);
        if (k > 0)
            gsl_qrng_get(points, candidate[k].t);
        /* Past GSL's dimensions, multiples of irrational numbers fill the bounds. */
        for (int i = SOBOL_DIMENSIONS; k > 0 && i < plan->unknown_count; i++)
            candidate[k].t[i] = fmod((double)k * sqrt(M_PI * i), 1);
    }
    gsl_qrng_free(points);
    return true;
}

static bool search(Campaign *campaign, int starts, long samples, Error *error) {
    Candidate *candidate = campaign->candidate;
    const int pursued = (starts + 3) / 4;
    if (!scatter(campaign->objective.plan, candidate, samples))
        return OUT_OF_MEMORY(error);
    TRY(play(campaign, ROUND_SAMPLE, samples, error));
    rank(candidate + 1, samples - 1);
    TRY(play(campaign, ROUND_EXPLORE, starts, error));
    rank(candidate, starts);
    TRY(play(campaign, ROUND_PURSUE, pursued, error));
    rank(candidate, pursued);
    return play(campaign, ROUND_FINISH, 1, error) && play(campaign, ROUND_POLISH, 1, error) &&
           play(campaign, ROUND_ERRORS, 1, error);
}

bool fit_run(Plan *plan, int starts, const Monitor *monitor, Fit *fit, Error *error) {
    const long samples = 1 + (long)(starts - 1) * SAMPLES_PER_START;
    const double began = clock_now();
    FitProgress *progress = shared_allocate(sizeof *progress);
    Campaign campaign = {.objective = {.plan = plan, .progress = progress},
                         .monitor = monitor,
                         .fit = fit,
                         .candidate = calloc((size_t)samples, sizeof(Candidate))};
    *fit = (Fit){.count = plan->unknown_count, .starts = starts};
    if (progress)
        progress->best_cost = INFINITY;
    const bool searched = progress && campaign.candidate ? search(&campaign, starts, samples, error)
                                                         : OUT_OF_MEMORY(error);
    if (searched) {
        for (int i = 0; i < fit->count; i++)
            fit->value[i] = unknown_value(&plan->unknown[i], campaign.candidate->t[i]);
        fit->cost = campaign.candidate->cost;
        fit->interrupted = progress->stop;
        fit->converged = campaign.candidate->converged && !fit->interrupted;
        fit->given_up = progress->given_up;
        fit->why = progress->why;
        fit->evaluations = progress->evaluations;
        fit->seconds = clock_now() - began;
    }
    free(campaign.candidate);
    shared_free(progress, sizeof *progress);
    return searched;
}
