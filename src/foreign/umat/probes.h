/* Finds out, by further calls, whether a UMAT needs what it is not being given. */
#ifndef FOREIGN_UMAT_PROBES_H
#define FOREIGN_UMAT_PROBES_H

#include "foreign/umat/call.h"

/* Right after the usual call, which began with no floating-point exception raised. */
bool needs_more_props(const Umat *law, const State *old, const Increment *increment,
                      const Answer *usual);

/* What is known of the law after this increment, for its findings slot. */
double probe_law(const Umat *law, const State *old, const Increment *increment,
                 const Answer *usual);

/* What a user should be told of the findings, or NULL. */
const char *describe_findings(const UmatSetup *setup, double findings);

#endif
