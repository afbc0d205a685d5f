/* What `audit` prints. */
#ifndef AUDIT_REPORT_H
#define AUDIT_REPORT_H

#include "text/report.h"
#include "audit/audit.h"

void report_audit(report *r, const audit_result *result);

/* JUnit XML: a test for each family. `name` says what was audited. */
void write_audit_junit(FILE *out, const audit_result *result, const char *name);

/* The request of each failure that decides the audit, one a line. */
void write_audit_failures(FILE *out, const audit_result *result);

/* For people, in lines that each end in '\n'. */
void describe_failure(text *out, const audit_result *result, const audit_failure *failure);

static inline bool family_was_planned(const family_result *own) {
    return own->cases + own->unsent > 0;
}

static inline bool failure_is_in(const audit_failure *failure, int f) {
    return (failure->families >> (unsigned)f & 1U) != 0;
}

#endif
