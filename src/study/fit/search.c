/* GSL's Levenberg-Marquardt knows no bounds. Points are clamped to them, and an unknown that the
 * gradient presses against its bound is frozen for the iteration, by a zero column. */
#include "study/fit/objective.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <stdlib.h>

typedef struct {
    Objective *objective;
    Candidate *best;
    double *residuals; /* of the last evaluation, which was at `at` */
    double at[MAX_UNKNOWNS];
    bool evaluated;
    double tolerance;
} Search;

/* Returns false if the point is, to all purposes, the one evaluated last. */
static bool move_to(Search *search, const gsl_vector *x) {
    bool moved = !search->evaluated;
    for (int i = 0; i < search->objective->unknowns; i++) {
        const double t = gsl_vector_get(x, (size_t)i),
                     inside = isnan(t) ? search->at[i] : clamp(t, 0, 1);
        moved |= inside != search->at[i];
        search->at[i] = inside;
    }
    return moved;
}

static void evaluate(Search *search, const gsl_vector *x) {
    if (!move_to(search, x))
        return;
    const double cost = objective_residuals(search->objective, search->at, search->residuals);
    if (!search->evaluated || cost < search->best->cost) {
        memcpy(search->best->t, search->at, sizeof search->at);
        search->best->cost = cost;
        search->best->misfit = search->objective->misfit;
    }
    search->evaluated = true;
}

static double distance_from_best(const Search *search, const gsl_vector *x) {
    double largest = 0;
    for (int i = 0; i < search->objective->unknowns; i++)
        largest = larger(largest, fabs(gsl_vector_get(x, (size_t)i) - search->best->t[i]));
    return largest;
}

static int residuals(const gsl_vector *x, void *context, gsl_vector *f) {
    Search *search = context;
    if (search->evaluated && search->objective->progress->stop)
        return GSL_EFAILED;
    /* The closer the fit, the shorter the step that still matters. */
    if (search->evaluated && distance_from_best(search, x) <
                                 search->tolerance * smaller(0.1, 10 * sqrt(search->best->cost)))
        return GSL_ENOPROG;
    evaluate(search, x);
    for (size_t i = 0; i < f->size; i++)
        gsl_vector_set(f, i, search->residuals[i]);
    return GSL_SUCCESS;
}

static int jacobian(const gsl_vector *x, void *context, gsl_matrix *J) {
    Search *search = context;
    evaluate(search, x);
    objective_jacobian(search->objective, search->at, search->residuals, J);
    const gsl_vector_view f = gsl_vector_view_array(search->residuals, J->size1);
    for (size_t j = 0; j < J->size2; j++) {
        gsl_vector_view column = gsl_matrix_column(J, j);
        double gradient;
        gsl_blas_ddot(&column.vector, &f.vector, &gradient);
        if ((search->at[j] == 0 && gradient > 0) || (search->at[j] == 1 && gradient < 0))
            gsl_vector_set_zero(&column.vector);
    }
    return GSL_SUCCESS;
}

/* Converged when no step helps, or two in a row hardly do. */
static bool iterate(Search *search, gsl_multifit_nlinear_workspace *workspace, int iterations) {
    const Candidate *best = search->best;
    gsl_vector *x = gsl_multifit_nlinear_position(workspace);
    for (int idle = 0; iterations > 0 && idle < 2; iterations--) {
        const double before = best->cost;
        if (before >= INVALID_COST || before < 1e-24 ||
            gsl_multifit_nlinear_iterate(workspace) != GSL_SUCCESS)
            return !search->objective->progress->stop;
        for (size_t j = 0; j < x->size; j++)
            gsl_vector_set(x, j, clamp(gsl_vector_get(x, j), 0, 1));
        idle = before - best->cost <= search->tolerance * before ? idle + 1 : 0;
    }
    return iterations > 0;
}

void search_from(Objective *objective, int iterations, double tolerance, Candidate *candidate) {
    const size_t unknowns = (size_t)objective->unknowns;
    Search search = {.objective = objective,
                     .best = candidate,
                     .residuals = calloc(objective->residuals, sizeof(double)),
                     .tolerance = tolerance};
    gsl_multifit_nlinear_fdf problem = {.f = residuals,
                                        .df = jacobian,
                                        .n = objective->residuals,
                                        .p = unknowns,
                                        .params = &search};
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    settings.scale = gsl_multifit_nlinear_scale_levenberg; /* the unknowns are scaled already */
    settings.solver = gsl_multifit_nlinear_solver_mcholesky;
    gsl_multifit_nlinear_workspace *workspace = gsl_multifit_nlinear_alloc(
        gsl_multifit_nlinear_trust, &settings, objective->residuals, unknowns);
    Candidate start = *candidate;
    const gsl_vector_view x = gsl_vector_view_array(start.t, unknowns);
    candidate->converged =
        workspace && search.residuals &&
        gsl_multifit_nlinear_init(&x.vector, &problem, workspace) == GSL_SUCCESS &&
        iterate(&search, workspace, iterations);
    gsl_multifit_nlinear_free(workspace);
    free(search.residuals);
}

static double cost_with(Objective *objective, const Candidate *candidate, int i, double t) {
    Candidate moved = *candidate;
    moved.t[i] = t;
    return objective_residuals(objective, moved.t, objective->moved);
}

bool leave_plateaus(Objective *objective, Candidate *candidate) {
    enum { POSITIONS = 32 };
    const double before = candidate->cost;
    for (int i = 0; i < objective->unknowns && before < INVALID_COST; i++) {
        const double from = candidate->t[i], beside = from + (from < 0.5 ? 0.1 : -0.1) / POSITIONS;
        const bool flat = objective->domain[i].free &&
                          fabs(cost_with(objective, candidate, i, beside) - candidate->cost) <
                              1e-6 * candidate->cost;
        for (int k = 0; flat && k <= POSITIONS && !objective->progress->stop; k++) {
            const double t = (double)k / POSITIONS, cost = cost_with(objective, candidate, i, t);
            if (cost < 0.999 * candidate->cost) {
                candidate->t[i] = t;
                candidate->cost = cost;
            }
        }
    }
    return candidate->cost < before;
}
