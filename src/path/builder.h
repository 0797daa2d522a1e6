/* The state of building one test, shared by the readers of each statement. */
#ifndef PATH_BUILDER_H
#define PATH_BUILDER_H

#include "core/text.h"
#include "plan/plan.h"

/* An expression with what is known of it. */
typedef struct {
    Expression code;
    Dimension dimension;
    bool has_quantity, has_column;
    const Column *column; /* if it is one column, at most negated, in the file's own unit */
    Cursor at;
} Term;

typedef struct Name {
    const char *name;
    const Line *line;
    double value;
    Dimension dimension;
    int override;  /* or -1 */
    int first_use; /* a line index, or INT_MAX */
    struct Name *next;
} Name;

/* The rows of a table that a test uses. */
typedef struct {
    const Table *table;
    const int *row;
    int count;
    bool selecting;
} Selection;

typedef struct {
    Plan *plan;
    Source *source;
    const Request *request;
    Arena *arena;
    Error *error;
    const Line *bare_stress, *suffixed_stress; /* the first of each */
    bool override_used[MAX_OVERRIDES];
    long rows;

    Test *test;
    const TestSource *origin;
    const Statement *first_stage[2]; /* in each span, or NULL */
    Span span[2];                    /* shared, then its own */
    Name *names;
    int name_count;
    Selection selection;
    Check **check_tail;
    Comparison **comparison_tail;
} Builder;

/* Walks the statements of one kind, shared ones first. Start with `s` NULL; NULL ends it. */
const Statement *builder_next(const Builder *builder, const Statement *s, StatementKind kind);

static inline bool is_own(const Builder *builder, const Line *line) {
    return builder->origin->line && line->index > builder->origin->line->index;
}

/* Whether a stage stands above this statement, in the same test or among the shared ones as it is.
 */
static inline bool follows_stage(const Builder *builder, const Statement *statement) {
    const Statement *stage = builder->first_stage[is_own(builder, statement->line)];
    return stage && stage < statement;
}

/* Keeps the line of a setting. A test may replace what is shared; anything else is said twice. */
bool builder_claim(const Builder *builder, const Cursor *at, const Line **slot);

/* term.c */
typedef enum { CONSTANT_ONLY, WITH_QUANTITIES, WITH_COLUMNS } Allowed;
bool parse_term(Builder *builder, Cursor *cursor, Allowed allowed, Term *term);
bool parse_relation(Cursor *cursor, Relation *relation);

static inline bool term_is_constant(const Term *term) {
    return !term->has_quantity && !term->has_column;
}

static inline double term_value(const Term *term) {
    return term->code.operation[0].value;
}

/* kinds.c */
bool note_stress(Builder *builder, const Cursor *at, bool bare);
bool term_as(Builder *builder, const Term *term, Kind kind);
bool terms_agree(Builder *builder, const Term *a, const Term *b);
bool check_plausible_strain(const Term *term, double value);
bool check_plausible_void_ratio(const Term *term, double value);
Kind term_kind(const Builder *builder, const Term *term);
double unit_factor(const Builder *builder, const Unit *unit);
bool parse_constant(Builder *builder, Cursor *cursor, Kind kind, double *value);
bool parse_count(Builder *builder, Cursor *cursor, long least, long most, long *count);

/* names.c */
bool read_lets(Builder *builder);
Name *find_name(Builder *builder, const char *name, const Line *from);
int find_override(const Builder *builder, const char *name);
bool override_term(Builder *builder, int index, Term *term);
bool parse_fittable(Builder *builder, Cursor *cursor, const char *name, Term *term,
                    Unknown **unknown);
bool parse_quantity(Builder *builder, Cursor *cursor, Quantity *quantity);
bool reject_name(Builder *builder, const Cursor *at, bool quantities);

/* selection.c */
bool select_data(Builder *builder, const Cursor *needed_by);
bool check_data(Builder *builder);

/* The blocks. */
bool read_solver(Builder *builder, Integrator *integrator, const Line **integrator_line);
bool read_material(Builder *builder);
bool read_umat(Builder *builder, const Statement *statement, Cursor *cursor);
bool read_initial(Builder *builder);
bool read_output(Builder *builder);
bool read_panels(Builder *builder);
bool read_actions(Builder *builder);
bool read_stage(Builder *builder, const Statement *statement, bool in_loop, Stage *stage);
bool read_until(Builder *builder, Cursor *cursor, Until **list);
bool read_check(Builder *builder, const Statement *statement, const Action *above,
                const Check **check);

/* A condition of a stage, as written. */
typedef struct {
    LinearForm form;
    double constant;
    Term left, right;
    bool relative;
} Condition;

/* conditions.c */
bool parse_stage_kind(Cursor *cursor, StageKind *kind);
bool arrange_conditions(const Statement *statement, const Condition *given, int count, Stage *stage,
                        Error *error);

/* replay.c */
bool read_replay(Builder *builder, const Statement *statement, const Condition *given, int count,
                 const Term *time, Stage *stage);

#endif
