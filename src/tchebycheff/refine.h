/* Knot insertion into a spline with weight functions: Bister and Prautzsch, Corollary 7 and
 * Algorithm 8. The weight functions stay as they are. */
#ifndef TCHEBYCHEFF_REFINE_H
#define TCHEBYCHEFF_REFINE_H

#include "scheme/refine.h"

/* As spline_refine. KN_INVALID if exact arithmetic leaves the rationals. */
kn_status tchebycheff_refine(construction *result, const kn_spline *spline,
                             const refinement along[MAX_AXES], const arith *ar,
                             const limits *bounds, kn_error *error);

/* Exact knots, and points that round as the true ones do. On failure *result is NULL, with one
 * exception: KN_UNDECIDED comes with a spline if all that is open is whether some coordinates,
 * known to twice the digits beside the largest, are exactly 0 or a tie. The message says which. */
kn_status tchebycheff_refine_rounded(kn_spline **result, const kn_spline *spline,
                                     const refinement along[MAX_AXES], rounding target,
                                     const limits *bounds, kn_error *error);

#endif
