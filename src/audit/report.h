/* What `audit` prints. */
#ifndef AUDIT_REPORT_H
#define AUDIT_REPORT_H

#include "text/report.h"
#include "audit/audit.h"

/* A report_writer, of an audit_result. */
void report_audit(report *r, const void *data);

/* Those that --junit and --save name. */
kn_status write_audit_files(const invocation *call, const audit_result *result, kn_error *error);

/* For people, in lines that each end in '\n'. */
void describe_failure(text *out, const audit_result *result, const audit_failure *failure);

static inline bool family_was_planned(const family_result *own) {
    return own->cases + own->unsent > 0;
}

static inline bool failure_is_in(const audit_failure *failure, int f) {
    return (failure->families & FAMILY_BIT(f)) != 0;
}

#endif
