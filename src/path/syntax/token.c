#include "path/syntax/token.h"

#include "core/text.h"
#include "core/units.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_LINE_BYTES = 20000 };

/* Spelling first, meaning second; word processors put in the typeset ones. */
static const char *const SYMBOLS[][2] = {
    {"+=", "+="}, {"-=", "-="}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"..", ".."},
    {"−", "-"},   {"–", "-"},   {"×", "*"},   {"≤", "<="},  {"≥", ">="},  {"°", "deg"},
};

static const char *skip_space(const char *at) {
    for (;;) {
        if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v')
            at++;
        else if (starts_with(at, "\u00A0"))
            at += 2;
        else if (starts_with(at, "\u202F") || starts_with(at, "\u200B") ||
                 starts_with(at, "\uFEFF"))
            at += 3;
        else
            return at;
    }
}

static const char *skip_digits(const char *at) {
    while (is_digit(*at))
        at++;
    return at;
}

static const char *skip_number(const char *at) {
    at = skip_digits(at);
    if (at[0] == '.' && at[1] != '.')
        at = skip_digits(at + 1);
    if (lower_case(*at) != 'e')
        return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    return is_digit(*exponent) ? skip_digits(exponent) : at;
}

static const char *skip_name(const char *at) {
    while (is_letter(*at) || is_digit(*at) || *at == '_')
        at++;
    return at;
}

/* Returns the end of the string, or NULL if it has none. */
static const char *scan_string(const char *at, char *text) {
    const char *closing = *at == '"' ? "\"" : "”";
    for (at += strlen(closing); *at; at++) {
        if (starts_with(at, closing) && !(*at == '"' && *++at == '"'))
            return *closing == '"' ? at : at + strlen(closing);
        *text++ = *at;
    }
    return NULL;
}

static const char *scan_symbol(const char *at, Token *token, char *text) {
    for (int i = 0; i < COUNT(SYMBOLS); i++)
        if (starts_with(at, SYMBOLS[i][0])) {
            token->text = SYMBOLS[i][1];
            return at + strlen(SYMBOLS[i][0]);
        }
    do
        *text++ = *at++;
    while (((unsigned char)*at & 0xC0U) == 0x80);
    return at;
}

static const char *scan(const char *at, Token *token, char *text) {
    token->text = text;
    if (*at == '"' || starts_with(at, "“")) {
        token->kind = TOKEN_STRING;
        return scan_string(at, text);
    }
    const bool number = is_digit(*at) || (*at == '.' && is_digit(at[1]));
    token->kind = number ? TOKEN_NUMBER : TOKEN_NAME;
    const char *end = number ? skip_number(at) : skip_name(at);
    if (end == at) {
        token->kind = TOKEN_SYMBOL;
        return scan_symbol(at, token, text);
    }
    memcpy(text, at, (size_t)(end - at));
    token->number = number ? strtod(text, NULL) : 0;
    return end;
}

bool line_tokenise(Arena *arena, Arena *texts, Line *line, Error *error) {
    const char *start = line->place.text, *at = skip_space(start);
    const size_t length = strlen(start);
    if (length > MAX_LINE_BYTES)
        return FAIL_AT(error, &line->place,
                       "this line is longer than the limit of %d bytes; split it with `let`",
                       MAX_LINE_BYTES);
    const size_t most = *at == '#' ? 0 : strlen(at);
    Token *token = NEW(arena, Token, most + 1, error);
    char *text = NEW(texts, char, 2 * most + 1, error);
    TRY(token && text);
    line->token = token;
    int end = (int)(at - start);
    line->place.offset = end;
    for (; *at && *at != '#'; token++) {
        token->offset = (int)(at - start);
        at = scan(at, token, text);
        if (!at)
            return REJECT(
                (&(Cursor){line, token, error}),
                "this string has no closing quote; add one, and write a quote inside it as \"\"");
        text += strlen(text) + 1;
        end = token->end = (int)(at - start);
        at = skip_space(at);
    }
    *token = (Token){TOKEN_END, end, end, "", 0};
    return true;
}

void cursor_locate(const Cursor *cursor) {
    const Place place = cursor_place(cursor);
    error_locate(cursor->error, &place);
}

bool token_is(const Token *token, const char *text) {
    return token->kind != TOKEN_STRING && same_word(token->text, text);
}

bool cursor_accept(Cursor *cursor, const char *text) {
    TRY(token_is(cursor->token, text));
    cursor->token++;
    return true;
}

bool cursor_expect(Cursor *cursor, const char *text, const char *example) {
    if (cursor_accept(cursor, text))
        return true;
    if (cursor->token->kind == TOKEN_END)
        return REJECT(cursor, "`%s` is missing; write it as in `%s`", text, example);
    return REJECT(cursor, "expected `%s`, not `%s`; write it as in `%s`", text, cursor->token->text,
                  example);
}

bool cursor_string(Cursor *cursor, const char *example, const char **text) {
    if (cursor->token->kind != TOKEN_STRING)
        return REJECT(cursor, "expected text in double quotes, as in `%s`", example);
    *text = cursor->token++->text;
    return true;
}

bool cursor_end(const Cursor *cursor) {
    const Token *token = cursor->token;
    if (token->kind == TOKEN_END)
        return true;
    if (token_is(token, ",") && token[1].kind != TOKEN_END &&
        (token[1].offset > token->end || token_is(token + 2, ",")))
        return REJECT(cursor,
                      "one value is needed here; to take several in turn, put `for x in 1, 2, 3` "
                      "above the stage and `end` below it, or use `test each x in 1, 2, 3`");
    const bool groups = token_is(token, ",") && strlen(token[1].text) == 3;
    if (token_is(token, ",") && token > cursor->line->token && token[-1].kind == TOKEN_NUMBER &&
        token[1].kind == TOKEN_NUMBER)
        return REJECT(cursor,
                      "a comma is no decimal mark or thousands separator here; write %s.%s%s%s%s",
                      token[-1].text, token[1].text, groups ? " or " : "",
                      groups ? token[-1].text : "", groups ? token[1].text : "");
    if (token > cursor->line->token && token[-1].kind == TOKEN_NUMBER &&
        (unit_find_in_table(token->text) || unit_find_raw(token->text)) && !unit_find(token->text))
        return REJECT(cursor,
                      "a path file does not take `%s`; its times are s, min, h, d and year, "
                      "and its stresses Pa, kPa, MPa, GPa, bar, psi and ksi",
                      token->text);
    return REJECT(
        cursor, "the statement should end before `%s`; remove the rest, or put it on its own line",
        token->text);
}

Word cursor_word(Cursor *cursor) {
    const int from = cursor->token->offset;
    int to = from;
    while (cursor->token->kind != TOKEN_END && cursor->token->offset == to)
        to = cursor->token++->end;
    Word word;
    snprintf(word.text, sizeof word.text, "%.*s", to - from, cursor->line->place.text + from);
    return word;
}

bool cursor_choice(Cursor *cursor, const char *what, const char *const *words, int *index) {
    const Cursor start = *cursor;
    const Word word = cursor_word(cursor);
    *index = word_index(words, word.text);
    if (*index >= 0)
        return true;
    const NearName near = near_among(word.text, words);
    if (*word.text)
        (void)FAIL(cursor->error, "`%s` is no %s: the choices are ", word.text, what);
    else
        (void)FAIL(cursor->error, "the %s is missing: the choices are ", what);
    append_words(cursor->error, words);
    near_append(&near, cursor->error);
    return REJECTED(&start);
}

char *cursor_rest(const Cursor *cursor, Arena *arena) {
    const Token *last = cursor->token;
    while (last->kind != TOKEN_END)
        last++;
    const int from = cursor->token->offset;
    return arena_text(arena, cursor->line->place.text + from, (size_t)(last->offset - from),
                      cursor->error);
}
