#include "path/terms/kinds.h"

bool note_stress(Scope *scope, const Cursor *at, bool bare) {
    const Line **own = bare ? &scope->bare_stress : &scope->suffixed_stress;
    const Line *other = bare ? scope->suffixed_stress : scope->bare_stress;
    *own = *own ? *own : at->line;
    if (!other || scope->source->unit)
        return true;
    (void)FAIL(at->error, "this stress has %s unit, but the one at %s", bare ? "no" : "a",
               other->place.file);
    if (other->place.line > 0)
        error_append(at->error, ":%d", other->place.line);
    error_append(at->error, " has %s; say what bare stresses are in, as in `units kPa`",
                 bare ? "one" : "none");
    return REJECTED(at);
}

double unit_factor(const Scope *scope, const Unit *unit) {
    const Unit *base = scope->source->unit;
    return dimension_of(unit->kind).stress != 0 && base ? unit->size / base->size : unit->size;
}

static bool take_bare(Scope *scope, const Term *term, const Dimension *wanted) {
    if (wanted->length != 0 && !term_is_zero(term))
        return REJECT(&term->at, "this has no unit, where %s is needed; give it one",
                      dimension_phrase(wanted));
    if (term->dimension.percent && term_is_constant(term) &&
        (wanted->angle != 0 || wanted->time != 0))
        return REJECT(&term->at, "this is a percentage, where %s is needed; change its unit",
                      dimension_phrase(wanted));
    return wanted->stress == 0 || term_is_zero(term) || term->has_quantity ||
           note_stress(scope, &term->at, true);
}

/* The whole column counts: a `where` may have kept only its small values. */
static bool check_strain_column(const Term *term) {
    double largest = 0;
    for (int row = 0; row < term->column_rows; row++) {
        const double value = term->column->value[row];
        largest = fabs(value) > fabs(largest) && isfinite(value) ? value : largest;
    }
    return fabs(largest) < 1 || REJECT(&term->at,
                                       "this column reaches a strain of %g, which is %g %%; if it "
                                       "is in percent write `in %%` after it, or else `in 1`",
                                       largest, 100 * largest);
}

/* A column in kN or mm is bare, but is not itself a stress, a strain or a time. */
static bool check_raw_column(const Term *term, Kind kind) {
    const Column *column = term->column;
    if (!column || kind == KIND_NUMBER || kind == KIND_COUNTER)
        return true;
    if (column_is_raw(column))
        return REJECT(&term->at,
                      "column \"%s\" is in %s, which is not known as the unit of %s; convert it in "
                      "an expression, or state its unit with `in`",
                      column->name, column->unit_text, kind_phrase(kind));
    const bool unscaled =
        !column->unit || (column->unit->kind == KIND_STRAIN && column->unit->size == 1);
    return kind != KIND_STRAIN || !unscaled || check_strain_column(term);
}

/* Inside sin, cos and tan the caller takes a bare multiple of pi for radians. */
static bool check_angle(const Term *term) {
    return term->dimension.pi < 1 ||
           REJECT(&term->at, "this mixes pi with angles in degrees, which is what bare angles are; "
                             "leave pi out, or put `* 1 rad` after what is in radians");
}

bool term_as(Scope *scope, const Term *term, Kind kind) {
    const Dimension wanted = dimension_of(kind);
    TRY(check_raw_column(term, kind) && (kind != KIND_ANGLE || check_angle(term)));
    if (term->dimension.bare)
        return take_bare(scope, term, &wanted);
    if (dimension_same(&term->dimension, &wanted))
        return true;
    if (term->column)
        return REJECT(&term->at,
                      "column \"%s\" is in %s, where %s is needed; choose another, or state its "
                      "true unit with `in`",
                      term->column->name, term->column->unit_text, kind_phrase(kind));
    return REJECT(&term->at, "this is %s, where %s is needed; change or remove its unit",
                  dimension_phrase(&term->dimension), kind_phrase(kind));
}

bool terms_agree(Scope *scope, const Term *a, const Term *b) {
    if (a->dimension.bare || b->dimension.bare) {
        const Term *bare = a->dimension.bare ? a : b, *other = a->dimension.bare ? b : a;
        return other->dimension.bare || other->dimension.loose ||
               take_bare(scope, bare, &other->dimension);
    }
    const bool unsure = (a->dimension.loose && (b->has_quantity || a->dimension.stress == 0)) ||
                        (b->dimension.loose && a->has_quantity);
    if (unsure || dimension_same(&a->dimension, &b->dimension))
        return true;
    return REJECT(&b->at, "this is %s, where %s is needed; change or remove its unit",
                  dimension_phrase(&b->dimension), dimension_phrase(&a->dimension));
}

bool check_percent(const Term *term) {
    if (term->dimension.percents < 0)
        return REJECT(&term->at, "%% belongs to the one number before it, so this reads as a / (b "
                                 "%%); write `(a / b) * 1 %%`");
    return term->dimension.beside_percent < 0.1 ||
           REJECT(&term->at,
                  "%% belongs to the one number before it, so %g counts as %g %%; write `(a + b) * "
                  "1 %%`, or give each number its %%",
                  term->dimension.beside_percent, 100 * term->dimension.beside_percent);
}

bool check_plausible_strain(const Scope *scope, const Term *term) {
    TRY(check_percent(term));
    return term->dimension.percent || term_bind(scope, term, (Formula){.rule = RULE_STRAIN});
}

/* A term without a dimension is a strain if all its quantities are. */
Kind term_kind(const Scope *scope, const Term *term) {
    Kind kind = dimension_kind(&term->dimension);
    if (kind != KIND_NUMBER || !dimension_is_plain(&term->dimension))
        return kind;
    for (int i = 0; i < term->code.length; i++) {
        const Operation *operation = &term->code.operation[i];
        if (operation->code == OP_DIVIDE || operation->code == OP_TABLE ||
            (operation->code == OP_QUANTITY &&
             test_variable(scope->test, (Quantity)operation->index)->kind != KIND_STRAIN))
            return KIND_NUMBER;
    }
    return term->has_quantity ? KIND_STRAIN : KIND_NUMBER;
}

bool parse_constant(Scope *scope, Cursor *cursor, Kind kind, Formula formula) {
    Term term;
    return parse_term(scope, cursor, CONSTANT_ONLY, &term) && term_as(scope, &term, kind) &&
           term_bind(scope, &term, formula);
}

bool parse_count(Scope *scope, Cursor *cursor, long least, long most, long *count) {
    return parse_constant(
        scope, cursor, KIND_COUNTER,
        (Formula){.rule = RULE_COUNT, .low = (double)least, .high = (double)most, .count = count});
}

/* In `1e-3 * elapsed` the bare number is a rate. */
static Term without_loose_time(const Term *term) {
    Term timeless = *term;
    if (term->dimension.loose && term->has_quantity && term->dimension.time != 0)
        timeless.dimension.time = 0;
    timeless.dimension.bare |=
        term->dimension.percents == 0 && dimension_is_plain(&timeless.dimension);
    return timeless;
}

bool load_agrees(Scope *scope, const Term *left, const Term *right) {
    const Term load = right->has_quantity ? without_loose_time(right) : *right;
    if (left->dimension.bare && !left->has_quantity)
        return term_as(scope, &load, KIND_NUMBER);
    return sides_agree(scope, left, &load);
}

bool sides_agree(Scope *scope, const Term *left, const Term *right) {
    const Kind kind = term_kind(scope, left);
    if ((right->column || (!left->dimension.bare && !left->dimension.loose)) && kind != KIND_NUMBER)
        TRY(term_as(scope, right, kind));
    TRY(terms_agree(scope, left, right));
    const bool is_strain =
        kind == KIND_STRAIN && left->code.length <= 2 && !expression_uses(&left->code, Q_EPSP_EQ);
    return !is_strain || !term_is_constant(right) || check_plausible_strain(scope, right);
}
