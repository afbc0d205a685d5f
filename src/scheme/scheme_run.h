/* Runs one scheme in one arithmetic on polynomial pieces, at exact parameters. A floating
 * arithmetic first rounds the spline and the parameter, as a program in it would, and spans are
 * chosen from those. This is one of the sources behind evaluate/evaluator.h. */
#ifndef SCHEME_SCHEME_RUN_H
#define SCHEME_SCHEME_RUN_H

#include "scheme/engine.h"

typedef struct scheme_run scheme_run;

/* Whether the spline can answer the query at all, within the limits. */
kn_status query_check_sizes(const kn_spline *spline, const query *ask, const limits *bounds,
                            kn_error *error);

kn_status scheme_run_new(scheme_run **result, const kn_spline *spline, const query *ask,
                         const scheme *method, const arith *ar, const limits *bounds,
                         kn_error *error);

void scheme_run_free(scheme_run *self);

typedef struct {
    const void *values; /* query_width of them, valid until the next call */
    slong spans[MAX_AXES];
} evaluation;

/* KN_UNDEFINED outside the domain, where the scheme breaks down, and at a pole, even if rounding
 * hides it. KN_UNDECIDED if balls are too wide. `record`, if not NULL, is an empty tableau to fill.
 */
kn_status scheme_run_at(evaluation *result, scheme_run *self, const fmpq *at, tableau *record,
                        kn_error *error);

/* Takes a quicker way for the first of many parameters, if there is one; returns for how many.
 * `spans` may be NULL. */
slong scheme_run_doubles(double *values, slong *spans, scheme_run *self, const double *at,
                         slong count);

/* The failures that every source of values reports alike. */
kn_status fail_at_pole(const fmpq *at, int axes, kn_error *error);
kn_status fail_for_work(const limits *bounds, kn_error *error);

#endif
