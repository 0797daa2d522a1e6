#include "path/overrides.h"

#include "path/terms/names.h"
#include "path/terms/settable.h"

/* A --sweep being read. */
typedef struct {
    Source *source;
    Override *override;
    bool has_dimension;
} Sweep;

/* A constant without names, in the source's units. */
static bool parse_value(Sweep *sweep, Cursor *cursor, double *value) {
    static const TestSource nothing = {.name = NULL};
    Scope scope = {.source = sweep->source,
                   .arena = &sweep->source->arena,
                   .error = cursor->error,
                   .origin = &nothing};
    Term term;
    TRY(parse_term(&scope, cursor, CONSTANT_ONLY, &term));
    *value = term_value(&term);
    if (*value == 0 && term.dimension.bare)
        return true;
    Dimension *known = &sweep->override->dimension;
    if (sweep->has_dimension &&
        (known->bare != term.dimension.bare || known->pi != term.dimension.pi ||
         !dimension_same(known, &term.dimension)))
        return REJECT(&term.at, "give a unit of one kind to every value, or to none");
    sweep->has_dimension = true;
    *known = term.dimension;
    return true;
}

static bool parse_range(Sweep *sweep, Cursor *cursor, Swept *swept) {
    static const char *const EXAMPLE = "phi=25:40:16";
    TRY(parse_value(sweep, cursor, &swept->to) && cursor_expect(cursor, ":", EXAMPLE));
    const double count = cursor->token->number;
    if (cursor->token->kind != TOKEN_NUMBER || count != floor(count) ||
        count < (swept->from == swept->to ? 1 : 2) || count > MAX_SWEEP_RUNS)
        return REJECT(cursor,
                      "the last field is the number of values, a whole number from 2, as in `%s`",
                      EXAMPLE);
    cursor->token++;
    swept->count = (long)count;
    return true;
}

static bool parse_list(Sweep *sweep, Cursor *cursor, Swept *swept) {
    double *listed =
        NEW(&sweep->source->plan->files, double, strlen(cursor->line->place.text), cursor->error);
    TRY(listed);
    swept->listed = listed;
    listed[swept->count++] = swept->from;
    while (cursor_accept(cursor, ","))
        TRY(parse_value(sweep, cursor, &listed[swept->count++]));
    return true;
}

static bool read_sweep(Source *source, Override *override, Error *error) {
    Plan *plan = source->plan;
    Sweep sweep = {source, override, false};
    Swept *swept = &plan->swept[plan->swept_count++];
    *swept = (Swept){.name = override->name};
    override->swept = swept;
    override->dimension.bare = true;
    Cursor cursor = value_cursor(&override->line, error);
    TRY(parse_value(&sweep, &cursor, &swept->from));
    TRY((cursor_accept(&cursor, ":") ? parse_range(&sweep, &cursor, swept)
                                     : parse_list(&sweep, &cursor, swept)) &&
        cursor_end(&cursor));
    plan->runs *= swept->count;
    return plan->runs <= MAX_SWEEP_RUNS ||
           FAIL(error, "--sweep: %ld runs are above the limit of %d; use fewer values", plan->runs,
                MAX_SWEEP_RUNS);
}

static bool read_name(Source *source, const char *option, const char *text, Override *override,
                      Error *error) {
    *override = (Override){.line.place = {option, text, 0, 0}};
    TRY(line_tokenise(&source->arena, &source->plan->files, &override->line, error));
    Cursor cursor = cursor_on(&override->line, error);
    if (cursor.token->kind != TOKEN_NAME)
        return REJECT(&cursor, "expected the name of a parameter or a `let`, as in `%s phi=30`",
                      option);
    override->name = cursor.token++->text;
    return cursor_expect(&cursor, "=", "phi=30");
}

bool read_overrides(Source *source, const Request *request, Override *overrides, int *count,
                    Error *error) {
    if (request->sweep_count > MAX_SWEPT ||
        request->sweep_count + request->set_count > MAX_OVERRIDES)
        return FAIL(error, "at most %d names can be swept, and %d set in all; put some in the file",
                    MAX_SWEPT, MAX_OVERRIDES);
    source->plan->runs = 1;
    for (*count = 0; *count < request->set_count; ++*count)
        TRY(read_name(source, "--set", request->sets[*count], &overrides[*count], error));
    for (int i = 0; i < request->sweep_count; i++, ++*count)
        TRY(read_name(source, "--sweep", request->sweeps[i], &overrides[*count], error) &&
            read_sweep(source, &overrides[*count], error));
    return true;
}

bool check_overrides(const Scope *scope) {
    for (int i = 0; i < scope->override_count; i++) {
        const Override *override = &scope->overrides[i];
        if (find_override(scope, override->name) != override)
            return FAIL_AT(scope->error, &override->line.place,
                           "`%s` is set twice on the command line; keep one", override->name);
        if (override->used)
            continue;
        NearName near = {.typed = override->name};
        const ParameterTable *table = &scope->test->material.law->parameters;
        for (int k = 0; k < table->count; k++)
            near_consider(&near, table->entry[k].name);
        for (const Name *name = scope->names; name; name = name->next)
            if (name->override != override)
                near_consider(&near, name->name);
        (void)FAIL(scope->error,
                   "%s has no material parameter `%s`, and uses no `let` of that name",
                   scope->plan->file, override->name);
        if (!near_append(&near, scope->error))
            error_append(scope->error, "; name the value with `let` in the file");
        return LOCATED(scope->error, &override->line.place);
    }
    return true;
}
