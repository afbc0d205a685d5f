/* A proof that an expression is integral-positive. */
#ifndef TCHEBYCHEFF_POSITIVITY_H
#define TCHEBYCHEFF_POSITIVITY_H

#include "number/expression.h"

/* KN_OK if on [a, b] it is real, analytic but for powers of x - c at rational points c, integrable,
 * never negative, and 0 at isolated points only. Otherwise the message, which goes on from the
 * function's name ("is negative ..."), gives the place: KN_INVALID, or KN_UNDECIDED if neither the
 * sign nor its change could be proved. */
kn_status certify_positive(const expression *formula, const fmpq_t a, const fmpq_t b,
                           const limits *bounds, kn_error *error);

#endif
