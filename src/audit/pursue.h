/* Follows up one failure: sends its example again, shrinks it, and finds the true value. */
#ifndef AUDIT_PURSUE_H
#define AUDIT_PURSUE_H

#include "audit/failures.h"
#include "audit/interview.h"

/* Shrinks for `seconds` at most, and not at all if that is 0. */
kn_status pursue(audit_failure *failure, interview *self, double seconds, kn_error *error);

#endif
