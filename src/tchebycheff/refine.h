/* Knot insertion into a spline with weight functions: Bister and Prautzsch, Corollary 7 and
 * Algorithm 8. The weight functions stay as they are. */
#ifndef TCHEBYCHEFF_REFINE_H
#define TCHEBYCHEFF_REFINE_H

#include "scheme/refine.h"

/* As spline_refine. KN_INVALID if exact arithmetic leaves the rationals. */
kn_status tchebycheff_refine(construction *result, const kn_spline *spline,
                             const refinement along[MAX_AXES], const arith *ar,
                             const limits *bounds, kn_error *error);

/* Exact knots, and points that round as the true ones do. A coordinate so close to 0 or to a tie
 * that twice the digits cannot tell, beside the largest coordinate, may be taken for that 0 or
 * round either way. On failure *result is NULL. */
kn_status tchebycheff_refine_rounded(kn_spline **result, const kn_spline *spline,
                                     const refinement along[MAX_AXES], rounding target,
                                     const limits *bounds, kn_error *error);

#endif
