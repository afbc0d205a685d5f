/* Many libraries hold every spline as a rational one, and give a polynomial one weights of 1. That
 * is sound, but their derivatives of the denominator are rounding errors in place of zeros, and the
 * quotient rule multiplies each by a lower derivative of the spline. So such a program can exceed
 * the polynomial's M, and past the degree, where that M is 0, it need not return 0. */
#ifndef CHECK_UNIT_WEIGHTS_H
#define CHECK_UNIT_WEIGHTS_H

#include "spline/locate.h"

/* The M that allows for this, of one coordinate on these spans. It is 0 where the matter does not
 * arise: for a basis, a rational spline, a value, and a first derivative, whose error only doubles.
 */
long double unit_weights_scale(const kn_spline *spline, const query *ask,
                               const slong spans[MAX_AXES], slong coordinate);

#endif
