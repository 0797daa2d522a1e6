#include "path/read/umat.h"

#include "path/terms/kinds.h"

typedef enum { PROPS, NSTATV, STATEV, SYMBOL, CMNAME, SETTINGS } Setting;
static const char *const NAMES[] = {"props", "nstatv", "statev", "symbol", "name", NULL};

static bool parse_list(Scope *scope, Cursor *cursor, int most, const double **list, int *count) {
    int room = 1;
    for (const Token *token = cursor->token; token->kind != TOKEN_END; token++)
        room += token_is(token, ",");
    if (room > most)
        return REJECT(cursor, "the list has more than %d values; shorten it", most);
    double *values = NEW(scope->arena, double, room, scope->error);
    TRY(values);
    *list = values;
    do
        TRY(parse_constant(scope, cursor, KIND_NUMBER, (Formula){.real = &values[(*count)++]}));
    while (cursor_accept(cursor, ","));
    return true;
}

static bool read_setting(Scope *scope, Setting setting, Cursor *cursor, UmatSetup *setup) {

    switch (setting) {
    case PROPS:
        return parse_list(scope, cursor, UMAT_MAX_PROPS, &setup->props, &setup->prop_count);
    case STATEV:
        return parse_list(scope, cursor, UMAT_MAX_STATEV, &setup->statev, &setup->statev_given);
    case SYMBOL:
        return cursor_string(cursor, "symbol = \"umat_hypo\"", &setup->symbol);
    case CMNAME:
        return cursor_string(cursor, "name = \"SAND\"", &setup->name);
    default:
        return parse_count(scope, cursor, 0, UMAT_MAX_STATEV, &setup->statev_count);
    }
}

static bool collect(const Scope *scope, const Statement *block, const Line *line[SETTINGS]) {
    for (int k = 0; k < block->body_count; k++) {
        const Cursor at = body_cursor(block, k, scope->error);
        const int setting = word_index(NAMES, at.token->text);
        if (setting < 0)
            return REJECT(
                &at, "a UMAT has no setting `%s`; it takes props, nstatv, statev, symbol and name",
                at.token->text);
        if (line[setting] && line[setting] > block->line)
            return REJECT(&at, "`%s` is given twice, first on line %d; keep one", NAMES[setting],
                          line[setting]->place.line);
        line[setting] = at.line;
    }
    return true;
}

bool read_umat(Scope *scope, const Statement *statement, Cursor *cursor) {
    const Cursor at = *cursor;
    Test *test = scope->test;
    const char *file;
    TRY(cursor_string(cursor, "material umat \"hypo.for\"", &file) && cursor_end(cursor));
    const Line *line[SETTINGS] = {NULL};
    for (const Statement *s = statement; s; s = scope_next(scope, s, STATEMENT_MATERIAL))
        TRY(collect(scope, s, line));
    if (test->integrator != INTEGRATOR_IMPLICIT)
        return FAIL_AT(scope->error, &test->integrator_place,
                       "a UMAT integrates in its own way; remove this line");
    UmatSetup *setup = test->umat = NEW(scope->arena, UmatSetup, 1, scope->error);
    TRY(setup);
    setup->name = "MATERIAL";
    for (int setting = 0; setting < SETTINGS; setting++) {
        if (!line[setting])
            continue;
        Cursor value = {line[setting], line[setting]->token + 1, scope->error};
        TRY(cursor_expect(&value, "=", "nstatv = 14") &&
            read_setting(scope, (Setting)setting, &value, setup) && cursor_end(&value));
    }
    if (!line[NSTATV])
        setup->statev_count = setup->statev_given;
    if (line[STATEV])
        test->parameters.block = line[STATEV]->place;
    setup->named_count = scope->plan->swept_count > 0 ? UMAT_MAX_STATEV : (int)setup->statev_count;
    setup->module = plan_module(scope->plan, test->law_file, scope->error);
    return (setup->module && umat_material(scope->arena, setup, &test->material, scope->error)) ||
           REJECTED(&at);
}
