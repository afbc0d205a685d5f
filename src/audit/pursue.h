/* Follows up one failure: sends its example again, shrinks it, and finds the true value. */
#ifndef AUDIT_PURSUE_H
#define AUDIT_PURSUE_H

#include "audit/audit.h"
#include "audit/pace.h"

/* What the requests of one audit share. */
typedef struct {
    const subject *program;
    const audit_options *options;
    pace speed;
    table_traits traits; /* of all the replies so far */
} interview;

/* Asks, and rounds the values to the format. Clear the reply either way. */
kn_status interview_ask(reply *answer, interview *self, const audit_case *c, double patience,
                        kn_error *error);

/* Shrinks for `seconds` at most, and not at all if that is 0. */
kn_status pursue(audit_failure *failure, interview *self, double seconds, kn_error *error);

#endif
