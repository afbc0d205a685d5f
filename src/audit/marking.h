/* Grades the answer to one case, as `check` would, and looks for the causes of a few failures. */
#ifndef AUDIT_MARKING_H
#define AUDIT_MARKING_H

#include "audit/options.h"
#include "audit/protocol.h"

/* A count of parameters by what became of them. */
typedef struct {
    slong count;  /* that were verified, or failed */
    slong values; /* coordinates, that is */
    slong failed;
    slong unverified; /* too ill-conditioned for a grade to mean anything */
    slong left_limits;
    grade worst_grade;
    double most_normwise;
    unsigned notes; /* on the answers to an operation, as in its verdicts */
} grade_totals;

void grade_totals_add(grade_totals *all, const grade_totals *part);

typedef struct {
    slong parameter;
    verdict found;
    cause_set causes; /* each one that explains it; and TELLING_FIT and ROW_OF_ZEROS */
} examined_failure;

/* Zeros come of too many faults to be evidence of any that does not put them at some place. */
static inline cause_set telling_causes(cause_set causes) {
    return causes &
           ((causes & ROW_OF_ZEROS) != 0 ? AT_PLACES | CAUSE_BIT(CAUSE_PRINTED_DIGITS) : ANY_CAUSE);
}

/* Finding a cause costs as much as grading a hundred values, so of each case's failures only the
 * worst and a sample are examined. */
enum { MOST_EXAMINED = 6 };

typedef struct {
    grade_totals totals;
    examined_failure examined[MOST_EXAMINED];
    int examined_count;
    kn_error detail; /* of an operation that fails: where, and by how much */
} marking;

/* A parameter at a pole is not counted. The answer to an operation counts as one parameter. */
kn_status mark_reply(marking *result, const audit_case *c, const reply *answer,
                     const audit_options *options, const table_traits *traits, kn_error *error);

/* Whether an error is no fault of an operation: an argument is within --knot-tolerance of a knot,
 * or the format is too small for the request. */
bool may_raise(const audit_case *c, const audit_options *options);

/* The largest error of a sound program, in the units of a verdict's `normwise`. */
double allowed_normwise(const audit_case *c, number_format format);

static inline parameter case_parameter(const audit_case *c, slong index) {
    parameter at = {0};
    memcpy(at.value, c->at + index * c->axes, (size_t)c->axes * sizeof(double));
    return at;
}

#endif
