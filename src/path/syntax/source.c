/* Reads a path file and those that it names. */
#include "path/syntax/source.h"

#include "core/text.h"
#include "path/syntax/statements.h"

#include <stdlib.h>

enum {
    MAX_SOURCE_BYTES = 4 << 20,
    MAX_INCLUDE_DEPTH = 16,
    MAX_INCLUDES = 1000,
    MAX_CONTINUED = 300
};

typedef struct {
    Source *source;
    Error *error;
    int capacity;
    size_t bytes;
    int includes, continued;
    int depth;
    FileIdentity open[MAX_INCLUDE_DEPTH + 1];
} Loader;

char *source_resolve(Source *source, const Line *line, const char *name, Error *error) {
    const char *holder = line->place.file;
    const int folder = *name == '/' ? 0 : (int)(file_base(holder) - holder);
    return arena_printf(&source->plan->files, error, "%.*s%s", folder, holder, name);
}

static bool append_line(Loader *loader, const Line *line) {
    Source *source = loader->source;
    if (source->line_count == MAX_LINES)
        return FAIL_AT(loader->error, &line->place,
                       "there are more than %d lines; use `repeat`, or replay a data file",
                       MAX_LINES);
    if (source->line_count == loader->capacity) {
        loader->capacity = 2 * loader->capacity + 64;
        Line *grown = realloc(source->lines, (size_t)loader->capacity * sizeof *grown);
        if (!grown)
            return OUT_OF_MEMORY(loader->error);
        source->lines = grown;
    }
    source->lines[source->line_count] = *line;
    source->lines[source->line_count].index = source->line_count;
    source->line_count++;
    return true;
}

static bool add_text(Loader *loader, const char *file, Text *text);

static bool check_include(Loader *loader, const Cursor *at, const Input *input) {
    if (loader->depth == MAX_INCLUDE_DEPTH)
        return REJECT(at, "includes are nested more than %d deep; flatten them", MAX_INCLUDE_DEPTH);
    if (++loader->includes > MAX_INCLUDES)
        return REJECT(at, "there are more than %d includes; use `repeat`", MAX_INCLUDES);
    loader->open[loader->depth + 1] = input->identity;
    for (int i = 0; i <= loader->depth; i++)
        if (same_file(loader->open[i], input->identity))
            return REJECT(at, "%s is already being read, so this include is a cycle; remove it",
                          input->file);
    return true;
}

static bool include(Loader *loader, const Line *line) {
    Cursor cursor = {line, line->token + 1, loader->error};
    const Cursor at_name = cursor;
    const char *name;
    TRY(cursor_string(&cursor, "include \"sand.path\"", &name) && cursor_end(&cursor));
    const char *file = source_resolve(loader->source, line, name, loader->error);
    const Input *input = file ? plan_input(loader->source->plan, file, loader->error) : NULL;
    TRY(input && check_include(loader, &at_name, input));
    Text text;
    if (!text_read(input->file, MAX_SOURCE_BYTES, &text, loader->error))
        return REJECTED(&at_name);
    loader->depth++;
    TRY(add_text(loader, input->file, &text));
    loader->depth--;
    return true;
}

/* A line that ends with a comma goes on in the next: returns where that comma ends, or 0. */
static int open_list_end(const Line *line) {
    const Token *last = line->token;
    while (last->kind != TOKEN_END && last[1].kind != TOKEN_END)
        last++;
    return token_is(last, ",") ? last->end : 0;
}

/* Takes the text over. */
static bool add_text(Loader *loader, const char *file, Text *text) {
    Arena *arena = &loader->source->plan->files, *tokens = &loader->source->arena;
    loader->bytes += text->length;
    char *rest = arena_text(arena, text->bytes, text->length, loader->error);
    free(text->bytes);
    TRY(rest);
    if (loader->bytes > MAX_SOURCE_BYTES)
        return FAIL(loader->error,
                    "%s: with its includes the path is larger than the limit of %d MiB; use "
                    "`repeat`, or a data file",
                    file, MAX_SOURCE_BYTES >> 20);
    for (int number = 1; rest; number++) {
        Line line = {.place = {file, strsep(&rest, "\n"), number, 0}};
        if (strchr("#", line.place.text[strspn(line.place.text, " \t")]))
            continue;
        TRY(line_tokenise(tokens, arena, &line, loader->error));
        for (int end; rest && (end = open_list_end(&line)) > 0; number++) {
            line.place.text = arena_printf(arena, loader->error, "%.*s %s", end, line.place.text,
                                           strsep(&rest, "\n"));
            TRY(line.place.text && line_tokenise(tokens, arena, &line, loader->error));
            if (++loader->continued > MAX_CONTINUED)
                return FAIL_AT(loader->error, &line.place,
                               "more than %d lines continue a list; put more values on each",
                               MAX_CONTINUED);
        }
        if (token_is(line.token, "include"))
            TRY(include(loader, &line));
        else if (line.token->kind != TOKEN_END)
            TRY(append_line(loader, &line));
    }
    return true;
}

bool source_load(Source *source, Plan *plan, const char *file, const char *text, Error *error) {
    *source = (Source){.plan = plan};
    Loader loader = {.source = source, .error = error};
    const Input *input = plan_input(plan, file, error);
    TRY(input);
    plan->file = input->file;
    Text decoded;
    TRY(text ? text_decode(file, text, strlen(text), &decoded, error)
             : text_read(file, MAX_SOURCE_BYTES, &decoded, error));
    loader.open[0] = input->identity;
    return add_text(&loader, plan->file, &decoded) && source_group(source, error);
}

void source_free(Source *source) {
    free(source->lines);
    arena_free(&source->arena);
}
