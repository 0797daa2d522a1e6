/* The rules on units: which value may stand where, and bare stresses beside suffixed ones. */
#include "path/builder.h"

bool note_stress(Builder *builder, const Cursor *at, bool bare) {
    const Line **own = bare ? &builder->bare_stress : &builder->suffixed_stress;
    const Line *other = bare ? builder->suffixed_stress : builder->bare_stress;
    *own = *own ? *own : at->line;
    if (!other || builder->source->unit)
        return true;
    (void)FAIL(at->error, "this stress has %s unit, but the one at %s", bare ? "no" : "a",
               other->place.file);
    if (other->place.line > 0)
        error_append(at->error, ":%d", other->place.line);
    error_append(at->error, " has %s; say what bare stresses are in, as in `units kPa`",
                 bare ? "one" : "none");
    return REJECTED(at);
}

double unit_factor(const Builder *builder, const Unit *unit) {
    const Unit *base = builder->source->unit;
    return unit->kind == KIND_STRESS && base ? unit->size / base->size : unit->size;
}

static bool is_zero(const Term *term) {
    return term_is_constant(term) && term_value(term) == 0;
}

static bool take_bare(Builder *builder, const Term *term, const Dimension *wanted) {
    if (term->dimension.percent && term_is_constant(term) &&
        (wanted->angle != 0 || wanted->time != 0))
        return REJECT(&term->at, "this is a percentage, where %s is needed; change its unit",
                      dimension_phrase(wanted));
    return wanted->stress == 0 || is_zero(term) || term->has_quantity ||
           note_stress(builder, &term->at, true);
}

/* The whole column counts: a `where` may have kept only its small values. */
static bool check_strain_column(const Builder *builder, const Term *term) {
    double largest = 0;
    for (int row = 0; row < builder->selection.table->rows; row++) {
        const double value = term->column->value[row];
        largest = fabs(value) > fabs(largest) && isfinite(value) ? value : largest;
    }
    return fabs(largest) < 1 || REJECT(&term->at,
                                       "this column reaches a strain of %g, which is %g %%; if it "
                                       "is in percent write `in %%` after it, or else `in 1`",
                                       largest, 100 * largest);
}

/* A column in kN or mm is bare, but is not itself a stress, a strain or a time. */
static bool check_raw_column(const Builder *builder, const Term *term, Kind kind) {
    const Column *column = term->column;
    if (!column || kind == KIND_NUMBER || kind == KIND_COUNTER)
        return true;
    if (!column->unit && *column->unit_text)
        return REJECT(&term->at,
                      "column \"%s\" is in %s, which is not known as the unit of %s; convert it in "
                      "an expression, or state its unit with `in`",
                      column->name, column->unit_text, kind_phrase(kind));
    const bool unscaled =
        !column->unit || (column->unit->kind == KIND_STRAIN && column->unit->size == 1);
    return kind != KIND_STRAIN || !unscaled || check_strain_column(builder, term);
}

/* Inside sin, cos and tan the caller takes a bare multiple of pi for radians. */
static bool check_angle(const Term *term) {
    return term->dimension.pi < 1 ||
           REJECT(&term->at, "this mixes pi with angles in degrees, which is what bare angles are; "
                             "leave pi out, or put `* 1 rad` after what is in radians");
}

bool term_as(Builder *builder, const Term *term, Kind kind) {
    const Dimension wanted = dimension_of(kind);
    TRY(check_raw_column(builder, term, kind) && (kind != KIND_ANGLE || check_angle(term)));
    if (term->dimension.bare)
        return take_bare(builder, term, &wanted);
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

bool terms_agree(Builder *builder, const Term *a, const Term *b) {
    if (a->dimension.bare || b->dimension.bare) {
        const Term *bare = a->dimension.bare ? a : b, *other = a->dimension.bare ? b : a;
        return other->dimension.bare || other->dimension.loose ||
               take_bare(builder, bare, &other->dimension);
    }
    const bool unsure = (a->dimension.loose && (b->has_quantity || a->dimension.stress == 0)) ||
                        (b->dimension.loose && a->has_quantity);
    if (unsure || dimension_same(&a->dimension, &b->dimension))
        return true;
    return REJECT(&b->at, "this is %s, where %s is needed; change or remove its unit",
                  dimension_phrase(&b->dimension), dimension_phrase(&a->dimension));
}

bool check_plausible_strain(const Term *term, double value) {
    if (fabs(value) < 1 || term->dimension.percent)
        return true;
    return REJECT(&term->at, "a strain of %g is %g %%; did you mean `%g %%`? If not, write `%g %%`",
                  value, 100 * value, value, 100 * value);
}

bool check_plausible_void_ratio(const Term *term, double value) {
    if (term->column && term->dimension.percent && value < 0.1)
        return REJECT(&term->at,
                      "this column is marked %%, which makes the void ratio %g; if the mark is "
                      "wrong, write `in 1` after the column",
                      value);
    return true;
}

/* A term without a dimension is a strain if all its quantities are. */
Kind term_kind(const Builder *builder, const Term *term) {
    Kind kind = dimension_kind(&term->dimension);
    if (kind != KIND_NUMBER || term->dimension.stress != 0)
        return kind;
    for (int i = 0; i < term->code.length; i++) {
        const Operation *operation = &term->code.operation[i];
        if (operation->code == OP_DIVIDE ||
            (operation->code == OP_QUANTITY &&
             test_variable(builder->test, (Quantity)operation->index)->kind != KIND_STRAIN))
            return KIND_NUMBER;
    }
    return term->has_quantity ? KIND_STRAIN : KIND_NUMBER;
}

bool parse_constant(Builder *builder, Cursor *cursor, Kind kind, double *value) {
    Term term;
    TRY(parse_term(builder, cursor, CONSTANT_ONLY, &term) && term_as(builder, &term, kind));
    *value = term_value(&term);
    return true;
}

bool parse_count(Builder *builder, Cursor *cursor, long least, long most, long *count) {
    const Cursor at = *cursor;
    double value;
    TRY(parse_constant(builder, cursor, KIND_COUNTER, &value));
    if (fabs(value - round(value)) > 1e-12 * fabs(value) || value < (double)least ||
        value > (double)most)
        return REJECT(&at, "this is %.10g; it must be a whole number from %ld to the limit of %ld",
                      value, least, most);
    *count = lround(value);
    return true;
}
