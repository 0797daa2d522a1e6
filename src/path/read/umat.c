#include "path/read/umat.h"

#include "core/text.h"
#include "os/files.h"
#include "path/read/settings.h"
#include "path/terms/kinds.h"

typedef enum {
    PROPS,
    NSTATV,
    STATEV,
    SYMBOL,
    CMNAME,
    FLAGS,
    LIBRARIES,
    CELENT,
    COORDS,
    NTENS,
    NOEL,
    ORIENTATION,
    SETTINGS
} Setting;
static const char *const NAMES[] = {"props", "nstatv",      "statev", "symbol", "name",
                                    "flags", "libraries",   "celent", "coords", "ntens",
                                    "noel",  "orientation", NULL};

static bool parse_three(Scope *scope, Cursor *cursor, Kind kind, const char *example,
                        double value[3]) {
    for (int i = 0; i < 3; i++)
        TRY((i == 0 || cursor_expect(cursor, ",", example)) &&
            parse_constant(scope, cursor, kind, (Formula){.real = &value[i]}));
    return true;
}

bool read_orientation(Scope *scope, Cursor cursor) {
    const char *example = "orientation = 30, 45, 0";
    cursor.token++;
    scope->test->oriented = true;
    return cursor_expect(&cursor, "=", example) &&
           parse_three(scope, &cursor, KIND_ANGLE, example, scope->test->euler) &&
           cursor_end(&cursor);
}

/* With `split`, each string may hold several words. */
static bool parse_strings(Scope *scope, Cursor *cursor, bool split, int most, const char **list) {
    int count = 0;
    do {
        const char *text;
        TRY(cursor_string(cursor, "libraries = \"lapack\", \"blas\"", &text));
        for (size_t length; *(text += split ? strspn(text, " ") : 0); text += length) {
            length = split ? strcspn(text, " ") : strlen(text);
            if (count == most)
                return REJECT(cursor, "the list has more than %d items; shorten it", most);
            TRY(list[count++] = arena_text(scope->arena, text, length, scope->error));
        }
    } while (cursor_accept(cursor, ","));
    return true;
}

static bool read_sources(Scope *scope, Cursor *cursor, Recipe *recipe) {
    if (cursor->token->kind != TOKEN_STRING || !*cursor->token->text)
        return REJECT(cursor,
                      "name the law's files in double quotes, as in `material umat \"hypo.for\"`");
    TRY(parse_strings(scope, cursor, false, MAX_SOURCES, recipe->source) && cursor_end(cursor));
    for (const char **file = recipe->source; *file; file++)
        TRY(*file = source_resolve(scope->source, cursor->line, *file, scope->error));
    return true;
}

/* Like every file that it names, they are beside the path file, not the working folder. */
static bool resolve_folders(Scope *scope, const Cursor *cursor, const char **flag) {
    for (; *flag; flag++) {
        if (!starts_with(*flag, "-I") && !starts_with(*flag, "-L"))
            continue;
        const int prefix = (*flag)[2] || !flag[1] ? 2 : 0;
        char full[PATH_MAX];
        flag += prefix == 0;
        const char *folder =
            source_resolve(scope->source, cursor->line, *flag + prefix, scope->error);
        TRY(folder && (*flag = arena_printf(scope->arena, scope->error, "%.*s%s", prefix, *flag,
                                            full_name(folder, full) ? full : folder)));
    }
    return true;
}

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
    case FLAGS:
        return parse_strings(scope, cursor, true, MAX_FLAGS, setup->recipe.flag) &&
               resolve_folders(scope, cursor, setup->recipe.flag);
    case LIBRARIES:
        return parse_strings(scope, cursor, true, MAX_LIBRARIES, setup->recipe.library);
    case CELENT:
        return parse_constant(
            scope, cursor, KIND_NUMBER,
            (Formula){.rule = RULE_POSITIVE, .name = "celent", .real = &setup->celent});
    case COORDS:
        return parse_three(scope, cursor, KIND_NUMBER, "coords = 1, 0, 0", setup->coords);
    case NTENS:
        return parse_count(scope, cursor, 3, 6, &setup->ntens);
    case NOEL:
        return parse_count(scope, cursor, 1, INT_MAX, &setup->noel);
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

static bool read_settings(Scope *scope, const Line *const line[SETTINGS], UmatSetup *setup) {
    TRY(!line[ORIENTATION] || read_orientation(scope, cursor_on(line[ORIENTATION], scope->error)));
    for (int setting = 0; setting < ORIENTATION; setting++) {
        if (!line[setting])
            continue;
        Cursor value = value_cursor(line[setting], scope->error);
        TRY(read_setting(scope, (Setting)setting, &value, setup) && cursor_end(&value));
    }
    if (!line[NSTATV])
        setup->statev_count = setup->statev_given;
    if (line[STATEV])
        scope->test->parameters.block = line[STATEV]->place;
    setup->named_count = scope->plan->swept_count > 0 ? UMAT_MAX_STATEV : (int)setup->statev_count;
    setup->too_few = arena_printf(
        scope->arena, scope->error,
        "the law reads PROPS(%d) or a later one, which is not given; add it to `props`",
        setup->prop_count + 1);
    return setup->too_few != NULL;
}

bool read_umat(Scope *scope, const Statement *statement, Cursor *cursor) {
    const Cursor at = *cursor;
    Test *test = scope->test;
    UmatSetup *setup = test->umat = NEW(scope->arena, UmatSetup, 1, scope->error);
    TRY(setup);
    *setup =
        (UmatSetup){.name = "MATERIAL", .ntens = 6, .noel = 1, .celent = 1, .finite = test->finite};
    TRY(read_sources(scope, cursor, &setup->recipe));
    const Line *line[SETTINGS] = {NULL};
    for (const Statement *s = statement; s; s = scope_next(scope, s, STATEMENT_MATERIAL)) {
        const Line *later[SETTINGS] = {NULL};
        TRY(collect_block(scope, s, NAMES, later));
        for (int i = 0; i < SETTINGS; i++)
            line[i] = later[i] ? later[i] : line[i];
    }
    if (test->integrator != INTEGRATOR_IMPLICIT)
        return FAIL_AT(scope->error, &test->integrator_place,
                       "a UMAT integrates in its own way; remove this line");
    TRY(read_settings(scope, line, setup));
    setup->module = plan_module(scope->plan, &setup->recipe, scope->error);
    return (setup->module && umat_material(scope->arena, setup, &test->material, scope->error)) ||
           REJECTED(&at);
}
