/* Splines with weight functions: Bister and Prautzsch, "A new approach to Tchebycheffian
 * B-splines". An axis that has none counts as having unit weights, so every function here also
 * takes a polynomial spline, unless that is rational. evaluate/weighted.h gives the truth to
 * measure the scheme against, and refine.h inserts knots. */
#ifndef TCHEBYCHEFF_TCHEBYCHEFF_H
#define TCHEBYCHEFF_TCHEBYCHEFF_H

#include "scheme/scheme_run.h"

/* Proves the weight functions integral-positive from the first knot to the last, or names the
 * function and the place. Whatever computes with them does this first. */
kn_status tchebycheff_certify(const kn_spline *spline, const limits *bounds, kn_error *error);

/* Whether all weight functions are piecewise polynomials, so that every value is rational. */
bool tchebycheff_is_rational(const kn_spline *spline);

/* The bits that a rounding asks for. */
slong rounding_bits(rounding target);

/* Definition 1, run in one arithmetic, as scheme/scheme_run.h runs the other schemes. A floating
 * one first rounds the spline and the parameter. It gets each weight function as a polynomial, a
 * series or a sum of powers, rounded term by term, and does all the integration itself. Balls bound
 * every truncation too. Belongs to one thread; the spline must outlive it. */
typedef struct integration integration;

/* A NULL query asks for areas alone. */
kn_status integration_new(integration **result, const kn_spline *spline, const query *ask,
                          const arith *ar, const limits *bounds, kn_error *error);
void integration_free(integration *self);

/* The arithmetic is floating. From now on it takes the scheme of extraction.h for values. */
void integration_take_bernstein(integration *self);

/* KN_UNDEFINED outside the domain, and where a weight function that the value needs is infinite.
 * KN_UNDECIDED if balls are too wide. KN_INVALID if exact arithmetic leaves the rationals. A float
 * that overflows is returned as it is. */
kn_status integration_at(evaluation *result, integration *self, const fmpq *at, tableau *record,
                         kn_error *error);

/* The integral of basis function i of axis a: one value, valid until the next call. */
kn_status integration_area(const void **area, integration *self, int a, slong i, kn_error *error);

#endif
