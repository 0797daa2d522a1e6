#include "study/misfit.h"

double misfit_add(Misfit *misfit, const Comparison *comparison, long row, const Sample *sample) {
    const double measured = comparison->measured[row], share = comparison->share[row];
    if (isnan(measured))
        return NAN;
    const double model = test_value(comparison->test, comparison->quantity, sample);
    if (!misfit->started)
        *misfit = (Misfit){.started = true,
                           .offset = comparison->from_first ? model - measured : 0,
                           .model_origin = model,
                           .measured_origin = measured};
    const double difference = model - (measured + misfit->offset);
    const double model_change = model - misfit->model_origin,
                 measured_change = measured - misfit->measured_origin;
    if (misfit->first_move == 0 && fabs(measured_change) > 0.02 * comparison->range)
        misfit->first_move = model_change * measured_change;
    if (share * difference * difference > misfit->worst) {
        misfit->worst = share * difference * difference;
        misfit->worst_row = row;
    }
    misfit->share += share;
    misfit->squares += share * difference * difference;
    misfit->model_squares += share * model_change * model_change;
    misfit->measured_squares += share * measured_change * measured_change;
    misfit->products += share * model_change * measured_change;
    return measured + misfit->offset;
}

double misfit_value(const Misfit *misfit, const Comparison *comparison) {
    return misfit->share > 1 - 1e-9 ? sqrt(misfit->squares / misfit->share) / comparison->range
                                    : NAN;
}

bool misfit_opposed(const Misfit *misfit, const Comparison *comparison) {
    const bool moves = misfit->model_squares > 1e-12 * comparison->range * comparison->range;
    /* Values that start alike, and away from zero, have the same sign convention. */
    const bool agree =
        !comparison->from_first && fabs(misfit->measured_origin) > 0.1 * comparison->range &&
        fabs(misfit->model_origin - misfit->measured_origin) < 0.5 * fabs(misfit->measured_origin);
    return moves && !agree && misfit->first_move < 0 &&
           misfit->products < -0.5 * sqrt(misfit->model_squares * misfit->measured_squares);
}

bool misfit_dominated(const Misfit *misfit, const Comparison *comparison) {
    const double rows = (double)(comparison->stage->steps - comparison->missing);
    return misfit_value(misfit, comparison) > 0.005 &&
           misfit->worst > larger(0.25, 15 / rows) * misfit->squares;
}

double misfit_of_quantity(const Test *test, const Misfit *misfits, Quantity quantity) {
    double squares = 0;
    int count = 0;
    for (const Comparison *comparison = test->comparisons; comparison;
         comparison = comparison->next)
        if (comparison->quantity == quantity) {
            squares += pow(misfit_value(&misfits[comparison->index], comparison), 2);
            count++;
        }
    return count > 0 ? sqrt(squares / count) : NAN;
}
