#include "plan/formula.h"

static bool check_count(const Formula *formula, double value, Error *error) {
    return (fabs(value - round(value)) <= 1e-12 * fabs(value) && value >= formula->low &&
            value <= formula->high) ||
           FAIL(error, "this is %.10g; it must be a whole number from %.0f to the limit of %.0f",
                value, formula->low, formula->high);
}

static bool check_void_ratio(const Formula *formula, double value, Error *error) {
    if (formula->low > 0 && value < formula->low)
        return FAIL(error,
                    "this column is marked %%, which makes the void ratio %g; if the mark is "
                    "wrong, write `in 1` after the column",
                    value);
    return value > 0 || FAIL(error, "the void ratio must be positive, not %g", value);
}

static bool check_tolerance(const Formula *formula, double value, Error *error) {
    if (value < 0)
        return FAIL(error, "a tolerance cannot be negative; change its sign");
    return value < formula->high ||
           FAIL(error,
                "a relative tolerance of %g is %g %%; write `%g %%`, or give a unit or `absolute`",
                value, 100 * value, value);
}

static bool check_rule(const Formula *formula, double value, Error *error) {
    switch (formula->rule) {
    case RULE_STRAIN:
        return fabs(value) < 1 ||
               FAIL(error, "a strain of %g is %g %%; did you mean `%g %%`? If not, write `%g %%`",
                    value, 100 * value, value, 100 * value);
    case RULE_COUNT:
        return check_count(formula, value, error);
    case RULE_RANGE:
        return (value >= formula->low && value <= formula->high) ||
               FAIL(error, "%s = %g is out of range: it must be from %g to %g", formula->name,
                    value, formula->low, formula->high);
    case RULE_NOT_NEGATIVE:
        return value >= 0 ||
               FAIL(error, "%s = %g is out of range: it must be positive", formula->name, value);
    case RULE_DURATION:
        return (value > 0 && value < 1e100) ||
               FAIL(error, "the duration must be positive, and below 1e100 s");
    case RULE_POSITIVE:
        return value > 0 ||
               FAIL(error, "%s = %g is out of range: it must be positive", formula->name, value);
    case RULE_RATE:
        return fabs(value) > 1e-100 ||
               FAIL(error, "the rate cannot be 0; for a hold write `+= 0`, and give `duration`");
    case RULE_VOID_RATIO:
        return check_void_ratio(formula, value, error);
    case RULE_WEIGHT:
        return value >= 0 ||
               FAIL(error, "a weight cannot be negative; use 0 to compare without fitting");
    case RULE_TOLERANCE:
        return check_tolerance(formula, value, error);
    case RULE_MISFIT:
        return value < 1 ||
               FAIL(error, "a misfit is a fraction of the measured range; did you mean `%g %%`?",
                    value);
    default:
        return true;
    }
}

bool formula_check(const Formula *formula, double value, Error *error) {
    if (!isfinite(value))
        return expression_refuse(&formula->written.code, &formula->written.place, error);
    return check_rule(formula, value, error) || LOCATED(error, &formula->written.place);
}

bool formula_bind(const Formula *formula, Error *error) {
    const double value = expression_value(&formula->written.code, NULL);
    TRY(formula_check(formula, value, error));
    if (formula->real)
        *formula->real = formula->rule == RULE_RATE ? fabs(value) : value;
    if (formula->count)
        *formula->count = lround(value);
    return true;
}
