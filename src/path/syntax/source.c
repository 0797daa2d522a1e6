/* Reads a path file and those that it names. */
#include "path/syntax/source.h"

#include "core/text.h"
#include "foreign/module.h"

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

char *source_resolve(Arena *arena, const Line *line, const char *name, Error *error) {
    const char *holder = line->place.file;
    const int folder = *name == '/' ? 0 : (int)(file_base(holder) - holder);
    return arena_printf(arena, error, "%.*s%s", folder, holder, name);
}

static Input *find_input(Source *source, const char *file, Error *error) {
    Input **link = &source->inputs;
    while (*link && strcmp((*link)->file, file) != 0)
        link = &(*link)->next;
    if (*link)
        return *link;
    const Input input = {.file = arena_text(&source->arena, file, strlen(file), error),
                         .identity = file_identity(file)};
    *link = input.file ? arena_copy(&source->arena, &input, sizeof input, error) : NULL;
    return *link;
}

static Input *resolve_input(Source *source, const Line *line, const char *name, Error *error) {
    Arena scratch = {0};
    const char *file = line ? source_resolve(&scratch, line, name, error) : name;
    Input *input = file ? find_input(source, file, error) : NULL;
    arena_free(&scratch);
    return input;
}

bool source_table(Source *source, const Line *line, const char *name, const Table **table,
                  Error *error) {
    Input *input = resolve_input(source, line, name, error);
    TRY(input);
    if (!input->table) {
        Table *read = NEW(&source->arena, Table, 1, error);
        TRY(read && table_read(&source->arena, input->file, read, error));
        input->table = read;
    }
    *table = input->table;
    return true;
}

bool source_module(Source *source, const Line *line, const char *name, void **module,
                   Error *error) {
    Input *input = resolve_input(source, line, name, error);
    TRY(input && (input->module || module_open(input->file, &input->module, error)));
    *module = input->module;
    return true;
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
    const Input *input = resolve_input(loader->source, line, name, loader->error);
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
    Arena *arena = &loader->source->arena;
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
        TRY(line_tokenise(arena, &line, loader->error));
        for (int end; rest && (end = open_list_end(&line)) > 0; number++) {
            line.place.text = arena_printf(arena, loader->error, "%.*s %s", end, line.place.text,
                                           strsep(&rest, "\n"));
            TRY(line.place.text && line_tokenise(arena, &line, loader->error));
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

bool source_load(Source *source, const char *file, const char *text, size_t length, Error *error) {
    *source = (Source){.file = file};
    Loader loader = {.source = source, .error = error};
    const Input *input = find_input(source, file, error);
    TRY(input);
    source->file = input->file;
    Text decoded;
    TRY(text ? text_decode(file, text, length, &decoded, error)
             : text_read(file, MAX_SOURCE_BYTES, &decoded, error));
    loader.open[0] = input->identity;
    return add_text(&loader, source->file, &decoded) && source_outline(source, error);
}

void source_free(Source *source) {
    for (const Input *input = source->inputs; input; input = input->next)
        if (input->module)
            library_close(input->module);
    free(source->lines);
    arena_free(&source->arena);
}
