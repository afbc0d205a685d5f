/* Which knots a trigonometric space takes. */
#ifndef TCHEBYCHEFF_LONG_SPANS_PROOF_H
#define TCHEBYCHEFF_LONG_SPANS_PROOF_H

#include "spline/spline.h"

/* Whether the space is trigonometric, and some span is not proved shorter than pi/frequency. */
bool has_long_spans(const axis *a);

/* Proves each span shorter than the critical length, and each basis function to exist and to be
 * positive inside its support; or names the place. The frequency is positive. */
kn_status certify_long_spans(const axis *a, const limits *bounds, kn_error *error);

#endif
