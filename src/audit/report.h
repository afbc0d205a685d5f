/* What `audit` prints. */
#ifndef AUDIT_REPORT_H
#define AUDIT_REPORT_H

#include "text/report.h"
#include "audit/audit.h"

/* A report_writer, of an audit_result. */
void report_audit(report *r, const void *data);

/* Those that --junit and --save name. */
kn_status write_audit_files(const invocation *call, const audit_result *result, kn_error *error);

typedef enum { STANDING_NEW, STANDING_KNOWN, STANDING_GONE, STANDING_APART, STANDINGS } standing;

extern const char *const standing_keys[STANDINGS];

standing standing_of(const audit_failure *failure);

void report_findings(report *r, const audit_result *result, standing which);

/* An array of its conditions; null for NULL. */
void json_put_box(json_writer *w, const char *key, const trait_box *box);

/* The errors are known to about 2^-20 ulp, so no more of their digits are shown than that bears. */
static inline double measurement(double value) {
    return to_digits(value, 6);
}

static inline bool family_has_failures(const family_result *own) {
    return own->totals.failed > 0 || own->broken > 0;
}

/* For people, in lines that each end in '\n'. */
void describe_failure(text *out, const audit_result *result, const audit_failure *failure);

static inline bool family_was_planned(const family_result *own) {
    return own->cases + own->unsent > 0;
}

static inline bool failure_is_in(const audit_failure *failure, int f) {
    return (failure->families & FAMILY_BIT(f)) != 0;
}

#endif
