/* Builds each test from what is shared and what is its own. */
#include "path/builder.h"

const Statement *builder_next(const Builder *builder, const Statement *s, StatementKind kind) {
    for (int part = 0; part < 2; part++) {
        const Span span = builder->span[part];
        for (const Statement *next = s && s >= span.begin ? s + 1 : span.begin; next < span.end;
             next++)
            if (next->kind == kind)
                return next;
    }
    return NULL;
}

bool builder_claim(const Builder *builder, const Cursor *at, const Line **slot) {
    if (*slot && is_own(builder, *slot) == is_own(builder, at->line))
        return REJECT(at, "`%s` is given twice, first at %s:%d; keep one", at->token->text,
                      (*slot)->place.file, (*slot)->place.line);
    *slot = at->line;
    return true;
}

/* A test's `let` cannot reach back into the shared lines, though it may look as if it did. */
static bool check_shadows(const Builder *builder) {
    for (const Name *own = builder->names; own && is_own(builder, own->line); own = own->next)
        for (const Name *shared = own->next; shared; shared = shared->next)
            if (shared->first_use < builder->origin->line->index &&
                same_word(shared->name, own->name))
                return FAIL_AT(builder->error, &own->line->place,
                               "the shared line %d has already used `%s`, and would not follow "
                               "this value; move that line into the tests, or choose another name",
                               builder->source->lines[shared->first_use].place.line, own->name);
    return true;
}

static bool build_test(Builder *builder, const TestSource *origin, Test *test) {
    builder->test = test;
    builder->origin = origin;
    builder->span[0] = builder->source->shared;
    builder->span[1] = origin->own;
    builder->first_stage[0] = builder->first_stage[1] = NULL;
    for (const Statement *s = NULL; (s = builder_next(builder, s, STATEMENT_STAGE));)
        if (!builder->first_stage[is_own(builder, s->line)])
            builder->first_stage[is_own(builder, s->line)] = s;
    builder->names = NULL;
    builder->name_count = 0;
    builder->selection = (Selection){.table = NULL};
    test->name = origin->name;
    test->place = origin->line ? origin->line->place : (Place){.file = builder->source->file};
    TRY(read_lets(builder) && read_material(builder) && read_initial(builder));

    return read_actions(builder) && read_output(builder) && read_panels(builder) &&
           check_data(builder) && check_shadows(builder);
}

static bool check_overrides(const Builder *builder) {
    for (int i = 0; i < builder->request->override_count; i++) {
        const Override *override = &builder->request->overrides[i];
        if (find_override(builder, override->name) != i)
            return FAIL_AT(builder->error, &override->line.place,
                           "`%s` is set twice on the command line; keep one", override->name);
        if (builder->override_used[i])
            continue;
        NearName near = {.typed = override->name};
        const ParameterTable *table = &builder->test->material.law->parameters;
        for (int k = 0; k < table->count; k++)
            near_consider(&near, table->entry[k].name);
        for (const Name *name = builder->names; name; name = name->next)
            if (name->override != i)
                near_consider(&near, name->name);
        (void)FAIL(builder->error,
                   "%s has no material parameter `%s`, and uses no `let` of that name",
                   builder->source->file, override->name);
        if (!near_append(&near, builder->error))
            error_append(builder->error, "; name the value with `let` in the file");
        return LOCATED(builder->error, &override->line.place);
    }
    return true;
}

static bool check_fit(const Plan *plan, Error *error) {
    for (int i = 0; i < plan->test_count; i++)
        for (const Comparison *comparison = plan->test[i].comparisons; comparison;
             comparison = comparison->next)
            if (comparison->weight > 0)
                return true;
    return plan->unknown_count == 0 ||
           FAIL_AT(error, &plan->unknown[0].line->place,
                   "there is nothing to fit to; add a `compare` to a stage that replays data");
}

bool plan_build(Plan *plan, Source *source, const Request *request, Error *error) {
    plan->arena = (Arena){0};
    plan->source = source;
    plan->test_count = plan->unknown_count = 0;
    plan->law_refused = false;
    if (request->override_count > MAX_OVERRIDES)
        return FAIL(error, "more than %d values are set on the command line; put some in the file",
                    MAX_OVERRIDES);
    Builder builder = {
        .plan = plan, .source = source, .request = request, .arena = &plan->arena, .error = error};
    plan->test = NEW(&plan->arena, Test, source->test_count, error);
    TRY(plan->test && source->tests);
    for (const TestSource *origin = source->tests; origin; origin = origin->next)
        if (!build_test(&builder, origin, &plan->test[plan->test_count++])) {
            if (source->test_count > 1)
                error_append(error, "\n    (in test %s)", origin->name);
            return false;
        }
    plan->stress_unit = builder.suffixed_stress ? "Pa" : NULL;
    plan->stress_unit = source->unit ? source->unit->name : plan->stress_unit;
    return check_overrides(&builder) && check_fit(plan, error);
}

void plan_free(Plan *plan) {
    arena_free(&plan->arena);
}
