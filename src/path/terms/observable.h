/* What can be written, drawn or compared: a quantity, or an expression of quantities. */
#ifndef PATH_TERMS_OBSERVABLE_H
#define PATH_TERMS_OBSERVABLE_H

#include "path/terms/term.h"

/* An expression becomes a derived quantity of the test, named as it is written. */
bool parse_observable(Scope *scope, Cursor *cursor, Allowed allowed, Quantity *quantity);

/* Has a run stop if a table in this is asked outside its points, in that stage or in any. */
bool watch_tables(Scope *scope, const Term *term, const Stage *stage);

/* Finds or adds one. */
bool derive(Scope *scope, const Derived *derived, Quantity *quantity);

#endif
