#include "path/terms/dimension.h"

Dimension dimension_of(Kind kind) {
    return (Dimension){
        .stress = kind == KIND_STRESS, .angle = kind == KIND_ANGLE, .time = kind == KIND_TIME};
}

bool dimension_same(const Dimension *a, const Dimension *b) {
    return a->stress == b->stress && a->angle == b->angle && a->time == b->time;
}

static bool is_plain(const Dimension *dimension) {
    return dimension->stress == 0 && dimension->angle == 0 && dimension->time == 0;
}

Dimension dimension_product(const Dimension *a, const Dimension *b, double exponent) {
    Dimension product = {.stress = a->stress + exponent * b->stress,
                         .angle = a->angle + exponent * b->angle,
                         .time = a->time + exponent * b->time,
                         .loose = a->loose || b->loose};
    product.bare = is_plain(&product) && (a->bare || b->bare);
    product.percent = is_plain(&product) && (a->percent || b->percent);
    product.pi = exponent == 1 || exponent == -1 ? a->pi + (int)exponent * b->pi : 0;
    product.pi = product.pi > PI_MIXED ? PI_MIXED : product.pi;
    product.pi = product.pi < -PI_MIXED ? -PI_MIXED : product.pi;
    return product;
}

Kind dimension_kind(const Dimension *dimension) {
    static const Kind KINDS[] = {KIND_STRESS, KIND_ANGLE, KIND_TIME};
    for (int i = 0; i < 3; i++) {
        const Dimension simple = dimension_of(KINDS[i]);
        if (dimension_same(dimension, &simple))
            return KINDS[i];
    }
    return KIND_NUMBER;
}

const char *dimension_phrase(const Dimension *dimension) {
    if (is_plain(dimension))
        return "a strain or a plain number";
    return dimension_kind(dimension) == KIND_NUMBER ? "a product of units"
                                                    : kind_phrase(dimension_kind(dimension));
}
