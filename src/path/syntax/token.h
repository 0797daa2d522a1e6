/* A line of a path file as tokens, and a cursor to read them with. */
#ifndef PATH_SYNTAX_TOKEN_H
#define PATH_SYNTAX_TOKEN_H

#include "core/arena.h"

typedef enum { TOKEN_END, TOKEN_NUMBER, TOKEN_NAME, TOKEN_STRING, TOKEN_SYMBOL } TokenKind;

typedef struct {
    TokenKind kind;
    int offset, end;  /* in the line */
    const char *text; /* a string is unquoted */
    double number;
} Token;

typedef struct {
    Place place;
    const Token *token; /* ends with TOKEN_END */
    int index;          /* among all lines, includes put in place */
} Line;

/* Fills line->token from line->place.text. The tokens' texts go into `texts`, and may outlive them.
 */
bool line_tokenise(Arena *arena, Arena *texts, Line *line, Error *error);

typedef struct {
    const Line *line;
    const Token *token;
    Error *error;
} Cursor;

static inline Cursor cursor_on(const Line *line, Error *error) {
    return (Cursor){line, line->token, error};
}

/* At the value of a line that is known to read `name = value`. */
static inline Cursor value_cursor(const Line *line, Error *error) {
    return (Cursor){line, line->token + 2, error};
}

static inline Place cursor_place(const Cursor *cursor) {
    Place place = cursor->line->place;
    place.offset = cursor->token->offset;
    return place;
}

void cursor_locate(const Cursor *cursor);

/* Fails at the cursor's token. */
#define REJECT(cursor, ...)                                                                        \
    (error_set((cursor)->error, STATUS_BAD_INPUT, NULL, __VA_ARGS__), cursor_locate(cursor), false)
/* Places at the cursor a failure that is already described. */
#define REJECTED(cursor) (cursor_locate(cursor), false)

/* Whether a token is this name or symbol. */
bool token_is(const Token *token, const char *text);

/* Passes the token if it is this name or symbol. */
bool cursor_accept(Cursor *cursor, const char *text);

/* `example` shows the right form of the statement. */
bool cursor_expect(Cursor *cursor, const char *text, const char *example);
bool cursor_string(Cursor *cursor, const char *example, const char **text);
bool cursor_end(const Cursor *cursor);

enum { WORD_SIZE = 128 };

typedef struct {
    char text[WORD_SIZE];
} Word;

/* Everything up to the next space, such as mohr-coulomb. Empty at the end of the line. */
Word cursor_word(Cursor *cursor);

/* One of the words in a list that ends with NULL. */
bool cursor_choice(Cursor *cursor, const char *what, const char *const *words, int *index);

/* The line from the cursor on, without its comment. */
char *cursor_rest(const Cursor *cursor, Arena *arena);

#endif
