#include "study/cycle.h"

static CyclePoint point_of(const Loop *loop, const Sample *sample) {
    return (CyclePoint){quantity_value(loop->first->gauge.stress, sample),
                        quantity_value(loop->first->gauge.strain, sample)};
}

static double work_between(CyclePoint from, CyclePoint to) {
    return 0.5 * (from.stress + to.stress) * (to.strain - from.strain);
}

void cycle_begin(Cycle *cycle, const Event *event) {
    const Loop *loop = event->action->loop;
    const CyclePoint point = point_of(loop, &event->sample);
    *cycle = (Cycle){loop,
                     event->index == 1 ? point.strain : cycle->loop_strain,
                     point,
                     point,
                     point,
                     point,
                     point.stress,
                     point.stress,
                     0,
                     quantity_value(Q_RU, &event->sample)};
}

void cycle_add(Cycle *cycle, const Sample *sample) {
    const CyclePoint point = point_of(cycle->loop, sample);
    cycle->work += work_between(cycle->last, point);
    cycle->last = point;
    cycle->left = point.strain <= cycle->left.strain ? point : cycle->left;
    cycle->right = point.strain >= cycle->right.strain ? point : cycle->right;
    cycle->stress_min = smaller(cycle->stress_min, point.stress);
    cycle->stress_max = larger(cycle->stress_max, point.stress);
    /* Most loops are drained, and this runs at every sub-step. */
    cycle->ru_max =
        fmax(cycle->ru_max, sample->water.factor == 0 ? 0 : quantity_value(Q_RU, sample));
}

void cycle_finish(const Cycle *cycle, const Event *event, double values[CYCLE_COLUMNS]) {
    const double width = cycle->right.strain - cycle->left.strain,
                 height = cycle->stress_max - cycle->stress_min;
    /* A chord closes a loop that ends elsewhere than it began. */
    const double closed = cycle->work + work_between(cycle->last, cycle->first),
                 area = fabs(closed) < 1e-13 * width * height ? 0 : closed;
    values[CYCLE_LOOP] = cycle->loop->number;
    values[CYCLE_NUMBER] = (double)event->index;
    values[CYCLE_STRESS_MIN] = cycle->stress_min;
    values[CYCLE_STRESS_MAX] = cycle->stress_max;
    values[CYCLE_STRAIN_MIN] = cycle->left.strain;
    values[CYCLE_STRAIN_MAX] = cycle->right.strain;
    values[CYCLE_STRAIN_AMPLITUDE] = width / 2;
    values[CYCLE_SECANT_MODULUS] =
        width > 0 ? (cycle->right.stress - cycle->left.stress) / width : NAN;
    /* area / (4 pi W), where W = height width / 8 is the energy stored at the amplitude */
    values[CYCLE_DAMPING_RATIO] = width * height > 0 ? 2 * area / (M_PI * width * height) : NAN;
    values[CYCLE_ACCUMULATED_STRAIN] = cycle->last.strain - cycle->loop_strain;
    values[CYCLE_U_RATIO] = quantity_value(Q_RU, &event->sample);
    values[CYCLE_U_RATIO_MAX] = cycle->ru_max;
    values[CYCLE_COMPLETE] = event->last;
}
