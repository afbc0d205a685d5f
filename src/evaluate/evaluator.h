/* The one way to a spline's values and bases, true or by a scheme, whatever its pieces are made of.
 * An evaluator keeps what it has prepared for a span, so it belongs to one thread. Its spline must
 * outlive it, unless the arithmetic is floating.
 *
 * A parameter is one number for each axis, and a value is query_width numbers. Evaluation fails
 * with KN_UNDEFINED outside the domain, at a pole and where a scheme breaks down; with KN_UNDECIDED
 * if balls are too wide; and with KN_LIMIT past the limit on exact work. */
#ifndef EVALUATE_EVALUATOR_H
#define EVALUATE_EVALUATOR_H

#include "command/settings.h"
#include "evaluate/results.h"
#include "scheme/scheme_run.h"

typedef struct evaluator evaluator;

/* True values, if `method` is NULL and `ar` is NULL or exact. Otherwise what that scheme, or the
 * usual one, computes in `ar`; a floating arithmetic first rounds the spline and each parameter.
 * With a NULL query it gives areas alone. */
kn_status evaluator_new(evaluator **result, const kn_spline *spline, const query *ask,
                        const scheme *method, const arith *ar, const limits *bounds,
                        kn_error *error);
void evaluator_free(evaluator *self);

/* As the settings ask, of a spline that has had their reading of inputs applied. */
kn_status evaluator_as_set(evaluator **result, const kn_spline *spline, const settings *options,
                           bool basis, bool wants_tableau, kn_error *error);

/* The rounding asked for; or, if nothing was asked and values need not be rational, 30 digits. */
rounding rounding_as_set(const kn_spline *spline, const settings *options);

/* The scheme is NULL for true values. */
const scheme *evaluator_scheme(const evaluator *self);
const arith *evaluator_arith(const evaluator *self);

/* Fills those arrays of `out` that are not NULL. Many doubles in one call are quickest. */
kn_status evaluate(results *out, evaluator *self, parameters at, kn_error *error);

/* One value in the evaluator's own arithmetic, uncopied: rationals, for true values. `record`, if
 * not NULL, is an empty tableau for an evaluator with a scheme to fill. */
kn_status evaluator_at(evaluation *result, evaluator *self, const fmpq *at, tableau *record,
                       kn_error *error);

/* True values as far as doubles can tell them: rigorous balls, nearly always of about 100 bits. A
 * ball is wider where digits cancel, and not finite where only `evaluate` can tell, poles and
 * parameters outside the domain included; its spans then mean nothing. `spans` may be NULL. */
void evaluator_enclose(twofold *values, slong *spans, evaluator *self, const double *at,
                       slong count);

/* The integral of basis function i of axis a, as the one number of `out`. */
kn_status evaluator_area(results *out, evaluator *self, int a, slong i, kn_error *error);

/* The grades' scales S and M of each number, at the parameter of the last true value in doubles.
 * *own is false, and nothing is written, where they are those of the polynomial recurrences. */
kn_status evaluator_scales(bool *own, mag_ptr componentwise, mag_ptr normwise, evaluator *self,
                           kn_error *error);

/* Before any value, for the tests: the best kernel_set to use. Results do not depend on it. */
void evaluator_use_kernels(evaluator *self, int most);

/* The exact value at one parameter, for a caller that needs few. */
kn_status evaluate_exactly(fmpq *value, const kn_spline *spline, const query *ask, const fmpq *at,
                           const limits *bounds, kn_error *error);

#endif
