#include "path/terms/dimension.h"

#include <math.h>

Dimension dimension_of(Kind kind) {
    static const double LENGTHS[] = {
        [KIND_LENGTH] = 1, [KIND_AREA] = 2, [KIND_VOLUME] = 3, [KIND_FORCE] = 2};
    return (Dimension){.stress = kind == KIND_STRESS || kind == KIND_FORCE,
                       .angle = kind == KIND_ANGLE,
                       .time = kind == KIND_TIME,
                       .length = LENGTHS[kind]};
}

bool dimension_same(const Dimension *a, const Dimension *b) {
    return a->stress == b->stress && a->angle == b->angle && a->time == b->time &&
           a->length == b->length;
}

bool dimension_is_plain(const Dimension *dimension) {
    return dimension->stress == 0 && dimension->angle == 0 && dimension->time == 0 &&
           dimension->length == 0;
}

Dimension dimension_product(const Dimension *a, const Dimension *b, double exponent) {
    Dimension product = {.stress = a->stress + exponent * b->stress,
                         .angle = a->angle + exponent * b->angle,
                         .time = a->time + exponent * b->time,
                         .length = a->length + exponent * b->length,
                         .percents = a->percents + exponent * b->percents,
                         .loose = a->loose || b->loose};
    product.bare = dimension_is_plain(&product) && (a->bare || b->bare);
    product.percent = dimension_is_plain(&product) && (a->percent || b->percent);
    product.beside_percent = product.percents == 1 ? fmax(a->beside_percent, b->beside_percent) : 0;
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
    if (dimension_is_plain(dimension))
        return "a strain or a plain number";
    for (int kind = KIND_STRESS; kind <= KIND_FORCE; kind++) {
        const Dimension simple = dimension_of((Kind)kind);
        if (dimension_same(dimension, &simple))
            return kind_phrase((Kind)kind);
    }
    return "a product of units";
}
