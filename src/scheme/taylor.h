/* The polynomial piece of a curve on one span, as Taylor coefficients. */
#ifndef SCHEME_TAYLOR_H
#define SCHEME_TAYLOR_H

#include "scheme/engine.h"

/* The piece is the sum of a_k ((x - centre)/unit)^k for k = 0 .. p. Each a_k is window_width
 * numbers, followed for a rational curve by the denominator's: the piece is the homogeneous one. */
typedef void taylor_function(void *coefficients, const kn_spline *curve, window_content content,
                             slong span, const void *centre, const void *unit, const arith *ar);

TYPED_DECLARE(taylor_function, taylor_piece);

#endif
