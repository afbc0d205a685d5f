/* Makes a failing case smaller, one edit at a time, for as long as it still fails. */
#ifndef AUDIT_SHRINK_H
#define AUDIT_SHRINK_H

#include "audit/case.h"

enum { PASSES_NOW = -1, GIVE_UP = -2, SOME_PARAMETER = -3 };

/* Returns the parameter at which the candidate fails in the same way, or one of the three above. */
typedef slong failure_test(void *context, const audit_case *candidate);

/* `culprit` is what the test says of the case as it is. No edit makes the case more special. */
void shrink_case(audit_case *c, slong culprit, number_format format, failure_test *fails,
                 void *context);

#endif
