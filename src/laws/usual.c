#include "laws/usual.h"

#include "core/tensor.h"

const char *evidence_text(Evidence evidence) {
    static const char *const TEXTS[EVIDENCES] = {
        [BY_LOADING] = "the curve of a triaxial or uniaxial test",
        [BY_FAILURE] = "triaxial tests that reach failure",
        [BY_CRITICAL_STATE] = "triaxial tests to a large strain",
        [BY_VOLUME] = "drained tests that measure the change of volume",
        [BY_PRESSURES] = "tests over a wider range of pressure",
        [BY_DENSITIES] = "tests over a wider range of void ratio",
        [BY_COMPRESSION] = "an oedometer test to a high stress",
        [BY_LATERAL_STRESS] = "an oedometer test that measures the radial stress",
        [BY_UNLOADING] = "a test with loops of unloading and reloading",
        [BY_EXTENSION] = "a triaxial extension test",
        [BY_UNDRAINED] = "undrained triaxial tests from several starting states",
        [BY_CYCLES] = "cyclic tests at several amplitudes",
        [BY_SMALL_STRAIN] = "a resonant-column or bender-element test",
        [BY_HARDENING] = "a test to a large plastic strain",
        [BY_CREEP] = "creep tests, or tests at several rates",
        [BY_HEATING] = "a test with heating",
        [BY_MAPPING] = "mapping of the rock mass",
    };
    return TEXTS[evidence];
}

/* Zero, which has no logarithm, is merely very far. */
double expectation_distance(const Expectation *expectation, double value) {
    return (expectation->logarithmic ? log(larger(value / expectation->mean, 1e-12))
                                     : value - expectation->mean) /
           expectation->deviation;
}

double expectation_value(const Expectation *expectation, double distance) {
    const double off = distance * expectation->deviation;
    return expectation->logarithmic ? expectation->mean * exp(off) : expectation->mean + off;
}

bool limits_hold(Limits limits, double value) {
    const double slack = 1e-9 * fabs(value);
    return !has_limits(limits) || (value >= limits.low - slack && value <= limits.high + slack);
}
