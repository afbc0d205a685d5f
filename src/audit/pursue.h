/* Follows up one failure: sends its example again, shrinks it, and varies it to find its trigger.
 */
#ifndef AUDIT_PURSUE_H
#define AUDIT_PURSUE_H

#include "audit/findings.h"

/* Shrinks for `seconds` at most, and not at all unless that is positive. The example keeps clear of
 * the findings so far, lest it slip from its own fault to one of theirs. */
kn_status pursue(audit_failure *failure, const failure_list *findings, interview *talk,
                 double seconds, bool varies, kn_error *error);

/* Adds what the example should have given. */
kn_status describe_truth(audit_failure *failure, const audit_options *options, kn_error *error);

#endif
