/* Runs one scheme in one arithmetic at exact parameters. A floating arithmetic first rounds the
 * spline and the parameter, as a program in it would, and spans are chosen from those. An evaluator
 * belongs to one thread; its spline must outlive it. */
#ifndef SCHEME_EVALUATOR_H
#define SCHEME_EVALUATOR_H

#include "scheme/engine.h"

typedef struct evaluator evaluator;

/* Whether the spline can answer the query at all, within the limits. */
kn_status query_check_sizes(const kn_spline *spline, const query *ask, const limits *bounds,
                            kn_error *error);

/* The same, and that its pieces are polynomials. */
kn_status query_check(const kn_spline *spline, const query *ask, const limits *bounds,
                      kn_error *error);

/* `method` may be NULL for scheme_default. */
kn_status evaluator_new(evaluator **result, const kn_spline *spline, const query *ask,
                        const scheme *method, const arith *ar, const limits *bounds,
                        kn_error *error);

void evaluator_free(evaluator *self);

typedef struct {
    const void *values; /* query_width of them, valid until the next call */
    slong spans[MAX_AXES];
} evaluation;

/* KN_UNDEFINED outside the domain, where the scheme breaks down, and at a pole, even if rounding
 * hides it. KN_UNDECIDED if balls are too wide. `record`, if not NULL, is an empty tableau to fill.
 */
kn_status evaluator_at(evaluation *result, evaluator *self, const fmpq *at, tableau *record,
                       kn_error *error);

/* The failures that every source of values reports alike. */
kn_status fail_at_pole(const fmpq *at, int axes, kn_error *error);
kn_status fail_for_work(const limits *bounds, kn_error *error);

/* The exact value at one parameter, for a caller that needs few: query_width rationals. */
kn_status evaluate_exactly(fmpq *value, const kn_spline *spline, const query *ask, const fmpq *at,
                           const limits *bounds, kn_error *error);

#endif
