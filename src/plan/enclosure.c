#include "plan/enclosure.h"

static const Interval WHOLE = {-INFINITY, INFINITY};

static Interval hull(double a, double b) {
    return isnan(a) || isnan(b) ? WHOLE : (Interval){smaller(a, b), larger(a, b)};
}

static Interval join(Interval a, Interval b) {
    return (Interval){smaller(a.low, b.low), larger(a.high, b.high)};
}

static Interval point(double x) {
    return (Interval){x, x};
}

static bool straddles(Interval a, double x) {
    return a.low < x && a.high > x;
}

static Interval sum(Interval a, Interval b) {
    return hull(a.low + b.low, a.high + b.high);
}

static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static Interval product(Interval a, Interval b) {
    return join(hull(times(a.low, b.low), times(a.low, b.high)),
                hull(times(a.high, b.low), times(a.high, b.high)));
}

static Interval power(Interval a, double n) {
    if (n != floor(n))
        a = (Interval){larger(a.low, 0), larger(a.high, 0)};
    if (n < 0 && a.low < 0 && a.high >= 0)
        return WHOLE;
    const Interval ends = hull(pow(a.low + 0.0, n), pow(a.high, n));
    return straddles(a, 0) && n > 0 ? join(ends, point(0)) : ends;
}

static Interval sine(Interval a) {
    const double peak = M_PI_2 + 2 * M_PI * ceil((a.low - M_PI_2) / (2 * M_PI)),
                 trough = -M_PI_2 + 2 * M_PI * ceil((a.low + M_PI_2) / (2 * M_PI));
    const Interval ends = hull(sin(a.low), sin(a.high));
    return (Interval){trough > a.high ? ends.low : -1, peak > a.high ? ends.high : 1};
}

/* f(a), given the bounds on f and on f'. */
static Enclosure chain(const Enclosure *a, Interval value, Interval derivative, bool kink) {
    return (Enclosure){value, product(derivative, a->slope), a->kink || kink};
}

static Enclosure scale(const Enclosure *a, double factor) {
    return chain(a, product(a->value, point(factor)), point(factor), false);
}

static Enclosure multiply(const Enclosure *a, const Enclosure *b) {
    return (Enclosure){product(a->value, b->value),
                       sum(product(a->slope, b->value), product(a->value, b->slope)),
                       a->kink || b->kink};
}

static Enclosure raised(const Enclosure *a, double n) {
    return chain(a, power(a->value, n), product(point(n), power(a->value, n - 1)),
                 n != floor(n) && a->value.low < 0);
}

static Enclosure exponential(const Enclosure *a) {
    const Interval value = hull(exp(a->value.low), exp(a->value.high));
    return chain(a, value, value, false);
}

static Enclosure logarithm(const Enclosure *a) {
    return chain(a, hull(log(a->value.low), log(a->value.high)), power(a->value, -1),
                 a->value.low <= 0);
}

static Enclosure wave(const Enclosure *angle, double phase) {
    return chain(angle, sine(sum(angle->value, point(phase))),
                 sine(sum(angle->value, point(phase + M_PI_2))), false);
}

static Enclosure trigonometric(const Operation *operation, const Enclosure *a) {
    const Enclosure angle = scale(a, operation->value), sin = wave(&angle, 0),
                    cos = wave(&angle, M_PI_2), secant = raised(&cos, -1);
    if (operation->code == OP_TAN)
        return multiply(&sin, &secant);
    return operation->code == OP_SIN ? sin : cos;
}

static Enclosure inverse_trigonometric(const Operation *operation, const Enclosure *a) {
    const bool bounded = operation->code != OP_ATAN;
    const double limit = bounded ? 1 : INFINITY, low = clamp(a->value.low, -limit, limit),
                 high = clamp(a->value.high, -limit, limit);
    const Interval base = sum(point(1), product(point(bounded ? -1 : 1), power(a->value, 2)));
    return chain(a, hull(operation_apply(operation, &low), operation_apply(operation, &high)),
                 product(point(degrees(operation->code == OP_ACOS ? -1 : 1)),
                         power(base, bounded ? -0.5 : -1)),
                 base.low < 0);
}

static Enclosure absolute(const Enclosure *a) {
    if (!straddles(a->value, 0))
        return scale(a, a->value.low < 0 ? -1 : 1);
    return chain(a, (Interval){0, larger(-a->value.low, a->value.high)}, (Interval){-1, 1}, true);
}

static Enclosure table(const Enclosure *a, int points) {
    const Interval x = a->value;
    Interval value = {INFINITY, -INFINITY}, derivative = value;
    bool kink = false;
    for (const Enclosure *p = a + 1; p < a + 2 * (ptrdiff_t)points - 1; p += 2) {
        const double x0 = p[0].value.low, y0 = p[1].value.low, x1 = p[2].value.low,
                     slope = (p[3].value.low - y0) / (x1 - x0);
        kink |= straddles(x, x0) || straddles(x, x1);
        if (x.low > x1 || x.high < x0 || (x.low < x.high && (x.low == x1 || x.high == x0)))
            continue;
        value = join(value, hull(y0 + slope * (larger(x.low, x0) - x0),
                                 y0 + slope * (smaller(x.high, x1) - x0)));
        derivative = join(derivative, point(slope));
    }
    return value.low <= value.high ? chain(a, value, derivative, kink)
                                   : (Enclosure){point(0), point(0), true};
}

static Enclosure binary(OpCode code, const Enclosure *a, const Enclosure *b) {
    if (code == OP_ADD || code == OP_SUBTRACT) {
        const Enclosure added = scale(b, code == OP_ADD ? 1 : -1);
        return (Enclosure){sum(a->value, added.value), sum(a->slope, added.slope),
                           a->kink || b->kink};
    }
    if (code == OP_POWER && b->value.low == b->value.high && !b->kink)
        return raised(a, b->value.low);
    const Enclosure left = code == OP_POWER ? logarithm(a) : *a,
                    right = code == OP_DIVIDE ? raised(b, -1) : *b,
                    result = multiply(&left, &right);
    return code == OP_POWER ? exponential(&result) : result;
}

static Enclosure apply_to(const Operation *operation, const Enclosure *a) {
    switch (operation->code) {
    case OP_NEGATE:
        return scale(a, -1);
    case OP_SQRT:
        return raised(a, 0.5);
    case OP_EXP:
        return exponential(a);
    case OP_LOG:
        return logarithm(a);
    case OP_LOG10: {
        const Enclosure natural = logarithm(a);
        return scale(&natural, M_LOG10E);
    }
    case OP_SIN:
    case OP_COS:
    case OP_TAN:
        return trigonometric(operation, a);
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATAN:
        return inverse_trigonometric(operation, a);
    case OP_ABS:
        return absolute(a);
    case OP_TABLE:
        return table(a, operation->index);
    default:
        return binary(operation->code, a, a + 1);
    }
}

Enclosure enclose_line(double from, double to) {
    return (Enclosure){hull(from, to), point(to - from), false};
}

static Enclosure leaf(const Operation *operation, const Stretch *stretch) {
    if (operation->code != OP_QUANTITY)
        return (Enclosure){point(expression_value(&(Expression){operation, 1}, NULL)), point(0),
                           false};
    if (operation->index == Q_TEMPERATURE)
        return stretch->temperature;
    return operation->index == Q_TIME ? stretch->time : stretch->elapsed;
}

Enclosure enclose(const Expression *expression, const Stretch *stretch) {
    Enclosure stack[MAX_OPERATIONS + 1];
    int top = 0;
    memset(stack, 0, ((size_t)expression->length + 1) * sizeof *stack);
    for (int i = 0; i < expression->length; i++, top++) {
        const Operation *operation = &expression->operation[i];
        top -= operation_arity(operation);
        stack[top] = operation_arity(operation) > 0 ? apply_to(operation, &stack[top])
                                                    : leaf(operation, stretch);
    }
    return stack[0];
}
