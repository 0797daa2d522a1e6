/* A path file, read once: its includes put in place, its lines grouped into statements and tests.
 * Plans are then built from it as often as a fit or a sweep needs. */
#ifndef PATH_SYNTAX_SOURCE_H
#define PATH_SYNTAX_SOURCE_H

#include "core/units.h"
#include "data/table.h"

#include "os/files.h"
#include "path/syntax/token.h"

enum { MAX_LINES = 200000 };

typedef enum {
    STATEMENT_TITLE,
    STATEMENT_UNITS,
    STATEMENT_LET,
    STATEMENT_DATA,
    STATEMENT_TEST,
    STATEMENT_PLOT,
    STATEMENT_CHECK,
    STATEMENT_REPEAT,
    STATEMENT_END,
    STATEMENT_MATERIAL,
    STATEMENT_INITIAL,
    STATEMENT_SOLVER,
    STATEMENT_OUTPUT,
    STATEMENT_STAGE,
} StatementKind;

/* A line and, for a block, the lines after it. */
typedef struct {
    StatementKind kind;
    const Line *line;
    int body_count;
} Statement;

typedef struct {
    const Statement *begin, *end;
} Span;

typedef struct TestSource {
    const char *name; /* NULL in a file without `test` */
    const Line *line;
    const char *data_file; /* from `test each` */
    const Token *where;    /* what follows its pattern */
    Span own;
    struct TestSource *next;
} TestSource;

/* A file that was read, with what was made of it. */
typedef struct Input {
    const char *file;
    FileIdentity identity;
    const Table *table;
    void *module;
    struct Input *next;
} Input;

typedef struct {
    Arena arena;
    const char *file;
    const char *title;
    const Unit *unit; /* from `units`, or NULL */
    Line *lines;
    int line_count;
    Span shared;
    TestSource *tests;
    int test_count;
    Input *inputs;
} Source;

/* With `text` NULL the file is read. Free the source whether or not this succeeds. */
bool source_load(Source *source, const char *file, const char *text, size_t length, Error *error);
void source_free(Source *source);

/* These read a file the first time that it is asked for. `name` is relative to the line's file. */
bool source_table(Source *source, const Line *line, const char *name, const Table **table,
                  Error *error);
bool source_module(Source *source, const Line *line, const char *name, void **module, Error *error);

/* For the parts of this layer. */
char *source_resolve(Arena *arena, const Line *line, const char *name, Error *error);
bool source_outline(Source *source, Error *error);

static inline Cursor statement_cursor(const Statement *statement, Error *error) {
    return (Cursor){statement->line, statement->line->token + 1, error};
}

static inline Cursor body_cursor(const Statement *statement, int k, Error *error) {
    return cursor_on(statement->line + 1 + k, error);
}

#endif
