/* Turns an audit's failures into findings, one for each distinct fault. */
#ifndef AUDIT_FINDINGS_H
#define AUDIT_FINDINGS_H

#include "audit/failures.h"
#include "audit/interview.h"

/* Empties `failures` into `findings`, which begin as the known ones. The plainest failure that no
 * finding covers is shrunk and varied into a new one, and so on. Without `follow` the program is
 * asked nothing, and failures are grouped by their causes alone. */
kn_status find_faults(failure_list *findings, failure_list *failures, interview *talk, bool follow,
                      kn_error *error);

/* The finding that accounts for this failure, by its operation, cause and trigger; or NULL. */
audit_failure *finding_for(const failure_list *findings, const audit_failure *one);

/* Joins the findings that are of one fault. Then those that decide come first, everyday ones first
 * among them, and wrong results before lost digits. */
void findings_settle(failure_list *findings);

#endif
