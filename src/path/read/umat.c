/* The settings of `material umat`. */
#include "core/number.h"
#include "foreign/umat.h"
#include "path/builder.h"

typedef enum { PROPS, NSTATV, STATEV, SYMBOL, CMNAME, SETTINGS } Setting;
static const char *const NAMES[] = {"props", "nstatv", "statev", "symbol", "name", NULL};

static bool parse_list(Builder *builder, Cursor *cursor, int most, const double **list,
                       int *count) {
    int room = 1;
    for (const Token *token = cursor->token; token->kind != TOKEN_END; token++)
        room += token_is(token, ",");
    if (room > most)
        return REJECT(cursor, "the list has more than %d values; shorten it", most);
    double *values = NEW(builder->arena, double, room, builder->error);
    TRY(values);
    *list = values;
    do
        TRY(parse_constant(builder, cursor, KIND_NUMBER, &values[(*count)++]));
    while (cursor_accept(cursor, ","));
    return true;
}

static bool read_setting(Builder *builder, Setting setting, Cursor *cursor, UmatSetup *setup) {
    long count = 0;
    switch (setting) {
    case PROPS:
        return parse_list(builder, cursor, UMAT_MAX_PROPS, &setup->props, &setup->prop_count);
    case STATEV:
        return parse_list(builder, cursor, UMAT_MAX_STATEV, &setup->statev, &setup->statev_given);
    case SYMBOL:
        return cursor_string(cursor, "symbol = \"umat_hypo\"", &setup->symbol);
    case CMNAME:
        return cursor_string(cursor, "name = \"SAND\"", &setup->name);
    default:
        TRY(parse_count(builder, cursor, 0, UMAT_MAX_STATEV, &count));
        setup->statev_count = (int)count;
        return true;
    }
}

static const char *append_list(Builder *builder, const char *text, const char *name,
                               const double *values, int count) {
    char *list =
        text ? NEW(builder->arena, char, (size_t)count *NUMBER_SIZE + 1, builder->error) : NULL;
    if (!list || count == 0)
        return list ? text : NULL;
    char *end = list;
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), number_exact(values[i]).text);
    return arena_printf(builder->arena, builder->error, "%s  %s = %s\n", text, name, list);
}

/* The block again with numbers for its names, which is what a fit has to write out. */
static bool describe(Builder *builder, const UmatSetup *setup, const Line *const line[SETTINGS]) {
    const char *text =
        arena_printf(builder->arena, builder->error, "  nstatv = %d\n", setup->statev_count);
    text = append_list(builder, text, "props", setup->props, setup->prop_count);
    text = append_list(builder, text, "statev", setup->statev, setup->statev_given);
    for (int setting = SYMBOL; text && setting <= CMNAME; setting++)
        if (line[setting])
            text = arena_printf(builder->arena, builder->error, "%s  %s\n", text,
                                line[setting]->place.text + line[setting]->place.offset);
    builder->test->umat_body = text;
    return text != NULL;
}

static bool collect(const Builder *builder, const Statement *block, const Line *line[SETTINGS]) {
    for (int k = 0; k < block->body_count; k++) {
        const Cursor at = body_cursor(block, k, builder->error);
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

bool read_umat(Builder *builder, const Statement *statement, Cursor *cursor) {
    const Cursor at = *cursor;
    const char *file;
    TRY(cursor_string(cursor, "material umat \"hypo.for\"", &file) && cursor_end(cursor));
    const Line *line[SETTINGS] = {NULL};
    for (const Statement *s = statement; s; s = builder_next(builder, s, STATEMENT_MATERIAL))
        TRY(collect(builder, s, line));
    UmatSetup setup = {.name = "MATERIAL"};
    for (int setting = 0; setting < SETTINGS; setting++) {
        if (!line[setting])
            continue;
        Cursor value = {line[setting], line[setting]->token + 1, builder->error};
        TRY(cursor_expect(&value, "=", "nstatv = 14") &&
            read_setting(builder, (Setting)setting, &value, &setup) && cursor_end(&value));
    }
    if (!line[NSTATV])
        setup.statev_count = setup.statev_given;
    if (line[STATEV] && setup.statev_given > setup.statev_count)
        return FAIL_AT(builder->error, &line[STATEV]->place,
                       "there are %d values for nstatv = %d; raise nstatv", setup.statev_given,
                       setup.statev_count);
    if (!source_module(builder->source, statement->line, file, &setup.module, builder->error) ||
        !umat_material(builder->arena, &setup, &builder->test->material, builder->error))
        return REJECTED(&at);
    return describe(builder, &setup, line);
}
