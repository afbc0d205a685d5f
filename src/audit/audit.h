/* Drives a program with hard cases, grades its answers, and shrinks one failure of each cause. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

#include "audit/coverage.h"
#include "audit/failures.h"
#include "audit/options.h"

typedef struct {
    slong cases; /* that were sent; of which: */
    slong skipped;
    slong broken;  /* or were answered with an error */
    slong thinned; /* had fewer parameters, for want of time */
    slong unsent;
    grade_totals totals;
} family_result;

void family_result_add(family_result *all, const family_result *part);

typedef struct {
    audit_options options;
    family_result by_family[ALL_FAMILIES];
    family_result deciding; /* the sum over the families that are not apart */
    failure_list failures;  /* the findings, in the order of findings_settle */
    acceptance accepted[MOST_OPERATIONS];
    slong highest_degree; /* that was sent, if the program is too slow for more; or -1 */
    bool out_of_time;
    const char *advice; /* a last line after failures, or NULL */
} audit_result;

static inline bool family_is_apart(const audit_options *options, int f) {
    return f < FAMILY_COUNT && families[f].apart && !options->strict;
}

/* A breakdown counts as wrong; so does an audit without one value. */
static inline grade family_grade(const family_result *result) {
    return result->broken > 0 || result->totals.count == 0 ? GRADE_WRONG
                                                           : result->totals.worst_grade;
}

/* Whether a finding that is neither known nor apart has failures in any of these families. */
bool audit_fails_in(const audit_result *result, family_set where);

/* The families of the operation at this place in their table; and the sum over those that decide.
 */
family_set families_of_operation(int place);
family_result audit_sum(const audit_result *result, family_set which);

/* Too few of its cases were answered: under a tenth, or none though it was asked for by name. */
bool lacks_coverage(const audit_result *result, int place);

/* So it does in half precision, where a wrong answer is often only not verified, if over a
 * quarter are. */
bool lacks_verdicts(const audit_result *result, int place);

command_outcome audit_outcome(const audit_result *result);

/* The one way in: reads the call's options, audits, and writes the files that they name. Clear the
 * result either way. */
kn_status audit_run(audit_result *result, const invocation *call, const subject *program,
                    kn_error *error);
void audit_result_clear(audit_result *result);

#endif
