/* What can be written, drawn or compared: a quantity, or an expression of quantities. */
#ifndef PATH_TERMS_OBSERVABLE_H
#define PATH_TERMS_OBSERVABLE_H

#include "path/terms/term.h"

/* An expression becomes a derived quantity of the test, named as it is written. */
bool parse_observable(Scope *scope, Cursor *cursor, Allowed allowed, Quantity *quantity);

/* Finds or adds one. */
bool derive(Scope *scope, const Derived *derived, Quantity *quantity);

#endif
