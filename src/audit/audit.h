/* Drives a program with hard cases, grades its answers, and shrinks one failure of each cause. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

#include "audit/families.h"
#include "audit/marking.h"

typedef struct {
    case_plan plan;
    const audit_case *given; /* if not NULL, plan.cases of these in place of the families' */
    check_options grading;
    bool strict;    /* the families that are reported apart decide the audit too */
    char rules[96]; /* the families and the pass mark in words, for shards to be compared by */
    bool shrink;
    double timeout;
    double budget; /* seconds for the program's answers; may be infinite */
    slong threads;
} audit_options;

enum { DEFAULT_ROUNDS = 48, DEFAULT_TIMEOUT = 10 };

/* The budget of an audit of so many cases, unless the user gives one. */
double default_budget(slong cases);

typedef struct {
    slong cases; /* that were sent; of which: */
    slong skipped;
    slong broken;
    slong thinned; /* had fewer parameters, for want of time */
    slong unsent;
    grade_totals totals;
} family_result;

void family_result_add(family_result *all, const family_result *part);

static inline bool family_passes(const family_result *result) {
    return result->totals.failed == 0 && result->broken == 0;
}

/* Of the sum over the families that decide. */
static inline bool audit_passes(const family_result *deciding) {
    return deciding->totals.count > 0 && family_passes(deciding);
}

/* Failures of one cause, and the smallest that was found. */
typedef struct {
    cause fault;
    reply_kind symptom; /* REPLY_VALUES unless it is a breakdown */
    bool apart;
    slong count; /* of parameters that were examined, or of breakdowns */
    family_set families;
    audit_case example;
    int origin;      /* the example's family */
    bool reproduced; /* it failed again when it was sent again */
    /* Of wrong values: */
    slong parameter;
    verdict found;
    double allowed_normwise;
    text true_digits;
    /* Of a breakdown, as in `reply`: */
    text detail;
    text messages;
} audit_failure;

/* Cases that were given count as a family after the last. */
enum { GIVEN_FAMILY = FAMILY_COUNT };

typedef struct {
    audit_options options;
    bool passes;
    family_result by_family[FAMILY_COUNT + 1];
    family_result deciding;  /* the sum over the families that are not apart */
    audit_failure *failures; /* those that decide first, and then the commonest first */
    slong failure_count;
    slong highest_degree; /* that was sent, if the program is too slow for more; or -1 */
    bool out_of_time;
    bool abandoned; /* the program broke down too often */
} audit_result;

static inline const char *family_name(int f) {
    return f == GIVEN_FAMILY ? "replay" : families[f].name;
}

static inline bool family_is_apart(const audit_options *options, int f) {
    return f != GIVEN_FAMILY && families[f].apart && !options->strict;
}

/* A breakdown counts as wrong; so does an audit without one value. */
static inline grade family_grade(const family_result *result) {
    return result->broken > 0 || result->totals.count == 0 ? GRADE_WRONG
                                                           : result->totals.worst_grade;
}

/* Clear the result either way. */
kn_status audit_run(audit_result *result, const subject *program, const audit_options *options,
                    kn_error *error);
void audit_result_clear(audit_result *result);

#endif
