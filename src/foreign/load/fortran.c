/* Includes are put in place, under line markers, so that errors still name the author's lines.
 * Comment lines are emptied, since a backslash in one makes the C preprocessor eat code. Where
 * `!DEC$ FREEFORM` mixes the forms, which gfortran cannot, the fixed parts are made free. */
#include "foreign/load/fortran.h"

#include "core/text.h"

#include <stdio.h>
#include <stdlib.h>

enum { CONTINUATION_COLUMN = 5, LAST_COLUMN = 132 };

typedef struct {
    const Search *search;
    FILE *copy;
    Dialect *dialect;
    bool mixed; /* a directive asks for free form */
    int owed;   /* line ends, held back in case the next statement continues the last */
    int files;
} Rewriter;

typedef struct Open {
    const char *file;
    const struct Open *holder;
    int depth;
} Open;

static void end_lines(Rewriter *rewriter) {
    for (; rewriter->owed > 0; rewriter->owed--)
        fputc('\n', rewriter->copy);
}

static void mark_line(Rewriter *rewriter, const char *file, int number) {
    end_lines(rewriter);
    fprintf(rewriter->copy, "# %d \"", number);
    for (const char *c = file; *c; c++)
        fputc(strchr("\"\\\n", *c) ? '_' : *c, rewriter->copy);
    fputs("\"\n", rewriter->copy);
}

static bool is_comment(const char *line, bool free_form) {
    const size_t indent = strspn(line, " \t");
    const bool continues = !free_form && strspn(line, " ") == CONTINUATION_COLUMN;
    return !line[indent] || (line[indent] == '!' && !continues) ||
           (!free_form && strchr("cC*", *line));
}

/* What follows the $ of a comment such as `!DEC$` or `!$OMP`, or NULL. */
static const char *directive_of(const char *comment) {
    comment += strspn(comment, " \t");
    const size_t prefix = strcspn(comment, "$");
    return comment[prefix] && prefix <= 4 ? comment + prefix + 1 + strspn(comment + prefix + 1, " ")
                                          : NULL;
}

/* Without its comment, its trailing blanks, and a `&` that makes it valid in both forms. */
static int statement_length(const char *line) {
    int length = 0;
    for (char quote = 0; length < LAST_COLUMN && line[length]; length++) {
        const char c = line[length];
        if (c == '!' && !quote && length != CONTINUATION_COLUMN)
            break;
        if (c == quote || (!quote && (c == '"' || c == '\'')))
            quote = (char)(quote ? 0 : c);
    }
    while (length > 0 && strchr(" \t&", line[length - 1]))
        length--;
    return length;
}

/* Where the statement goes on in a continuation line; 0 in any other. */
static int continued_at(const char *line) {
    if (*line == '\t')
        return line[1] >= '1' && line[1] <= '9' ? 2 : 0;
    return strspn(line, " ") == CONTINUATION_COLUMN && !strchr("0\t", line[CONTINUATION_COLUMN])
               ? CONTINUATION_COLUMN + 1
               : 0;
}

static void write_as_free(Rewriter *rewriter, const char *line) {
    const int start = continued_at(line), length = statement_length(line) - start;
    const char *join = start > 0 ? "&" : "";
    fputs(join, rewriter->copy);
    end_lines(rewriter);
    fprintf(rewriter->copy, "%s%.*s", join, length > 0 ? length : 0, line + start);
}

static void write_line(Rewriter *rewriter, const char *line, bool *free_form) {
    const bool comment = is_comment(line, *free_form);
    const char *directive = comment ? directive_of(line) : NULL;
    if (directive && (strncasecmp(directive, "freeform", 8) == 0 ||
                      strncasecmp(directive, "nofreeform", 10) == 0)) {
        *free_form = lower_case(*directive) == 'f';
        rewriter->mixed |= *free_form;
    } else if (rewriter->dialect->free_form && !*free_form && *line != '#') {
        if (!comment)
            write_as_free(rewriter, line);
    } else if (!comment || directive) {
        rewriter->dialect->preprocessed |= *line == '#';
        end_lines(rewriter);
        fputs(line, rewriter->copy);
    }
    rewriter->owed++;
}

/* A file that includes itself has a guard against it, or is an error for the compiler to tell. */
static bool may_open(Rewriter *rewriter, const Open *open, const char *file) {
    TRY(open->depth < MAX_INCLUDE_DEPTH && ++rewriter->files < MAX_INCLUDES);
    while (open && strcmp(open->file, file) != 0)
        open = open->holder;
    return !open;
}

static bool write_file(Rewriter *rewriter, const Open *open, bool free_form) {
    FILE *stream = fopen(open->file, "re");
    TRY(stream);
    char *text = NULL, included[PATH_MAX];
    size_t size = 0;
    bool good = true;
    mark_line(rewriter, open->file, 1);
    for (int number = 1; good && getline(&text, &size, stream) >= 0; number++) {
        char *line = text + (starts_with(text, "\xEF\xBB\xBF") ? 3 : 0);
        line[strcspn(line, "\r\n\x1A")] = '\0';
        if (find_include(rewriter->search, open->file, line, included) &&
            may_open(rewriter, open, included)) {
            good = write_file(rewriter, &(Open){included, open, open->depth + 1}, free_form);
            mark_line(rewriter, open->file, number + 1);
        } else {
            write_line(rewriter, line, &free_form);
        }
    }
    end_lines(rewriter);
    free(text);
    fclose(stream);
    return good;
}

static bool write_copy(Rewriter *rewriter, const char *copy, bool free_form) {
    TRY(rewriter->copy = fopen(copy, "we"));
    rewriter->files = 0;
    const bool good = write_file(rewriter, &(Open){.file = rewriter->search->source}, free_form);
    return fclose(rewriter->copy) == 0 && good;
}

bool fortran_rewrite(const Search *search, const char *copy, Dialect *dialect) {
    Rewriter rewriter = {.search = search, .dialect = dialect};
    TRY(write_copy(&rewriter, copy, dialect->free_form));
    if (dialect->free_form || !rewriter.mixed)
        return true;
    dialect->free_form = true;
    return write_copy(&rewriter, copy, false);
}
