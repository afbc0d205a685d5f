/* Grades the answer to one case, as `check` would, and looks for the causes of a few failures. */
#ifndef AUDIT_MARKING_H
#define AUDIT_MARKING_H

#include "audit/protocol.h"
#include "check/check.h"

/* A count of parameters by what became of them. */
typedef struct {
    slong count;  /* that were verified, or failed */
    slong values; /* coordinates, that is */
    slong failed;
    slong unverified; /* too ill-conditioned for a grade to mean anything */
    slong left_limits;
    grade worst_grade;
    double most_normwise;
} grade_totals;

void grade_totals_add(grade_totals *all, const grade_totals *part);

typedef struct {
    slong parameter;
    verdict found;
    cause_set causes; /* each one that explains it; and TELLING_FIT and ROW_OF_ZEROS */
} examined_failure;

/* Finding a cause costs as much as grading a hundred values, so of each case's failures only the
 * worst and a sample are examined. */
enum { MOST_EXAMINED = 6 };

typedef struct {
    grade_totals totals;
    examined_failure examined[MOST_EXAMINED]; /* the worst first */
    int examined_count;
} marking;

/* The derivative is the case's, whatever `options` ask. A parameter at a pole is not counted. */
kn_status mark_values(marking *result, const audit_case *c, const double *values,
                      const check_options *options, const table_traits *traits, kn_error *error);

static inline parameter case_parameter(const audit_case *c, slong index) {
    parameter at = {0};
    memcpy(at.value, c->at + index * c->axes, (size_t)c->axes * sizeof(double));
    return at;
}

#endif
