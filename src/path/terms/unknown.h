/* What follows the word `fit`: a start, an expectation and bounds, each of which may be missing. */
#ifndef PATH_TERMS_UNKNOWN_H
#define PATH_TERMS_UNKNOWN_H

#include "path/terms/term.h"

/* Completes an unknown that has its name and place. `term` gets its dimension. */
bool parse_unknown(Scope *scope, Cursor *cursor, Unknown *unknown, Term *term);

#endif
