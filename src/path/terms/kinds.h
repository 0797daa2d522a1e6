/* The rules on units: which value may stand where, and bare stresses beside suffixed ones. */
#ifndef PATH_TERMS_KINDS_H
#define PATH_TERMS_KINDS_H

#include "path/terms/term.h"

bool note_stress(Scope *scope, const Cursor *at, bool bare);
double unit_factor(const Scope *scope, const Unit *unit);

bool term_as(Scope *scope, const Term *term, Kind kind);
bool terms_agree(Scope *scope, const Term *a, const Term *b);
/* The same for a quantity and the value that it is driven to, or watched for. */
bool sides_agree(Scope *scope, const Term *left, const Term *right);
/* The same where the right side may be a function of time, and the left a bare field. */
bool load_agrees(Scope *scope, const Term *left, const Term *right);
Kind term_kind(const Scope *scope, const Term *term);

/* Refuses a % that seems meant for more than its own number. */
bool check_percent(const Term *term);

/* The same, and a constant of 1 or more that has no %. */
bool check_plausible_strain(const Scope *scope, const Term *term);

/* These bind a constant to a place in the plan. */
bool parse_constant(Scope *scope, Cursor *cursor, Kind kind, Formula formula);
bool parse_count(Scope *scope, Cursor *cursor, long least, long most, long *count);

#endif
